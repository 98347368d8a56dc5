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
    for (const located of directory.at().select([], "sub")) this.#add(located, this.#pathsIn(located));
  }

  update(changes: readonly Change[]): void {
    for (const { before, after } of changes) {
      const held = before ? this.#pathsIn(before) : [];
      const wanted = after ? this.#pathsIn(after) : [];
      // Most writes leave the references as they were.
      if (held.length === wanted.length && held.every((path, index) => path === wanted[index])) continue;
      if (before) for (const path of held) this.#referrers.delete(decodedSegments(path), before.entry.node);
      if (after) this.#add(after, wanted);
    }
  }

  /** The entries that, as of the last finished write, refer to a record or to anything below it. */
  into(address: ItemAddress): Set<Node> {
    return new Set([...this.#referrers.within(decodedSegments(address.path))].flatMap((nodes) => [...nodes]));
  }

  #add({ entry }: Located, paths: string[]): void {
    for (const path of paths) this.#referrers.add(decodedSegments(path), entry.node);
  }

  #pathsIn(located: Located): string[] {
    const address = this.tree.addressOf(located);
    if (!(address instanceof ItemAddress)) return [];
    return referencesIn(address.resource, located.entry.attributes).map(({ path }) => path);
  }
}
