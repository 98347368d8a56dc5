import { randomUUID } from "node:crypto";
import { type Change, ChangeLog } from "./change-log.js";
import { type Dn, rdnOf } from "./dn.js";
import type { Csn, Located, Node } from "./entry.js";
import { Snapshot } from "./snapshot.js";
import { Transaction } from "./transaction.js";

export const defaultLogLength = 100_000;

/** `previous` is the log's head before the write. */
export type CommitListener = (changes: readonly Change[], previous: Csn) => void;

/** A tree of entries under one suffix, with a log of its latest changes. */
export class Directory {
  /** Tells this directory's cookies from those of any other, or of an earlier run. */
  readonly identity = randomUUID();
  readonly log: ChangeLog;
  readonly #root: Node;
  readonly #listeners: CommitListener[] = [];
  #lastCsn = 0;

  constructor(logLength = defaultLogLength) {
    const csn = this.#nextCsn();
    const attributes = { objectClass: ["top", "dcObject", "organization"], dc: ["example"], o: ["example"] };
    this.#root = { uuid: randomUUID(), created: csn, current: undefined, children: undefined };
    this.#root.current = { node: this.#root, parent: undefined, rdn: rdnOf(["dc", "example"]), attributes, csn };
    this.log = new ChangeLog(csn, logLength);
  }

  find(dn: Dn): Located | undefined {
    let located: Located | undefined;
    let node: Node | undefined = this.#root;
    for (let depth = 0; node?.current; depth++) {
      located = { entry: node.current, parent: located };
      const rdn = dn[depth];
      if (!rdn) return located;
      node = node.children?.get(rdn.key);
    }
    return undefined;
  }

  /** The directory at a position that the log still holds. */
  at(position: Csn = this.log.head): Snapshot {
    return new Snapshot(this.#root, this.log.since(position));
  }

  /** All or nothing: when `steps` throws, no change is left and nobody has seen one. */
  write<T>(steps: (transaction: Transaction) => T): T {
    const transaction = new Transaction(this.#nextCsn);
    let result: T;
    try {
      result = steps(transaction);
    } catch (error) {
      transaction.rollBack();
      throw error;
    }
    const previous = this.log.head;
    this.log.append(transaction.changes);
    for (const listener of this.#listeners) listener(transaction.changes, previous);
    return result;
  }

  onCommit(listener: CommitListener): void {
    this.#listeners.push(listener);
  }

  readonly #nextCsn = (): Csn => (this.#lastCsn = Math.max(this.#lastCsn + 1, Date.now() * 1000));
}
