import { randomUUID } from "node:crypto";
import { type Change, ChangeLog } from "./change-log.js";
import { type Dn, formatDn } from "./dn.js";
import { asFreeForm, type Attributes, type Csn, type Located, type Node } from "./entry.js";
import { forkOf } from "./fork.js";
import { type Selection, Snapshot } from "./snapshot.js";
import { Transaction } from "./transaction.js";

export const defaultLogLength = 100_000;

/** The entry at the top of a directory. */
export interface Suffix {
  readonly dn: string;
  /** What it holds until something else is written there. */
  readonly attributes: Attributes;
}

export const defaultSuffix: Suffix = {
  dn: "dc=example,dc=org",
  attributes: asFreeForm({ objectClass: ["top", "dcObject", "organization"], dc: ["example"], o: ["example"] }),
};

export function adminDnOf(suffix: Suffix): string {
  return `cn=admin,${suffix.dn}`;
}

/** `previous` is the log's head before the write. */
export type CommitListener = (changes: readonly Change[], previous: Csn) => void;

/** A tree of entries under one suffix, with a log of its latest changes. */
export class Directory {
  readonly log: ChangeLog;
  readonly #root: Node;
  readonly #listeners = new Set<CommitListener>();
  #lastCsn = 0;

  /** With an `origin`, it starts as that state, at a cost that does not grow with it. */
  constructor(
    logLength = defaultLogLength,
    readonly suffix = defaultSuffix,
    readonly origin?: Selection,
  ) {
    const fork = origin && forkOf(origin);
    this.#lastCsn = fork?.latest ?? 0;
    const csn = this.#nextCsn();
    this.#root = fork?.root ?? { uuid: "", created: csn, current: undefined, children: undefined };
    this.#root.uuid = randomUUID();
    this.#root.current ??= {
      node: this.#root,
      parent: undefined,
      rdn: { text: suffix.dn, key: suffix.dn },
      attributes: suffix.attributes,
      csn,
      placed: csn,
      modified: csn,
    };
    this.log = new ChangeLog(csn, logLength);
  }

  /** Tells this directory's cookies from those of any other, or of an earlier run. Replicas of one upstream share it. */
  get identity(): string {
    return this.#root.uuid;
  }

  /** As much of the identity as fits in a CSN. */
  get csnMark(): string {
    return this.identity.slice(0, 6);
  }

  get adminDn(): string {
    return adminDnOf(this.suffix);
  }

  format(dn: Dn): string {
    return formatDn(dn, this.suffix.dn);
  }

  adoptIdentity(uuid: string): void {
    this.#root.uuid = uuid;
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
  write<T>(steps: (transaction: Transaction) => T, nextCsn = this.#nextCsn): T {
    const transaction = new Transaction(nextCsn);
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

  /** The first write, which may be huge, so its changes are neither logged nor kept. If it throws, drop the directory. */
  fill(steps: (transaction: Transaction) => void): void {
    const publish = (): void => {
      const changes = transaction.changes.splice(0);
      for (const listener of this.#listeners) listener(changes, this.log.head);
    };
    const transaction = new Transaction(this.#nextCsn, () => transaction.changes.length >= 100 && publish());
    steps(transaction);
    publish();
    this.log.restartAt(this.#lastCsn);
  }

  /** What a write would do and give. Nothing is left of it. */
  rehearse<T>(steps: (transaction: Transaction) => T): { result: T; changes: Change[] } {
    const transaction = new Transaction(this.#nextCsn);
    try {
      return { result: steps(transaction), changes: transaction.changes };
    } finally {
      transaction.rollBack();
    }
  }

  /** Returns a function that cancels. */
  onCommit(listener: CommitListener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  readonly #nextCsn = (): Csn => (this.#lastCsn = Math.max(this.#lastCsn + 1, Date.now() * 1000));
}
