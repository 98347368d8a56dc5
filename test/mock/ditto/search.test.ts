import { beforeAll, expect, test } from "vitest";
import {
  asStream,
  bodyOf,
  type Ditto,
  expectDittoError,
  idsOf,
  type Query,
  startDitto,
  withQuery,
} from "../../support/ditto.js";

let ditto: Ditto;
beforeAll(async () => {
  ditto = await startDitto({ empty: true });
  return () => ditto.mock.stop();
});

const invalidOption = "thing-search:search.option.invalid";
const nameOf = (thingId?: string) => thingId?.split(":")[1];
const ranked = (ranks: Record<string, unknown>) =>
  ditto.newThings(Object.fromEntries(Object.entries(ranks).map(([name, rank]) => [name, { rank }])));
const numbered = (count: number) =>
  ranked(Object.fromEntries(Array.from({ length: count }, (_, n) => [`t${100 + n}`, n % 3])));
const found = async (query: Query) =>
  idsOf((await ditto.search(query)).items)
    .map(nameOf)
    .join(" ");
const streamed = async (query: Query, after?: string) =>
  (await ditto.streamSearch(query, after && `${query.namespaces}:${after}`)).map(({ id }) => nameOf(id)).join(" ");

test("D30: search and count take a filter and namespaces, in the query or in a form", async () => {
  const [a, b] = [await ranked({ x: 1, y: 2 }), await ranked({ z: 3 }), await ranked({ other: 4 })];
  const query = { namespaces: `${a},${b}`, filter: "gt(attributes/rank,1)" };
  const search = { ...query, fields: "attributes", option: "sort(-attributes/rank)" };
  const page = { items: [{ attributes: { rank: 3 } }, { attributes: { rank: 2 } }] };
  const asForm = { "content-type": "application/x-www-form-urlencoded" };
  const post = async (path: string, form: Query) =>
    bodyOf(await ditto.raw.send("POST", path, new URLSearchParams(form).toString(), asForm));
  expect([await ditto.search(search), await post("/search/things", search)]).toEqual([page, page]);
  expect(await ditto.read(withQuery("/search/things/count", query))).toBe(2);
  expect(await post("/search/things/count", query)).toBe(2);
  expect(await ditto.read("/search/things/count")).toBeGreaterThanOrEqual(4);
  expect(await ditto.search({ namespaces: "nobody" })).toEqual({ items: [] });
});

test("D31: later keys break ties, the default is by id, and a plus may be raw", async () => {
  const namespaces = await ranked({ c: 1, a: 1, b: 2 });
  expect(await found({ namespaces })).toBe("a b c");
  expect(await found({ namespaces, option: "sort(-attributes/rank,+thingId)" })).toBe("b a c");
  expect(await found({ namespaces, option: "size(2),sort(+attributes/rank,-thingId)" })).toBe("c a");
  const raw = `/search/things?namespaces=${namespaces}&option=sort(+attributes/rank,+thingId)`;
  expect(idsOf((await ditto.read(raw)).items).map(nameOf)).toEqual(["a", "c", "b"]);
  expect((await (await ditto.stream(raw)).untilEnd()).map(({ id }) => nameOf(id))).toEqual(["a", "c", "b"]);
  expectDittoError(await ditto.get("/search/things?option=sort(thingId)"), 400);
});

test("D30, D32: pages hold 25 by default, and cursors visit each match once though Things come and go", async () => {
  const namespaces = await numbered(30);
  expect(await ditto.search({ namespaces })).toMatchObject({ items: { length: 25 }, cursor: expect.any(String) });
  const sort = "sort(-attributes/rank)";
  const all = await ditto.search({ namespaces, option: `${sort},size(200)` });
  expect(all).toEqual({ items: expect.objectContaining({ length: 30 }) });

  const pages = [await ditto.search({ namespaces, option: `${sort},size(10)` })];
  while (pages.at(-1).cursor) {
    await ditto.delete(`/things/${pages.at(-1).items.at(-1).thingId}`);
    pages.push(await ditto.search({ namespaces, option: `${sort},size(10),cursor(${pages.at(-1).cursor})` }));
  }
  expect([pages.length, pages.flatMap(({ items }) => items)]).toEqual([3, all.items]);
});

test("D32: a size out of range, or a cursor with another query, is refused", async () => {
  const query = { namespaces: await ranked({ x: 1, y: 2, z: 3 }), filter: "exists(attributes/rank)" };
  const { cursor } = await ditto.search({ ...query, option: "size(1)" });
  expect(await found({ ...query, option: `cursor(${cursor})` })).toBe("y z");
  expect(await ditto.search({ ...query, option: "limit(1,1)" })).toMatchObject({
    items: [{ attributes: { rank: 2 } }],
    nextPageOffset: 2,
  });
  for (const change of [
    { option: "size(0)" },
    { option: "size(201)" },
    { option: "cursor(madeUp)" },
    { option: `cursor(${cursor}),sort(-thingId)` },
    { option: `cursor(${cursor}),limit(0,1)` },
    { option: `cursor(${cursor})`, filter: "exists(thingId)" },
  ])
    expectDittoError(await ditto.get(withQuery("/search/things", { ...query, ...change })), 400, invalidOption);
});

test("D33: numbers and strings each have their order, and missing values come first", async () => {
  const option = "sort(+attributes/rank)";
  expect(await found({ namespaces: await ranked({ a: 10, b: 9, c: -1.5, d: undefined }), option })).toBe("d c b a");
  expect(await found({ namespaces: await ranked({ a: "ba", b: "ab", c: "aa" }), option })).toBe("c b a");
});

test("D34: each match is a data line and an id line, whatever fields selects, and then the stream closes", async () => {
  const namespaces = await ranked({ x: 1, y: 2 });
  const { headers, body } = await ditto.get(
    withQuery("/search/things", { namespaces, fields: "attributes" }),
    asStream,
  );
  expect(headers["content-type"]).toMatch(/^text\/event-stream/);
  expect(body).toBe(
    `data:{"attributes":{"rank":1}}\nid:${namespaces}:x\n\ndata:{"attributes":{"rank":2}}\nid:${namespaces}:y\n\n`,
  );
  expect(await ditto.streamSearch({ namespaces: "nobody" })).toEqual([]);
});

test("D35: the stream filters and sorts, ignores size, and refuses paging and a second sort", async () => {
  expect(await ditto.streamSearch({ namespaces: await numbered(30), option: "size(2)" })).toHaveLength(30);
  const namespaces = await ranked({ d: 1, c: 2, b: 2, a: 0 });
  expect(await streamed({ namespaces, filter: "gt(attributes/rank,0)", option: "sort(-attributes/rank)" })).toBe(
    "b c d",
  );
  const { cursor } = await ditto.search({ namespaces, option: "size(1)" });
  for (const option of ["limit(0,1)", `cursor(${cursor})`, "sort(+thingId),sort(-_modified)"])
    expectDittoError(
      await ditto.get(withQuery("/search/things", { namespaces, option }), asStream),
      400,
      invalidOption,
    );
});

test("D35: sort(-_modified) gives the newest first", async () => {
  const namespaces = await ranked({ a: 1, b: 1, c: 1, d: 1 });
  await ditto.put(`/things/${namespaces}:a/attributes/rank`, 2);
  const events = await ditto.streamSearch({ namespaces, option: "sort(-_modified)", fields: "_modified" });
  const times = events.map(({ data }) => Date.parse(data._modified));
  expect([nameOf(events[0]!.id), times]).toEqual(["a", times.toSorted((a, b) => b - a)]);
});

test("D36: Last-Event-ID goes on strictly after that Thing, also among ties", async () => {
  const namespaces = await ranked({ a: 1, b: 2, c: 2, d: 3 });
  expect(await streamed({ namespaces }, "b")).toBe("c d");
  expect(await streamed({ namespaces }, "d")).toBe("");
  expect(await streamed({ namespaces, option: "sort(-attributes/rank)" }, "b")).toBe("c a");
});

test("D37: a search resumes from the Thing's current sort values, whether or not it matches", async () => {
  const namespaces = await ranked({ x: 1, y: 2, z: 3 });
  const query = { namespaces, option: "sort(+attributes/rank)" };
  expect(await streamed(query, "x")).toBe("y z");
  expect(await streamed({ ...query, filter: "ne(attributes/rank,2)" }, "y")).toBe("z");
  await ditto.put(`/things/${namespaces}:x/attributes/rank`, 9);
  expect(await streamed(query, "x")).toBe("");
  await ditto.delete(`/things/${namespaces}:z/attributes/rank`);
  expect(await streamed(query, "z")).toBe("y x");
});

test("D38: resuming after a Thing that is gone gives one event with the error, and no id", async () => {
  const namespaces = await ranked({ x: 1, y: 2 });
  await ditto.delete(`/things/${namespaces}:x`);
  expect(await ditto.streamSearch({ namespaces }, `${namespaces}:x`)).toEqual([
    { event: "message", id: undefined, data: expect.objectContaining({ status: 404, error: "things:thing.notfound" }) },
  ]);
});

test("D2, D35: a fixture's times are shown in UTC, and sort and compare as times", async () => {
  const times = ["2020-01-01T02:00:00+02:00", "2020-01-01T01:00:00Z", "2020-01-01T01:00:00.5Z"];
  await ditto.mock.add({ "/things": times.map((_modified, index) => ({ thingId: `times:t${index}`, _modified })) });
  const query = { namespaces: "times", option: "sort(-_modified)", fields: "_modified" };
  const timesOf = async (more: Query) =>
    (await ditto.read(withQuery("/search/things", { ...query, ...more }))).items.map(({ _modified }: any) => _modified);
  expect(await timesOf({})).toEqual([times[2], times[1], "2020-01-01T00:00:00Z"]);
  expect(await timesOf({ filter: `ge(_modified,"${times[1]}")` })).toEqual([times[2], times[1]]);
});

test("D12, D35: Accept is read by HTTP's rules, and a stream takes any size", async () => {
  const typeFor = async (accept: string, option = "size(1)") =>
    (await ditto.get(withQuery("/search/things", { namespaces: "none", option }), { accept })).headers["content-type"];
  expect(await typeFor("text/event-stream;q=0, application/json")).toContain("application/json");
  expect(await typeFor("application/json;q=0.1, TEXT/EVENT-STREAM;q=0.5", "size(500)")).toBe("text/event-stream");
});

test("D6: an empty list of ids names no Thing", async () => {
  await numbered(1);
  expect(await ditto.read("/things?ids=")).toEqual([]);
});
