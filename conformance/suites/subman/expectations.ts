import { type JsonObject, preview } from "../../../runtime/base/json.js";
import type { Rule } from "../../results/report.js";
import { differingFields } from "./compare.js";
import { applyEntries, describeEntries, type Entry, type SyncOp } from "./entry.js";
import type { Snapshot } from "./own-record.js";
import { rules } from "./rules.js";
import type { Subscription } from "./subscription.js";
import type { Watch } from "./watch.js";

export type Expected = [op: SyncOp, record: Snapshot];

/** Exactly these entries in this order, each but a delete with its record's whole state. */
export function expectEntries(stream: Watch, entries: Entry[], expected: Expected[], rule?: Rule): void {
  const wanted = expected.map(([op, { id }]) => ({ op, id }));
  const isMet = wanted.every(({ op, id }, index) => entries[index]?.op === op && entries[index].id === id);
  if (!isMet || entries.length !== wanted.length) {
    throw stream.deviation(describeEntries(wanted), describeEntries(entries), rule);
  }
  for (const [index, [op, { id, state }]] of expected.entries()) {
    const sent = entries[index]?.state ?? {};
    const [field] = op === "delete" ? [] : differingFields(sent, state);
    if (field === undefined) continue;
    const expectation = `${field} in ${op} ${id} to be ${preview(state[field])}, as in GET`;
    throw stream.deviation(expectation, preview(sent[field]), rules.wholeBody);
  }
}

/** The writes since the last look caused exactly these entries. */
export async function expectNews(stream: Subscription, expected: Expected[], rule?: Rule): Promise<Entry[]> {
  const entries = await stream.drain();
  expectEntries(stream, entries, expected, rule);
  return entries;
}

/** The same for a stream that no sentinel can reach. */
export async function expectNext(stream: Subscription, ...[op, record]: Expected): Promise<Entry[]> {
  const entries = (await stream.take(`${op} ${record.id}`)).slice(0, 1);
  expectEntries(stream, entries, [[op, record]]);
  return entries;
}

/** The replay holds these records, in any order, and no other of the check's own. */
export function expectReplay(stream: Subscription, records: Snapshot[]): void {
  const byId = (left: { id: string }, right: { id: string }): number => left.id.localeCompare(right.id);
  const missing = records.find(({ id }) => !stream.replay.some((entry) => entry.id === id));
  if (missing) throw stream.deviation(`present ${missing.id} before ready`, "a replay without it", rules.replay);
  expectEntries(
    stream,
    stream.replay.toSorted(byId),
    records.toSorted(byId).map((record) => ["present", record]),
  );
}

export function expectSameUuid(stream: Watch, entries: Entry[], rule = rules.identity): void {
  const uuids = new Set(entries.map(({ uuid }) => uuid));
  if (uuids.size <= 1) return;
  throw stream.deviation(`one entryUUID in ${describeEntries(entries)}`, [...uuids].join(" and "), rule);
}

export function expectDistinctUuids(stream: Watch, entries: Entry[]): void {
  const owners = new Map<string, Entry>();
  for (const entry of entries) {
    const owner = owners.get(entry.uuid);
    const expected = `different entryUUIDs in ${describeEntries(owner ? [owner, entry] : [])}`;
    if (owner) throw stream.deviation(expected, `${entry.uuid} in both`, rules.identity);
    owners.set(entry.uuid, entry);
  }
}

/** How a consumer of the entries differs from the listing, by id, for the ids that count. It names no values. */
export function mismatches(
  entries: Entry[],
  listing: Map<string, JsonObject>,
  counts: (id: string) => boolean,
): Map<string, string> {
  const found = new Map<string, string>();
  const held = new Set<string>();
  for (const { id, state } of applyEntries(entries).values()) {
    const listed = listing.get(id);
    const fields = listed ? differingFields(state, listed) : [];
    if (!listed) found.set(id, `it holds ${id}, which is not listed`);
    else if (held.has(id)) found.set(id, `it holds ${id} under two entryUUIDs`);
    else if (fields.length > 0) found.set(id, `its ${id} differs in ${fields.join(", ")}`);
    held.add(id);
  }
  for (const id of listing.keys()) if (!held.has(id)) found.set(id, `it lacks ${id}`);
  return new Map([...found].filter(([id]) => counts(id)));
}

/** A consumer of the entries holds the check's own records just as they are listed. */
export function expectListing(
  stream: Watch,
  entries: Entry[],
  listing: Map<string, JsonObject>,
  who = "a consumer",
): void {
  const problems = [...mismatches(entries, listing, (id) => stream.home.ownIds.has(id)).values()];
  if (problems.length > 0) throw stream.deviation(`${who} to end up with the listing`, problems.slice(0, 5).join("; "));
}
