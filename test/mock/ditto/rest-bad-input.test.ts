import { beforeAll, expect, test } from "vitest";
import { asStream, bodyOf, type Ditto, expectDittoError, idsOf, startDitto, withQuery } from "../../support/ditto.js";

let ditto: Ditto;
beforeAll(async () => {
  ditto = await startDitto({ empty: true });
  return () => ditto.mock.stop();
});

const nest = (open: string, inner: string, close: string, depth: number) =>
  open.repeat(depth) + inner + close.repeat(depth);

test.for([
  ["/things", "filter", "eq(attributes/a", "rql.expression.invalid"],
  ["/things", "fields", "attributes(a", "json.fieldselector.invalid"],
  ["/things", "extraFields", "attributes(a", "json.fieldselector.invalid"],
  ["/things", "ids", "a:x,plain", "things:id.invalid"],
  ["/search/things", "filter", "eq(attributes/a", "rql.expression.invalid"],
  ["/search/things", "fields", "attributes(a", "json.fieldselector.invalid"],
  ["/search/things", "option", "shuffle()", undefined],
  ["/things", "filter", nest("not(", "exists(thingId)", ")", 1000), "rql.expression.invalid"],
  ["/search/things", "filter", nest("and(", "exists(thingId)", ")", 1000), "rql.expression.invalid"],
  ["/search/things", "fields", nest("a(", "b", ")", 1000), "json.fieldselector.invalid"],
] as const)(
  "a stream of %s with a bad %s gets an error in place of its start (%#)",
  async ([path, name, value, code]) => {
    expectDittoError(await ditto.get(withQuery(path, { [name]: value }), asStream), 400, code);
  },
);

test("a Thing cannot be nested without end, by a body, a pointer or both", async () => {
  const { path } = await ditto.newThing();
  const asPatch = { "content-type": "application/merge-patch+json" };
  for (const body of [nest('{"a":', "1", "}", 10_000), nest("[", "1", "]", 10_000)]) {
    expectDittoError(await ditto.raw.put(`${path}/attributes/a`, body), 400);
    expectDittoError(await ditto.raw.send("PATCH", `${path}/attributes/a`, body, asPatch), 400);
  }
  expectDittoError(await ditto.put(`${path}/attributes${"/a".repeat(3000)}`, 1), 400);
  expect(await ditto.read(`${path}?fields=_revision`)).toEqual({ _revision: 1 });
  bodyOf(await ditto.raw.put(`${path}/attributes/a`, nest('{"a":', "1", "}", 20)), 201);
});

// A backtracking matcher would need years for each of these, so the test's own time limit catches one.
test("D26: a like with many stars is answered, in search and on the change stream", async () => {
  const namespaces = await ditto.newThings({ x: { text: "a".repeat(5000) } });
  for (const name of ["like", "ilike"]) {
    const filter = `${name}(attributes/text,"${"*a".repeat(40)}*b")`;
    expect((await ditto.search({ namespaces, filter })).items).toEqual([]);
    const next = await ditto.follow({ namespaces, filter });
    await ditto.put(`/things/${namespaces}:x/attributes/text`, `${"a".repeat(5000)}b`);
    await ditto.put(`/things/${namespaces}:x/attributes/text`, "a".repeat(5000));
    expect((await next()).attributes.text).toMatch(/b$/);
  }
});

test("D7: a patch's regex cannot backtrack, and an invalid one changes nothing", async () => {
  const kept = `${"a".repeat(80)}!`;
  const { path } = await ditto.newThing({ attributes: { [kept]: 1, aaa: 2 } });
  bodyOf(await ditto.patch(`${path}/attributes`, { "{{ ~(a+)+$~ }}": null }), 204);
  expectDittoError(await ditto.patch(`${path}/attributes`, { b: 1, "{{ ~(a~ }}": null }), 400);
  expect(await ditto.read(`${path}/attributes`)).toEqual({ [kept]: 1 });
});

test("D7, D26: patterns that are cheap alone cannot add up to a stall", async () => {
  const keyed = (keyOf: (n: number) => string, value: unknown) =>
    Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [keyOf(n), value]));
  const { path } = await ditto.newThing({ attributes: keyed((n) => `key${n}`, 1) });
  expectDittoError(
    await ditto.patch(
      `${path}/attributes`,
      keyed((n) => `{{ ~.*x${n}~ }}`, null),
    ),
    400,
  );
  bodyOf(await ditto.patch(`${path}/attributes`, { "{{ ~key[1-9].*~ }}": null }), 204);
  expect(await ditto.read(`${path}?fields=_revision,attributes`)).toEqual({ _revision: 2, attributes: { key0: 1 } });

  const count = (...patterns: string[]) =>
    ditto.get(
      withQuery("/search/things/count", { filter: `or(${patterns.map((each) => `like(thingId,"${each}")`).join()})` }),
    );
  const run = `*${"?".repeat(200)}*`;
  bodyOf(await count(run));
  expectDittoError(await count(run, run), 400, "rql.expression.invalid");
  expectDittoError(await count(`*${"a".repeat(300)}*`), 400, "rql.expression.invalid");
  expectDittoError(await count(...Array<string>(101).fill("*a*")), 400, "rql.expression.invalid");
});

test.for(["__proto__", "constructor", "toString"])("%s is an ordinary key everywhere", async (key) => {
  const { thingId, path } = await ditto.newThing({ attributes: {}, features: {} });
  const namespaces = thingId.split(":")[0]!;
  const found = async (filter: string) => idsOf((await ditto.search({ namespaces, filter })).items);
  // As text, since matchers and object literals treat some of these keys specially.
  const expectJson = (actual: unknown, expected: unknown) =>
    expect(JSON.stringify(actual)).toBe(JSON.stringify(expected));

  expectDittoError(await ditto.get(`${path}/attributes/${key}`), 404, "things:attribute.notfound");
  expectDittoError(await ditto.get(`${path}/features/${key}`), 404, "things:feature.notfound");
  expectJson(await ditto.read(`${path}?fields=attributes/${key}`), {});
  expect(await found(`exists(attributes/${key})`)).toEqual([]);

  const selected = `attributes/${key}`;
  const next = await ditto.follow({
    namespaces,
    fields: selected,
    extraFields: selected,
    filter: `exists(${selected})`,
  });
  bodyOf(await ditto.put(`${path}/attributes/${key}/polluted`, 1), 201);
  expectJson(await next(), { attributes: { [key]: { polluted: 1 } } });
  bodyOf(await ditto.patch(path, { attributes: { [key]: { [key]: 2 } } }), 204);
  expect(Object.entries((await next()).attributes[key]).sort()).toEqual(
    [
      [key, 2],
      ["polluted", 1],
    ].sort(),
  );
  expectJson(await ditto.read(`${path}?fields=${selected}/${key}`), { attributes: { [key]: { [key]: 2 } } });
  expect(await found(`eq(${selected}/polluted,1)`)).toEqual([thingId]);
  const [match] = await ditto.streamSearch({
    namespaces,
    fields: `${selected}/polluted`,
    option: `sort(+${selected})`,
  });
  expectJson(match!.data, { attributes: { [key]: { polluted: 1 } } });

  const features = { [key]: { properties: { [key]: { polluted: 3 } } } };
  bodyOf(await ditto.put(path, { features }), 204);
  expectJson(await ditto.read(`${path}?fields=features/*/properties`), { features });
  bodyOf(await ditto.delete(`${path}/features/${key}`), 204);
  expectJson(await ditto.read(`${path}/features`), {});
  expect(["polluted" in {}, "polluted" in Object, "polluted" in Object.prototype.toString]).toEqual([
    false,
    false,
    false,
  ]);
});
