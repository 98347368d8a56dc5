import type { Directory } from "../directory/directory.js";
import type { Located } from "../directory/entry.js";
import { Refusal } from "../directory/refusal.js";
import { type Address, CollectionAddress } from "./address.js";
import { addContainer, RecordWriter } from "./record-writer.js";
import { ReferrerIndex } from "./referrer-index.js";
import type { ResourceTree } from "./resource-tree.js";

/** The directory seen as a contract's records. Every dialect and edge reads and writes through it. */
export class RecordStore {
  readonly referrers: ReferrerIndex;

  constructor(
    readonly directory: Directory,
    readonly tree: ResourceTree,
  ) {
    this.referrers = new ReferrerIndex(directory, tree);
    const root = directory.find([]);
    directory.write((transaction) => {
      if (root) for (const { resource } of tree.topLevel) addContainer(transaction, root, resource);
    });
  }

  find(address: Address): Located | undefined {
    return this.directory.find(address.dn);
  }

  /** The refusal names the highest item that is missing. */
  get(address: Address): Located {
    const found = this.find(address);
    if (found) return found;
    const above = address instanceof CollectionAddress ? address.parent : address.collection;
    if (above) this.get(above);
    throw new Refusal("missing", `${address.path} does not exist`);
  }

  /** All or nothing. */
  write<T>(steps: (writer: RecordWriter) => T): T {
    return this.directory.write((transaction) => steps(new RecordWriter(transaction, this)));
  }
}
