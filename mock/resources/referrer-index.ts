import type { Change } from "../directory/change-log.js";
import type { Directory } from "../directory/directory.js";
import type { Located, Node } from "../directory/entry.js";
import { PathIndex } from "../directory/path-index.js";
import { ItemAddress } from "./address.js";
import { decodedSegments, referencesIn } from "./references.js";
import type { ResourceTree } from "./resource-tree.js";

/** Knows who refers to a record, so that a rename or delete need not search the directory. */
export class ReferrerIndex {
  readonly #referrers = new PathIndex<Node>();

  constructor(
    directory: Directory,
    private readonly tree: ResourceTree,
  ) {
    for (const located of directory.at().select([], "sub")) this.#add(located);
  }

  update(changes: readonly Change[]): void {
    for (const { before, after } of changes) {
      if (before) for (const path of this.#targetsOf(before)) this.#referrers.delete(path, before.entry.node);
      if (after) this.#add(after);
    }
  }

  /** The entries that, as of the last finished write, refer to a record or to anything below it. */
  into(address: ItemAddress): Set<Node> {
    return new Set(this.#referrers.within(decodedSegments(address.path)));
  }

  #add(located: Located): void {
    for (const path of this.#targetsOf(located)) this.#referrers.add(path, located.entry.node);
  }

  #targetsOf(located: Located): string[][] {
    const address = this.tree.addressOf(located);
    if (!(address instanceof ItemAddress)) return [];
    return referencesIn(address.resource, located.entry.attributes).map(({ path }) => decodedSegments(path));
  }
}
