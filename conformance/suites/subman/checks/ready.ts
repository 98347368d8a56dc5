import { check, on } from "../define-check.js";
import { expectDistinctUuids, expectNews, expectReplay, mismatches } from "../expectations.js";
import { rules } from "../rules.js";
import type { Sandbox } from "../sandbox.js";
import { awaitSentinel, subscribe, type Subscription } from "../subscription.js";
import { missing, type Target } from "../targets.js";

/** More than the page size that a server is likely to forget to go past. */
const longReplay = 120;

const onFirstNested = (target: Target, all: Target[]): boolean => target === all.find(on.nested);

export const readyChecks = [
  check("ready/empty", rules.ready, on.listings, async ({ collection }) => {
    const stream = await subscribe(collection);
    expectReplay(stream, []);
    await expectNews(stream, []);
  }),

  check("ready/replay", rules.replay, on.listings, async ({ collection }) => {
    const records = await collection.createMany(3);
    await records[0]?.update();
    await (await collection.create()).remove();

    const stream = await subscribe(collection);
    expectReplay(stream, records);
    expectDistinctUuids(stream, stream.replay);
    // A second ready or a late present would come before the sentinel.
    await awaitSentinel(collection, [stream]);
  }),

  check("ready/long", rules.replay, onFirstNested, async ({ collection }) => {
    const records = await collection.createMany(longReplay);
    expectReplay(await subscribe(collection), records);
  }),

  check("ready/existing", rules.replay, on.topLevel, async ({ collection }) => {
    await collection.create();
    const first = await compareReplay(collection);
    if (first.problems.size === 0) return;
    // Someone's write in the midst of subscribing could explain one mismatch, but not the same one again.
    const { stream, problems } = await compareReplay(collection);
    const [, problem] = [...problems].find(([id]) => first.problems.has(id)) ?? [];
    if (problem) throw stream.deviation("a replay that equals the listing", problem);
  }),

  check("ready/filter", rules.scope, on.filters, async ({ collection }, field) => {
    const record = await collection.create();
    await collection.create(await missing(collection, field));
    expectReplay(await subscribe(collection), [record]);
  }),

  check("ready/item", rules.replay, on.items, async ({ collection }) => {
    await collection.create();
    const item = await collection.create();
    expectReplay(await subscribe(collection, { item }), [item]);
  }),
];

/** Compares everyone's records with the listing, except those that the stream shows to have changed meanwhile. */
async function compareReplay(collection: Sandbox): Promise<{ stream: Subscription; problems: Map<string, string> }> {
  const stream = await subscribe(collection, { keepOthers: true });
  const listing = await collection.list();
  await awaitSentinel(collection, [stream]);
  stream.close();
  const changed = new Set(stream.entries.filter(({ op }) => op !== "present").map(({ id }) => id));
  return { stream, problems: mismatches(stream.replay, listing, (id) => !changed.has(id)) };
}
