import { isValidRecord, locate, type Located, type Node } from "../../../state/directory/entry.js";
import { ItemAddress } from "../../../state/resources/address.js";
import type { RecordStore } from "../../../state/resources/record-store.js";
import { type Kind, kindsOf } from "./kind.js";

/** A record and where it is kept. */
export interface Stored {
  address: ItemAddress;
  located: Located;
}

const maxRemembered = 100_000;

/** Finds the records of a kind under any parent and by any of their names, and remembers deleted ones. */
export class RecordIndex {
  /** Each is built on first use. */
  readonly #byName = new Map<Kind, Map<string, Set<Node>>>();
  readonly #deletedPaths = new Set<string>();
  readonly #deletedByName = new Map<string, Located>();

  constructor(private readonly store: RecordStore) {
    store.onCommit((changes) => {
      for (const { before, after } of changes) {
        if (before && (this.#byName.size > 0 || !after)) this.#remove(before, after === undefined);
        if (after && this.#byName.size > 0) this.#add(after);
      }
    });
  }

  named(kind: Kind, name: string): Stored[] {
    return this.#located(this.#namesOf(kind).get(name) ?? []);
  }

  isEmpty(kind: Kind): boolean {
    return this.#namesOf(kind).size === 0;
  }

  /** In the order of their creation. */
  all(kind: Kind): Stored[] {
    const nodes = new Set([...this.#namesOf(kind).values()].flatMap((each) => [...each]));
    return this.#located([...nodes].sort((a, b) => a.created - b.created));
  }

  /** The last record of that name to be deleted, as it was. */
  deleted(kind: Kind, name: string): Located | undefined {
    return this.#deletedByName.get(`${kind.collection.path} ${name}`);
  }

  wasDeleted({ path }: ItemAddress): boolean {
    return this.#deletedPaths.has(path);
  }

  noteDeleted({ path }: ItemAddress): void {
    if (this.#deletedPaths.size < maxRemembered) this.#deletedPaths.add(path);
  }

  forgetDeleted(): void {
    this.#deletedPaths.clear();
    this.#deletedByName.clear();
  }

  #namesOf(kind: Kind): Map<string, Set<Node>> {
    let names = this.#byName.get(kind);
    if (names) return names;
    this.#byName.set(kind, (names = new Map<string, Set<Node>>()));
    for (const located of this.store.directory.at().select([], "sub")) this.#add(located);
    return names;
  }

  #located(nodes: Iterable<Node>): Stored[] {
    return [...nodes].flatMap((node) => {
      const located = locate(node);
      const address = located && this.#addressOf(located);
      return located && address ? { address, located } : [];
    });
  }

  #addressOf(located: Located): ItemAddress | undefined {
    const address = isValidRecord(located.entry.attributes) ? this.store.tree.addressOf(located) : undefined;
    return address instanceof ItemAddress ? address : undefined;
  }

  #add(located: Located): void {
    const address = this.#addressOf(located);
    const kind = address && kindsOf(this.store.tree).of(address);
    const names = kind && this.#byName.get(kind);
    for (const name of kind && names ? kind.namesOf(located.entry.attributes) : [])
      names?.set(name, (names.get(name) ?? new Set()).add(located.entry.node));
  }

  #remove(located: Located, isDeleted: boolean): void {
    const address = this.#addressOf(located);
    if (!address) return;
    const kind = kindsOf(this.store.tree).of(address);
    const names = this.#byName.get(kind);
    if (isDeleted) this.noteDeleted(address);
    for (const name of kind.namesOf(located.entry.attributes)) {
      const nodes = names?.get(name);
      if (nodes?.delete(located.entry.node) && nodes.size === 0) names?.delete(name);
      if (isDeleted && this.#deletedByName.size < maxRemembered)
        this.#deletedByName.set(`${kind.collection.path} ${name}`, located);
    }
  }
}
