import { isDeepStrictEqual } from "node:util";
import type { Directory } from "../state/directory/directory.js";
import { type Attributes, type Entry, locate, type Located, type Node } from "../state/directory/entry.js";
import type { Selection } from "../state/directory/snapshot.js";
import type { Transaction } from "../state/directory/transaction.js";

export interface Target {
  /** A whole tree, parents first. */
  entries: Selection;
  /** Whether they are this directory's own earlier state. Listings then get their earlier order back too. */
  isOwnPast: boolean;
  /** Entries that stay though the target lacks them. */
  spares?: (located: Located) => boolean;
}

/** Makes the directory equal to a target by ordinary writes, so that open streams see only the differences. */
export function reconcile(
  directory: Directory,
  transaction: Transaction,
  { entries, isOwnPast, spares }: Target,
  fixtureOf?: (entry: Entry) => Attributes,
): void {
  const counterparts = new Map<Node | undefined, Node>();
  for (const { entry, parent } of entries) {
    const present = parent
      ? counterparts.get(entry.parent)?.children?.get(entry.rdn.key)
      : directory.find([])?.entry.node;
    if (present && (!isOwnPast || present.created === entry.node.created)) counterparts.set(entry.node, present);
  }
  const kept = new Set(counterparts.values());
  for (const located of [...directory.at().select([], "sub")].reverse())
    if (!kept.has(located.entry.node) && !spares?.(located)) transaction.remove(located);

  for (const { entry, parent } of entries) {
    const [present, above] = [entry.node, entry.parent]
      .map((node) => counterparts.get(node))
      .map((node) => node && locate(node));
    if (present) {
      const isAlready = (attributes: Attributes | undefined): boolean =>
        isDeepStrictEqual(attributes, entry.attributes);
      // An upstream's suffix entry is its own.
      if ((parent ?? !spares) && !isAlready(present.entry.attributes) && !isAlready(fixtureOf?.(present.entry)))
        transaction.modify(present, entry.attributes);
    } else if (above) {
      // Consumers were told that the old UUID is gone, so it is a new entry.
      const stamps = isOwnPast ? { created: entry.node.created } : undefined;
      counterparts.set(entry.node, transaction.add(above, entry.rdn, entry.attributes, stamps).entry.node);
    }
  }
}
