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
  #isBuilt = false;

  constructor(
    private readonly directory: Directory,
    private readonly tree: ResourceTree,
  ) {
    // A fork would have to copy every entry, and most never need the index.
    if (!directory.origin) this.#build([]);
  }

  update(changes: readonly Change[]): void {
    for (const { before, after } of this.#isBuilt ? changes : []) {
      const held = before ? this.#pathsIn(before) : [];
      const wanted = after ? this.#pathsIn(after) : [];
      // Most writes leave the references as they were.
      if (held.length === wanted.length && held.every((path, index) => path === wanted[index])) continue;
      if (before) for (const path of held) this.#referrers.delete(decodedSegments(path), before.entry.node);
      if (after) this.#add(after, wanted);
    }
  }

  /** The entries that, as of the last finished write, refer to a record or to anything below it. */
  into(address: ItemAddress, unfinished: readonly Change[]): Set<Node> {
    if (!this.#isBuilt) this.#build(unfinished);
    return new Set([...this.#referrers.within(decodedSegments(address.path))].flatMap((nodes) => [...nodes]));
  }

  /** The write that is under way may still be rolled back, so what it replaced counts too. */
  #build(unfinished: readonly Change[]): void {
    this.#isBuilt = true;
    if (this.tree.resources.every(({ referenceFields }) => referenceFields.length === 0)) return;
    for (const located of this.directory.at().select([], "sub")) this.#add(located, this.#pathsIn(located));
    for (const { before } of unfinished) if (before) this.#add(before, this.#pathsIn(before));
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
