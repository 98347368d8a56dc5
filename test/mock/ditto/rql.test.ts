import { beforeAll, expect, test } from "vitest";
import { asStream, type Ditto, expectDittoError, idsOf, startDitto, withQuery } from "../../support/ditto.js";

let ditto: Ditto;
beforeAll(async () => {
  ditto = await startDitto({ empty: true });
  return () => ditto.mock.stop();
});

const values = {
  five: 5,
  ten: 10,
  minus: -1.5,
  zero: 0,
  digit: "5",
  word: "Dock",
  quoted: 'a"b\\c\né.*',
  yes: true,
  no: false,
  nil: null,
  blank: "",
  list: [1, 7, "x"],
  rows: [{ k: 1 }, { k: 2 }],
  noItems: [],
  noMembers: {},
  absent: undefined,
};
const allBut = (...names: string[]) => Object.keys(values).filter((name) => !names.includes(name));

/** The names in `values` whose Thing, with that value as attribute `v`, passes a filter in search and as a change. */
async function matchesOf(filter: string) {
  const next = await ditto.follow({ namespaces: "rql", filter: `or(${filter},eq(thingId,"rql:last"))` });
  await Promise.all(Object.entries(values).map(([name, v]) => ditto.put(`/things/rql:${name}`, { attributes: { v } })));
  await ditto.put("/things/rql:last", {});
  const changed = [];
  for (let change = await next(); change.thingId !== "rql:last"; change = await next()) changed.push(change);
  const { items } = await ditto.search({ namespaces: "rql", filter });
  const namesOf = (things: object[]) => Object.keys(values).filter((name) => idsOf(things).includes(`rql:${name}`));
  return { search: namesOf(items), changes: namesOf(changed) };
}

test.for<[string, string, string[]]>([
  ["D23", "eq(attributes/v,-1.5)", ["minus"]],
  ["D23", "eq(attributes/v,+10.0)", ["ten"]],
  ["D23", "eq(attributes/v,'Dock')", ["word"]],
  ["D23", 'eq(attributes/v,"a\\"b\\\\c\\n\\u00e9.*")', ["quoted"]],
  ["D23", "in(attributes/v,true,false,10)", ["ten", "yes", "no"]],
  ["D23", 'and(in(thingId,"rql:five","rql:ten","rql:zero"),gt(attributes/v,0),le(attributes/v,5))', ["five"]],
  ["D23", 'and(in(thingId,"rql:five","rql:ten","rql:zero"),ge(attributes/v,5),lt(attributes/v,10))', ["five"]],
  ["D23", "or(eq(attributes/v,10 ), not(exists(attributes/v)))", ["ten", "absent"]],
  ["D24", 'eq(/attributes/v,"Dock")', ["word"]],
  ["D26", 'like(attributes/v,"D?c*")', ["word"]],
  ["D26", 'or(like(attributes/v,"oc"),like(attributes/v,"dock"),like(attributes/v,"Dock?"))', []],
  ["D26", 'like(attributes/v,"a*.*")', ["quoted"]],
  ["D26", 'ilike(attributes/v,"dO*")', ["word"]],
  ["D26", "exists(attributes/v)", allBut("absent")],
  ["D26", "eq(attributes/v,null)", ["nil"]],
  ["D26", "empty(attributes/v)", ["nil", "blank", "noItems", "noMembers", "absent"]],
  ["D27", 'and(eq(attributes/v,7),eq(attributes/v,"x"))', ["list"]],
  ["D27", "eq(attributes/v/k,2)", ["rows"]],
  ["D27", 'in(attributes/v,"{}","[object Object]")', []],
  ["D27", "and(exists(attributes/v),ne(attributes/v,7))", allBut("list", "absent")],
  ["D28", 'and(eq(thingId,"rql:absent"),or(lt(attributes/v,1),ge(attributes/v,1),like(attributes/v,"*")))', []],
])("%s: %s means the same in search and on the change stream", async ([, filter, names]) => {
  expect(await matchesOf(filter)).toEqual({ search: names, changes: names });
});

test("D28: ne holds for an absent property on the change stream, but not in search", async () => {
  expect(await matchesOf("ne(attributes/v,10)")).toEqual({ search: allBut("ten", "absent"), changes: allBut("ten") });
});

test.for<[string, string[], string[]]>([
  ['eq(attributes/v,"5")', ["digit"], ["five", "digit"]],
  ["eq(attributes/v,5)", ["five"], ["five", "digit"]],
  ['eq(attributes/v,"true")', [], ["yes"]],
  ['and(in(thingId,"rql:five","rql:ten"),gt(attributes/v,"9"))', [], ["ten"]],
  ['and(eq(thingId,"rql:word"),gt(attributes/v,9))', [], ["word"]],
])("D29: %s coerces on the change stream alone", async ([filter, search, changes]) => {
  expect(await matchesOf(filter)).toEqual({ search, changes });
});

test("D23, D24: every root can be searched, and time:now is a value", async () => {
  const features = { f: { definition: ["a:f:1"], properties: { p: "a&b=c+d" }, desiredProperties: { p: 2 } } };
  const { thingId } = await ditto.newThing({ policyId: "a:policy", definition: "a:model:1", features });
  const namespaces = thingId.split(":")[0]!;
  for (const filter of [
    `  eq(thingId,"${thingId}")`,
    'eq(policyId,"a:policy")',
    'eq(definition,"a:model:1")',
    `eq(_namespace,"${namespaces}")`,
    "eq(_revision,1)",
    'and(gt(_created,"2020-01-01T00:00:00Z"),le(_modified,time:now))',
    "not(exists(_metadata/attributes))",
    'eq(features/f/properties/p,"a&b=c+d")',
    "eq(features/f/desiredProperties/p,2)",
    'eq(features/f/definition,"a:f:1")',
    "exists(features/f)",
  ]) {
    expect(idsOf((await ditto.search({ namespaces, filter })).items), filter).toEqual([thingId]);
    expect((await ditto.search({ namespaces, filter: `not(${filter.trim()})` })).items, filter).toEqual([]);
  }
});

test.for([
  "EQ(thingId,1)",
  "and()",
  "in(thingId)",
  "not(exists(thingId),exists(thingId))",
  "eq(thingId,1e3)",
  "eq(thingId,01)",
  "eq(thingId,text)",
  'eq(thingId,"open)',
  'eq(thingId,"\\q")',
  "eq(thingId, 1)",
  "eq(thingId,1)x",
  "eq(colour,1)",
])("D23, D24: %s is refused everywhere", async (filter) => {
  expectDittoError(await ditto.get(withQuery("/things", { filter }), asStream), 400, "rql.expression.invalid");
  for (const path of ["/search/things", "/search/things/count"])
    expectDittoError(await ditto.get(withQuery(path, { filter })), 400, "rql.expression.invalid");
});

test("D25: search does not take the placeholders of change filters", async () => {
  expectDittoError(await ditto.get(withQuery("/search/things", { filter: 'eq(topic:action,"created")' })), 400);
});
