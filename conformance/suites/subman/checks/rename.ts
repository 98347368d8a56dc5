import { check, on } from "../define-check.js";
import { expectEntries, expectNews, expectNext, expectReplay, expectSameUuid } from "../expectations.js";
import { rules } from "../rules.js";
import { subscribe } from "../subscription.js";
import { missing } from "../targets.js";

export const renameChecks = [
  check("rename/pair", rules.rename, on.listings, async ({ collection }) => {
    const record = await collection.create();
    const stream = await subscribe(collection);
    const before = await record.rename();

    const pair = await expectNews(stream, [
      ["delete", before],
      ["add", record],
    ]);
    expectSameUuid(stream, [stream.present(before), ...pair], rules.rename);
    const modify = stream.entries.find(({ op, id }) => op === "modify" && [before.id, record.id].includes(id));
    if (modify) throw stream.deviation("nothing but the delete and the add", `also modify ${modify.id}`);
  }),

  check("rename/afterwards", rules.identity, on.collections, async ({ collection }) => {
    const record = await collection.create();
    const earlier = await subscribe(collection);
    const entries = [earlier.present(record)];
    earlier.close();
    await record.rename();

    const stream = await subscribe(collection);
    expectReplay(stream, [record]);
    entries.push(stream.present(record));
    if (await record.update()) entries.push(...(await expectNews(stream, [["modify", record]], rules.live)));
    await record.remove();
    entries.push(...(await expectNews(stream, [["delete", record]], rules.tombstone)));
    expectSameUuid(stream, entries);
  }),

  check("rename/children", rules.renames, on.nested, async ({ collection }) => {
    const child = await collection.create();
    const earlier = await subscribe(collection);
    earlier.close();
    await collection.parent?.rename();
    await child.read();

    const stream = await subscribe(collection);
    expectReplay(stream, [child]);
    expectSameUuid(stream, [earlier.present(child), stream.present(child)]);
  }),

  // Whether the stream then ends is open: a parent may get the old name again.
  check("rename/parent", rules.parentRenamed, on.nested, async ({ collection }) => {
    const children = [await collection.create(), await collection.create()];
    const stream = await subscribe(collection);
    await collection.parent?.rename();

    const news = await stream.take("a delete for each record below the old name", children.length);
    for (const child of children) {
      const entries = news.filter(({ id }) => id === child.id);
      expectEntries(stream, entries, [["delete", child]]);
      expectSameUuid(stream, [stream.present(child), ...entries]);
    }
  }),

  check("rename/filter", rules.scope, on.filters, async ({ collection }, field) => {
    const outsider = await collection.create(await missing(collection, field));
    const stream = await subscribe(collection);
    await outsider.rename();

    await expectNews(stream, []);
  }),

  // Whether the add follows is open: the new id is no longer the item that was asked for.
  check("rename/item", rules.rename, on.items, async ({ collection }) => {
    const item = await collection.create();
    const stream = await subscribe(collection, { item });
    const before = await item.rename();

    expectSameUuid(stream, [stream.present(before), ...(await expectNext(stream, "delete", before))], rules.rename);
  }),
];
