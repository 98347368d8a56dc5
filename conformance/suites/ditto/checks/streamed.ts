import { namesIn, rows, rowsBy, wholeOf } from "../corpus.js";
import { checksOn, targets } from "../define-check.js";
import { expectEqual, expectThat, isUtcTime, valueAt } from "../expect.js";
import { samples } from "../rql-cases.js";
import { rules } from "../rules.js";
import { dataOf, expectStreamed, searchPath, streamSearch } from "../search.js";
import { firstCursor, firstGroup, sorts } from "./search.js";

const check = checksOn(targets.streamed);

/** A streamed search also settles ties, by `+thingId`. */
export const streamedSorts: typeof sorts = [
  ...sorts,
  ["sort(+attributes/group)", rowsBy(({ group }) => group)],
  ["sort(-attributes/group)", rowsBy(({ group }) => -group)],
];

export const streamedChecks = [
  check("streamed/events", rules.streamed, async (space, corpus) => {
    const seeded = await corpus.seeded(space);
    const events = await streamSearch(space, { namespaces: seeded.table });
    expectEqual(events.length, rows.length, "the number of events");
    for (const [index, event] of events.entries()) {
      const data = rows.map((row) => wholeOf(row, seeded))[index];
      const actual = { type: event.type, id: event.id, data: dataOf(event) };
      expectEqual(actual, { type: "message", id: data?.thingId, data }, `event ${index + 1}`);
    }
  }),

  checksOn(targets.streamed, "reads")("streamed/no-match", rules.streamed, async (space) => {
    expectEqual((await streamSearch(space, { namespaces: space.namespace })).map(dataOf), [], "the events");
  }),

  check("streamed/fields", rules.streamedQuery, async (space, corpus) => {
    const { table } = await corpus.seeded(space);
    const events = await streamSearch(space, {
      namespaces: table,
      filter: firstGroup.filter,
      fields: "attributes/rank",
    });
    expectEqual(
      events.map(dataOf),
      firstGroup.rows.map(({ rank }) => ({ attributes: { rank } })),
      "the data",
    );
    const ids = firstGroup.rows.map(({ name }) => `${table}:${name}`);
    expectEqual(
      events.map(({ id }) => id),
      ids,
      "the ids of events without a thingId",
      rules.streamed,
    );
  }),

  check("streamed/query", rules.streamedQuery, async (space, corpus) => {
    const seeded = await corpus.seeded(space);
    await expectStreamed(space, { namespaces: seeded.samples }, Object.keys(samples));
    // As in any search, and unlike in a change filter, ne fails for an absent property and types are kept apart.
    await expectStreamed(space, { namespaces: seeded.samples, filter: "ne(attributes/n,5)" }, ["b", "c"]);
    await expectStreamed(space, { namespaces: seeded.samples, filter: "eq(attributes/mixed,5)" }, ["a"]);
    await expectStreamed(space, { namespaces: seeded.table, option: "size(2)" }, namesIn(rows));
  }),

  check("streamed/sort", rules.streamedQuery, async (space, corpus) => {
    const { table: namespaces } = await corpus.seeded(space);
    for (const [option, sorted] of streamedSorts) await expectStreamed(space, { namespaces, option }, namesIn(sorted));
    const events = await streamSearch(space, { namespaces, option: "sort(-_modified)", fields: "thingId,_modified" });
    const times = events.map((event) => valueAt(dataOf(event), "_modified"));
    expectThat(times.every(isUtcTime) && times.length === rows.length, "a _modified for each Thing", times);
    for (const length of new Set(times.map((time) => time.length))) {
      const alike = times.filter((time) => time.length === length);
      expectEqual(alike, alike.toSorted().reverse(), "the order for sort(-_modified)");
    }
  }),

  check("streamed/invalid-option", rules.streamedOption, async (space, corpus) => {
    const { table: namespaces } = await corpus.seeded(space);
    const cursor = await firstCursor(space, { namespaces });
    for (const option of ["limit(0,2)", `cursor(${cursor})`, "sort(+attributes/rank),sort(-thingId)"])
      await space.expectNoStream(400, searchPath, { namespaces, option });
  }),
];
