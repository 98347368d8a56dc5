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
    directory.onCommit((changes) => {
      for (const { before, after } of changes) {
        if (before) for (const path of this.#targetsOf(before)) this.#referrers.delete(path, before.entry.node);
        if (after) for (const path of this.#targetsOf(after)) this.#referrers.add(path, after.entry.node);
      }
    });
  }

  /** The entries that, as of the last finished write, refer to a record or to anything below it. */
  into(address: ItemAddress): Set<Node> {
    return new Set(this.#referrers.within(decodedSegments(address.path)));
  }

  #targetsOf(located: Located): string[][] {
    const address = this.tree.addressOf(located);
    if (!(address instanceof ItemAddress)) return [];
    return referencesIn(address.resource, located.entry.attributes).map(({ path }) => decodedSegments(path));
  }
}
