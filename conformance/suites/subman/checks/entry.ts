import { isObject } from "../../../../runtime/base/json.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { parseJson } from "../../../wire/contract-judge.js";
import { makeChanges } from "../changes.js";
import { check, on, where } from "../define-check.js";
import { expectDistinctUuids, expectEntries, expectListing, expectNews, expectSameUuid } from "../expectations.js";
import { pathOf } from "../ids.js";
import type { OwnRecord } from "../own-record.js";
import { rules } from "../rules.js";
import type { Sandbox } from "../sandbox.js";
import { subscribe } from "../subscription.js";

const onGrandchildren = where(({ model }, all) =>
  all.some((each) => each.model.path === model.parent && on.nested(each)),
);

export const entryChecks = [
  check("entry/add", rules.live, on.listings, async ({ collection }) => {
    const [first, second] = [await subscribe(collection), await subscribe(collection)];
    const record = await collection.create();
    const added = await expectNews(first, [["add", record]]);

    first.close();
    const seenByBoth = (await second.drain()).filter(({ id }) => id === record.id);
    expectEntries(second, seenByBoth, [["add", record]]);
    expectSameUuid(second, [...added, ...seenByBoth]);
  }),

  check("entry/modify", rules.live, on.changeable, async ({ collection }) => {
    const record = await collection.create();
    const stream = await subscribe(collection);
    const entries = [stream.present(record)];

    for (const change of ["update", "replace", "unset"] as const) {
      if (await record[change]()) entries.push(...(await expectNews(stream, [["modify", record]])));
    }
    if (entries.length === 1) throw new NotApplicable("the server took no change to any plain field");
    expectSameUuid(stream, entries);
  }),

  check("entry/delete", rules.tombstone, on.listings, async ({ collection }) => {
    const record = await collection.create();
    const stream = await subscribe(collection);
    await record.remove();

    expectSameUuid(stream, [stream.present(record), ...(await expectNews(stream, [["delete", record]]))]);
  }),

  check("entry/identity", rules.identity, on.collections, async ({ collection }) => {
    const stream = await subscribe(collection);
    const record = await collection.create();
    const added = await expectNews(stream, [["add", record]], rules.live);
    const later = await subscribe(collection);
    expectSameUuid(later, [...added, later.present(record)]);
    later.close();

    await record.remove();
    await expectNews(stream, [["delete", record]], rules.tombstone);
    const successor = await collection.create({}, record.identity);
    expectDistinctUuids(stream, [...added, ...(await expectNews(stream, [["add", successor]], rules.live))]);
  }),

  check("entry/url", rules.url, on.collections, async ({ collection, session }) => {
    const record = await collection.create({}, await collection.claim({}, true));
    const stream = await subscribe(collection);
    const { url } = stream.present(record);

    // Only the path is followed: credentials must not go to a host that the server names.
    const path = pathOf(url, session.setup.connection.server.base, collection.path) ?? url;
    const { status, text } = await collection.call("read", path);
    const found = parseJson(text);
    if (isObject(found) && found[collection.model.id.field] === record.id) return;
    throw stream.deviation(`GET ${url} to give ${record.id}`, `status ${status} without that record`);
  }),

  check("entry/burst", rules.live, on.collections, async ({ collection, random }) => {
    const records = await collection.createMany(3);
    const stream = await subscribe(collection);
    await makeChanges(collection, records, random, ["updateTwice", "remove", "recreate"]);

    await stream.drain();
    expectListing(stream, stream.entries, await collection.list());
  }),

  check("entry/prune", rules.pruned, on.nested, ({ collection }) => expectPruned(collection, collection.parent)),

  check("entry/prune-deep", rules.pruned, onGrandchildren, ({ collection }) =>
    expectPruned(collection, collection.parent?.home.parent),
  ),
];

async function expectPruned(collection: Sandbox, ancestor: OwnRecord | undefined): Promise<void> {
  const records = await collection.createMany(2);
  const stream = await subscribe(collection);
  await ancestor?.prune();
  for (const { path } of records) {
    if ((await collection.call("read", path)).status === 200) throw new NotApplicable("the server does not prune");
  }

  const entries = await stream.take(
    `a delete for each of ${records.map(({ id }) => id).join(" and ")}`,
    records.length,
  );
  for (const record of records) {
    const own = entries.filter(({ id }) => id === record.id);
    expectEntries(stream, own, [["delete", record]]);
    expectSameUuid(stream, [stream.present(record), ...own]);
  }
}
