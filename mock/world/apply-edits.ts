import { isDeepStrictEqual } from "node:util";
import type { Directory } from "../state/directory/directory.js";
import { keysOf } from "../state/directory/dn.js";
import { dnOf, dnTextOf, type Located } from "../state/directory/entry.js";
import type { Selection } from "../state/directory/snapshot.js";
import type { Transaction } from "../state/directory/transaction.js";

/**
 * Writes what differs between two versions of a file, and so keeps what clients wrote to other entries. It gives a
 * warning for each entry that has to stay.
 */
export function applyEdits(
  directory: Directory,
  transaction: Transaction,
  before: Selection,
  after: Selection,
): string[] {
  const [earlier, later] = [byDn(before), byDn(after)];
  const warnings: string[] = [];
  for (const [key, located] of [...earlier].reverse()) {
    const present = later.has(key) ? undefined : directory.find(dnOf(located));
    if (present?.entry.node.children?.size)
      warnings.push(
        `warning: ${dnTextOf(present)} is no longer in the file, but stays for the entries that were added below it.`,
      );
    else if (present) transaction.remove(present);
  }
  /** A client may have deleted the parent of an entry that was edited. */
  const provide = ({ entry, parent }: Located): Located =>
    directory.find(dnOf({ entry, parent })) ?? transaction.add(provide(parent as Located), entry.rdn, entry.attributes);
  for (const [key, located] of later) {
    const { attributes, rdn } = located.entry;
    const old = earlier.get(key)?.entry;
    if (rdn.text === old?.rdn.text && isDeepStrictEqual(attributes, old.attributes)) continue;
    const present = provide(located);
    // The same DN in another spelling, such as a capital letter.
    if (present.parent && present.entry.rdn.text !== rdn.text)
      transaction.relocate(present, present.parent, rdn, attributes);
    else if (!isDeepStrictEqual(attributes, present.entry.attributes)) transaction.modify(present, attributes);
  }
  return warnings;
}

function byDn(entries: Selection): Map<string, Located> {
  return new Map(Array.from(entries, (located) => [keysOf(dnOf(located)).join(), located]));
}
