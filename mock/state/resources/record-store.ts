import type { CommitListener, Directory } from "../directory/directory.js";
import { type Attributes, type Csn, isValidRecord, type Located } from "../directory/entry.js";
import { Refusal } from "../directory/refusal.js";
import type { Transaction } from "../directory/transaction.js";
import { type Address, type CollectionAddress, ItemAddress } from "./address.js";
import { IdOrder } from "./id-order.js";
import { Listings } from "./listings.js";
import { RecordWriter } from "./record-writer.js";
import { ReferrerIndex } from "./referrer-index.js";
import type { ResourceTree } from "./resource-tree.js";

/** Where writes become real: in this process, or in an upstream server. */
export interface Committer {
  /** `steps` may run more than once, so it must do nothing but write. */
  commit<T>(steps: (transaction: Transaction) => T): Promise<T>;
  /** Whether the write that added an entry failed part-way. */
  isUnfinished(dn: string): boolean;
  /** Resolves once the directory has got to a position, if it is going to. */
  reach(position: Csn): Promise<void>;
}

/** The directory seen as a contract's records. Every dialect and edge reads and writes through it. */
export class RecordStore {
  readonly referrers: ReferrerIndex;
  readonly listings: Listings;
  committer: Committer;
  /** Lets a dialect keep fields of its own, such as a revision, up to date whichever edge writes. */
  beforeReplace: (record: Attributes, previous: Attributes) => Attributes = (record) => record;
  /** Lets a dialect refuse a write from any edge. `given` names the fields that the write states, changed or not. */
  checkWrite: (address: ItemAddress, record: Attributes, previous: Attributes | undefined, given: string[]) => void =
    () => undefined;
  readonly #idOrder = new IdOrder();
  readonly #cancels: (() => void)[] = [];

  constructor(
    readonly directory: Directory,
    readonly tree: ResourceTree,
  ) {
    this.listings = new Listings(directory);
    this.referrers = new ReferrerIndex(directory, tree);
    this.onCommit((changes) => {
      this.referrers.update(changes);
      this.#idOrder.update(changes);
    });
    this.committer = {
      commit: (steps) => new Promise((resolve) => resolve(directory.write(steps))),
      isUnfinished: () => false,
      reach: () => Promise.resolve(),
    };
  }

  /** Listens until the store is detached. */
  onCommit(listener: CommitListener): void {
    this.#cancels.push(this.directory.onCommit(listener));
  }

  /** Leaves the directory to the store of another contract. */
  detach(): void {
    for (const cancel of this.#cancels) cancel();
  }

  find(address: ItemAddress): Located | undefined {
    const found = this.directory.find(address.dn);
    return found && isValidRecord(found.entry.attributes) ? found : undefined;
  }

  /** The refusal names the highest item that is missing. */
  get(address: ItemAddress): Located {
    const found = this.find(address);
    if (found) return found;
    this.require(address.collection);
    throw new Refusal("missing", `${address.path} does not exist`);
  }

  /** A collection exists whenever its parent does, with or without a container in the directory. */
  require(address: Address): void {
    const item = address instanceof ItemAddress ? address : address.parent;
    if (item) this.get(item);
  }

  /** The records that a collection holds now, in the order of their creation. Later writes make no difference. */
  list(address: CollectionAddress): Generator<Located> {
    this.require(address);
    const selection = this.directory.at().select(address.dn, "one");
    return (function* () {
      for (const located of selection) if (isValidRecord(located.entry.attributes)) yield located;
    })();
  }

  /** Use them before the next write. */
  idsInOrder(address: CollectionAddress): readonly string[] {
    this.require(address);
    const container = this.directory.find(address.dn);
    return container ? this.#idOrder.of(container, address.resource) : [];
  }

  /** Whether a record is built in and holds nothing but its id, so that a fixture may take its place. */
  isPlaceholder(address: Address | undefined): boolean {
    const found = address instanceof ItemAddress && address.isBuiltIn && this.find(address);
    return Boolean(found && Object.keys(found.entry.attributes).length === 1);
  }

  isUnfinished(address: ItemAddress): boolean {
    return this.committer.isUnfinished(this.directory.format(address.dn)) && this.find(address) !== undefined;
  }

  /** All or nothing, unless an upstream fails part-way. */
  write<T>(steps: (writer: RecordWriter) => T): Promise<T> {
    return this.committer.commit((transaction) => steps(new RecordWriter(transaction, this)));
  }
}
