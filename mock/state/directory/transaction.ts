import { randomUUID } from "node:crypto";
import type { Change } from "./change-log.js";
import type { Rdn } from "./dn.js";
import {
  type Attributes,
  type Csn,
  dnTextOf,
  type Entry,
  isCurrent,
  locate,
  type Located,
  type Node,
} from "./entry.js";
import { Refusal } from "./refusal.js";

/** What an upstream or an earlier state says of an entry, in place of what the directory would make up. */
export interface Stamps {
  uuid?: string;
  created: Csn;
  modified?: Csn;
}

/** The writes of one `Directory.write`. Each shows at once, so later steps can build on it, and can be undone. */
export class Transaction {
  readonly changes: Change[] = [];

  constructor(
    private readonly nextCsn: () => Csn,
    private readonly afterPut?: () => void,
  ) {}

  add(parent: Located, rdn: Rdn, attributes: Attributes, stamps?: Stamps): Located {
    refuseIfTaken(parent, rdn);
    const csn = this.nextCsn();
    const node: Node = {
      uuid: stamps?.uuid ?? newUuid(),
      created: stamps?.created ?? csn,
      current: undefined,
      children: undefined,
    };
    return this.#put(undefined, placedEntry(node, parent, rdn, attributes, csn, stamps), parent);
  }

  modify(target: Located, attributes: Attributes, stamps?: Stamps): Located {
    const before = current(target);
    const csn = this.nextCsn();
    const { node, parent, rdn, placed } = before.entry;
    const entry = { node, parent, rdn, attributes, csn, placed, modified: stamps?.modified ?? csn };
    return this.#put(before, entry, before.parent);
  }

  /** Renames an entry, moves it, or both. Its descendants come along. */
  relocate(target: Located, parent: Located, rdn: Rdn, attributes: Attributes, stamps?: Stamps): Located {
    const before = current(target);
    const { node } = before.entry;
    for (let above: Located | undefined = parent; above; above = above.parent) {
      if (above.entry.node === node) throw new Refusal("invalid", `${dnTextOf(before)} cannot move below itself`);
    }
    refuseIfTaken(parent, rdn, node);
    const entry = placedEntry(node, parent, rdn, attributes, this.nextCsn(), stamps);
    return this.#put(before, entry, parent, Boolean(node.children?.size));
  }

  remove(target: Located): void {
    const before = current(target);
    const { node } = before.entry;
    if (node.children?.size) throw new Refusal("hasChildren", `${dnTextOf(before)} has children`);
    setState(node, undefined);
    this.changes.push({ csn: this.nextCsn(), before, after: undefined, carriesDescendants: false });
  }

  rollBack(): void {
    for (const { before, after } of this.changes.toReversed()) {
      const node = (before ?? after)?.entry.node;
      if (node) setState(node, before?.entry);
    }
  }

  #put(before: Located | undefined, entry: Entry, parent: Located | undefined, carriesDescendants = false): Located {
    setState(entry.node, entry);
    const after = { entry, parent: parent && current(parent) };
    this.changes.push({ csn: entry.csn, before, after, carriesDescendants });
    this.afterPut?.();
    return after;
  }
}

/** Node joins a UUID from pieces, which take ten times the memory until something makes one string of them. */
function newUuid(): string {
  return randomUUID().toLowerCase();
}

function placedEntry(node: Node, parent: Located, rdn: Rdn, attributes: Attributes, csn: Csn, stamps?: Stamps): Entry {
  return { node, parent: parent.entry.node, rdn, attributes, csn, placed: csn, modified: stamps?.modified ?? csn };
}

/** An earlier step may have changed what the caller holds. */
function current(target: Located): Located {
  const located = isCurrent(target) ? target : locate(target.entry.node);
  if (!located) throw new Refusal("missing", `${dnTextOf(target)} does not exist`);
  return located;
}

function refuseIfTaken(parent: Located, rdn: Rdn, except?: Node): void {
  const holder = parent.entry.node.children?.get(rdn.key);
  if (holder && holder !== except) throw new Refusal("exists", `${rdn.text},${dnTextOf(parent)} already exists`);
}

function setState(node: Node, next: Entry | undefined): void {
  const previous = node.current;
  node.current = next;
  if (previous?.parent === next?.parent && previous?.rdn.key === next?.rdn.key) return;
  previous?.parent?.children?.delete(previous.rdn.key);
  if (next?.parent) (next.parent.children ??= new Map()).set(next.rdn.key, node);
}
