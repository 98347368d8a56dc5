import { setImmediate as nextTurn } from "node:timers/promises";
import type { Directory } from "../directory/directory.js";
import { type Csn, isValidRecord, type Located, type Node } from "../directory/entry.js";
import type { CollectionAddress } from "./address.js";
import { firstWhere } from "./id-order.js";

/** Which records of a collection, in what order. It may depend on nothing but its key and the record. */
export interface ListingQuery<Rank> {
  /** Equal for two queries that give the same. */
  key: string;
  matches: (located: Located) => boolean;
  rankOf: (located: Located) => Rank;
  /** Records that it does not tell apart may come in any order. */
  compare: (a: Rank, b: Rank) => number;
}

interface Listing {
  container: Node;
  records: Located[];
  /** The place in the log up to which it is right. */
  position: Csn;
}

const maxListings = 32;
/** Past this many, making the listing again is quicker than putting each change in its place. */
const maxChanges = 2000;
const sliceMs = 10;
/** So many records are sorted in one step. */
const runLength = 1024;

/** The latest filtered and sorted listings. Each catches up from the log when it is used, so a write pays nothing. */
export class Listings {
  /** The least recently used first. */
  readonly #recent = new Map<string, Promise<Listing>>();

  constructor(private readonly directory: Directory) {}

  /** Use the result before the next `await`, since later requests change it. Other requests run while it is first made. */
  async select<Rank>(address: CollectionAddress, query: ListingQuery<Rank>): Promise<readonly Located[]> {
    const key = `${address.path} ${query.key}`;
    const known = await this.#recent.get(key)?.catch(() => undefined);
    const container = this.directory.find(address.dn);
    if (!container) return [];
    const { log } = this.directory;
    const isUsable =
      known?.container === container.entry.node &&
      log.holds(known.position) &&
      log.countSince(known.position) <= maxChanges;
    const making = isUsable ? Promise.resolve(known) : this.#make(address, container, query);
    this.#recent.delete(key);
    this.#recent.set(key, making);
    for (const oldest of this.#recent.keys()) if (this.#recent.size > maxListings) this.#recent.delete(oldest);
    const listing = await making;
    this.#catchUp(listing, query);
    return listing.records;
  }

  async #make<Rank>(address: CollectionAddress, container: Located, query: ListingQuery<Rank>): Promise<Listing> {
    const position = this.directory.log.head;
    const steps = filterAndSort(this.directory.at().select(address.dn, "one"), query);
    for (let breakAt = performance.now() + sliceMs; ;) {
      const step = steps.next();
      if (step.done) return { container: container.entry.node, records: step.value, position };
      if (performance.now() > breakAt) breakAt = (await nextTurn(), performance.now() + sliceMs);
    }
  }

  #catchUp<Rank>(listing: Listing, { matches, rankOf, compare }: ListingQuery<Rank>): void {
    const { log } = this.directory;
    const { container, records } = listing;
    for (const { csn, before, after } of log.holds(listing.position) ? log.since(listing.position) : []) {
      // A filter may refuse a record as too costly, so it comes before any change.
      const isAdded = after?.entry.parent === container && isValidRecord(after.entry.attributes) && matches(after);
      if (before?.entry.parent === container) {
        const rank = rankOf(before);
        const likely = firstWhere(records, (each) => compare(rankOf(each), rank) >= 0);
        // Values of mixed types may have no one order.
        const at =
          records[likely]?.entry === before.entry ? likely : records.findIndex(({ entry }) => entry === before.entry);
        if (at >= 0) records.splice(at, 1);
      }
      if (isAdded) {
        const rank = rankOf(after);
        records.splice(
          firstWhere(records, (each) => compare(rankOf(each), rank) > 0),
          0,
          after,
        );
      }
      listing.position = csn;
    }
  }
}

/** A merge sort that yields wherever other work may run. */
function* filterAndSort<Rank>(all: Iterable<Located>, query: ListingQuery<Rank>): Generator<undefined, Located[]> {
  interface Ranked {
    located: Located;
    rank: Rank;
  }
  const compare = (a: Ranked, b: Ranked): number => query.compare(a.rank, b.rank);
  const matching: Ranked[] = [];
  for (const located of all) {
    if (isValidRecord(located.entry.attributes) && query.matches(located))
      matching.push({ located, rank: query.rankOf(located) });
    yield;
  }
  function* sorted(items: Ranked[]): Generator<undefined, Ranked[]> {
    yield;
    if (items.length <= runLength) return items.sort(compare);
    const middle = items.length >> 1;
    const [left, right] = [yield* sorted(items.slice(0, middle)), yield* sorted(items.slice(middle))];
    for (let index = 0, first = 0; index < items.length; index++) {
      const [a, b] = [left[first], right[index - first]];
      const takesLeft = a !== undefined && (b === undefined || compare(a, b) <= 0);
      items[index] = (takesLeft ? left[first++] : b) as Ranked;
      if (index % runLength === 0) yield;
    }
    return items;
  }
  return (yield* sorted(matching)).map(({ located }) => located);
}
