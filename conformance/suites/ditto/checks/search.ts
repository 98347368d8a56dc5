import { parseJson } from "../../../wire/contract-judge.js";
import { type Api, encodeQuery, type Query, withQuery } from "../api.js";
import { namesIn, type Row, rows, rowsBy, wholeOf } from "../corpus.js";
import { checksOn, targets } from "../define-check.js";
import { expectEqual, expectThat, sortById, valueAt } from "../expect.js";
import { samples } from "../rql-cases.js";
import { rules } from "../rules.js";
import { awaitIndex, countPath, namesOf, pageOf, search, searchPath } from "../search.js";

const check = checksOn(targets.search);
const defaultSize = 25;
const sampleCount = Object.keys(samples).length;

export const firstGroup = { filter: "eq(attributes/group,0)", rows: rows.filter(({ group }) => group === 0) };

/** Sorts that leave no tie. */
export const sorts: [option: string, sorted: Row[]][] = [
  ["sort(+thingId)", rows],
  ["sort(-thingId)", rows.toReversed()],
  ["sort(+attributes/rank)", rowsBy(({ rank }) => rank)],
  ["sort(-attributes/rank)", rowsBy(({ rank }) => -rank)],
  ["sort(+attributes/label)", rowsBy(({ label }) => Number(label.slice(-2)))],
  ["sort(-attributes/group,+attributes/rank)", rowsBy(({ group, rank }) => rank - group * rows.length)],
  ["sort(+attributes/group,-thingId)", rowsBy(({ group }) => -group).toReversed()],
];

export async function firstCursor(api: Api, query: Query): Promise<string> {
  const { cursor } = await search(api, query);
  expectThat(cursor !== undefined, "a cursor on a page that is not the last", cursor, rules.cursor);
  return cursor;
}

async function walk(api: Api, query: Query, option: string): Promise<unknown[]> {
  let page = await search(api, { ...query, option });
  const things = [...page.items];
  for (let count = 1; page.cursor !== undefined; count += 1) {
    expectThat(count <= rows.length, "a last page without a cursor", `a cursor on page ${count}`);
    page = await search(api, { ...query, option: `${option},cursor(${page.cursor})` });
    things.push(...page.items);
  }
  return things;
}

export const searchChecks = [
  check("search/index", rules.index, async (space) => {
    const at = (site: string): Query => ({ namespaces: space.namespace, filter: `eq(attributes/site,"${site}")` });
    const body = { attributes: { site: "dock" } };
    const [put, patched, deleted] = [await space.create(body), await space.create(body), await space.create(body)];
    await awaitIndex(space, at("dock"), [put.id, patched.id, deleted.id]);
    await space.write("PUT", `${put.path}/attributes/site`, "yard");
    await space.write("PATCH", patched.path, { attributes: { site: "yard" } });
    await space.write("DELETE", deleted.path);
    await awaitIndex(space, at("yard"), [put.id, patched.id]);
    await awaitIndex(space, at("dock"), []);
  }),

  check("search/items", rules.search, async (space, corpus) => {
    const seeded = await corpus.seeded(space);
    const query = { namespaces: seeded.table, filter: firstGroup.filter };
    const wholes = firstGroup.rows.map((row) => wholeOf(row, seeded));
    expectEqual(sortById((await search(space, query)).items), wholes, `the items for ${query.filter}`);
    const { items } = await search(space, { ...query, fields: "thingId,attributes(rank,none)" });
    const ranks = firstGroup.rows.map(({ name, rank }) => ({
      thingId: `${seeded.table}:${name}`,
      attributes: { rank },
    }));
    expectEqual(sortById(items), ranks, "the items with selected fields");
    await space.expectValue(searchPath, { items: [] }, { ...query, filter: "eq(attributes/group,9)" });
  }),

  check("search/namespaces", rules.search, async (space, corpus) => {
    const seeded = await corpus.seeded(space);
    const cases: [Query, string[]][] = [
      [{ namespaces: seeded.samples }, Object.keys(samples)],
      [{ namespaces: `${seeded.table},${seeded.samples}` }, [...Object.keys(samples), ...namesIn(rows)]],
      [{ namespaces: space.namespace }, []],
      [{ filter: `in(thingId,"${seeded.samples}:a","${seeded.table}:row10")` }, ["a", "row10"]],
    ];
    for (const [query, names] of cases) {
      const { items } = await search(space, { ...query, option: "size(200)" });
      expectEqual(namesOf(items).sort(), names, `the Things found by ${encodeQuery(query)}`);
    }
  }),

  check("search/count", rules.count, async (space, corpus) => {
    const seeded = await corpus.seeded(space);
    await space.expectValue(countPath, rows.length + sampleCount, { namespaces: `${seeded.table},${seeded.samples}` });
    await space.expectValue(countPath, firstGroup.rows.length, { namespaces: seeded.table, filter: firstGroup.filter });
    await space.expectValue(countPath, 0, { namespaces: space.namespace });
  }),

  check("search/form", rules.form, async (space, corpus) => {
    const query = { namespaces: (await corpus.seeded(space)).table, filter: firstGroup.filter };
    const post = async (path: string, form: Query): Promise<unknown> => {
      const headers = { "content-type": "application/x-www-form-urlencoded" };
      return parseJson(
        (await space.expect(200, "POST", path, undefined, { headers, rawBody: encodeQuery(form), touches: [] })).text,
      );
    };
    expectEqual(await post(countPath, query), firstGroup.rows.length, "the count");
    const page = await post(searchPath, {
      ...query,
      fields: "attributes/rank",
      option: "sort(+attributes/rank),size(3)",
    });
    const lowest = rowsBy(({ rank }) => rank).filter(({ group }) => group === 0);
    expectEqual(
      pageOf(page).items,
      lowest.slice(0, 3).map(({ rank }) => ({ attributes: { rank } })),
      "the items",
    );
  }),

  check("search/sort", rules.sort, async (space, corpus) => {
    const { table: namespaces } = await corpus.seeded(space);
    for (const [sort, sorted] of [[undefined, rows] as const, ...sorts]) {
      const { items } = await search(space, { namespaces, option: sort ? `${sort},size(200)` : "size(200)" });
      expectEqual(namesOf(items), namesIn(sorted), `the order for ${sort ?? "no sort"}`);
    }
  }),

  check("search/size", rules.size, async (space, corpus) => {
    const { table: namespaces } = await corpus.seeded(space);
    for (const size of [undefined, 1, 7, 200]) {
      const option = size === undefined ? undefined : `size(${size})`;
      const { items } = await search(space, { namespaces, option });
      expectEqual(items.length, Math.min(size ?? defaultSize, rows.length), `the length for ${option ?? "no size"}`);
    }
  }),

  check("search/cursor", rules.cursor, async (space, corpus) => {
    const { table: namespaces } = await corpus.seeded(space);
    for (const [option, sorted] of [
      ["size(10)", rows] as const,
      ...sorts.map(([sort, all]) => [`${sort},size(7)`, all] as const),
    ])
      expectEqual(namesOf(await walk(space, { namespaces }, option)), namesIn(sorted), `the pages of ${option}`);
    const filtered = await walk(space, { namespaces, filter: firstGroup.filter, fields: "thingId" }, "size(4)");
    expectEqual(namesOf(filtered), namesIn(firstGroup.rows), `the pages of ${firstGroup.filter}`);
    // The order within a tie is open, but a page that ends inside one must lose nothing.
    const tied = await walk(space, { namespaces }, "sort(+attributes/group),size(4)");
    expectEqual(namesOf(tied).sort(), namesIn(rows), "the Things on pages that end inside a tie");
    const groups = tied.map((thing) => valueAt(thing, "attributes/group"));
    expectEqual(groups, groups.toSorted(), "the order of their groups");
  }),

  checksOn(targets.search, "reads")("search/invalid-option", rules.badOption, async (space) => {
    for (const option of [
      "size(0)",
      "size(201)",
      "size(-1)",
      "size(ten)",
      "sort(thingId)",
      "sort(-thingId,attributes/n)",
    ])
      await space.expect(400, "GET", withQuery(searchPath, { namespaces: space.namespace, option }));
  }),

  check("search/invalid-cursor", rules.badOption, async (space, corpus) => {
    const query = { namespaces: (await corpus.seeded(space)).table, filter: firstGroup.filter };
    const cursor = `cursor(${await firstCursor(space, { ...query, option: "sort(+attributes/rank),size(2)" })})`;
    const misuses = [
      { filter: "eq(attributes/group,1)", option: `sort(+attributes/rank),${cursor}` },
      { option: `sort(-attributes/label),${cursor}` },
      { option: `sort(+attributes/rank),limit(0,2),${cursor}` },
    ];
    for (const misuse of misuses) await space.expect(400, "GET", withQuery(searchPath, { ...query, ...misuse }));
  }),
];
