import { beforeAll, expect, test } from "vitest";
import { bodyOf, type Ditto, expectDittoError, fan, idsOf, startDitto } from "../../support/ditto.js";

let ditto: Ditto;
beforeAll(async () => {
  ditto = await startDitto({ empty: true });
  return () => ditto.mock.stop();
});

const everything = { READ: true, WRITE: true, ADMINISTRATE: true };

test.for([":bare", "a.b-c_1:x", "a:b:c", "a:with space", "a:50%+1,2", "a:Ω", `a:${"n".repeat(254)}`, "a:X", "a:x"])(
  "D1: %s is an id",
  async (thingId) => {
    const path = `/things/${encodeURIComponent(thingId)}`;
    const { headers } = await ditto.put(path, {});
    expect((await ditto.read(path)).thingId).toBe(thingId);
    expect((await (await fetch(new URL(headers.location!, ditto.url))).json()) as object).toMatchObject({ thingId });
  },
);

test.for([
  "plain",
  "a:",
  "1a:x",
  "a..b:x",
  "a.:x",
  "a.1:x",
  "_a:x",
  "a:x/y",
  "a:\u0007",
  "a:é",
  `a:${"n".repeat(255)}`,
])("D1: %j is no id", async (thingId) => {
  const path = `/things/${encodeURIComponent(thingId)}`;
  expectDittoError(await ditto.put(path, {}), 400, "things:id.invalid");
  expectDittoError(await ditto.put(path, { thingId }), 400, "things:id.invalid");
  expectDittoError(await ditto.get(`${path}/attributes`), 400, "things:id.invalid");
});

test("D2: a Thing reads back as written, and its special fields appear only when selected", async () => {
  const features = { f: { definition: ["a:f:1"], properties: { p: 1 }, desiredProperties: { p: 2 } }, bare: {} };
  const thing = { policyId: "a:policy", definition: "a:model:1", attributes: { a: [1, null] }, features };
  const { thingId, path } = await ditto.newThing(thing);
  expect(await ditto.read(path)).toEqual({ thingId, ...thing });
  const time = expect.stringMatching(/^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z$/);
  const special = await ditto.read(`${path}?fields=_revision,_created,_modified,_namespace`);
  expect(special).toEqual({ _revision: 1, _created: time, _modified: time, _namespace: thingId.split(":")[0] });
  await ditto.put(path, thing);
  expect(await ditto.read(`${path}?fields=_created`)).toEqual({ _created: special._created });
});

test("D3: API 1 has acl in place of policyId and definition, and no PATCH", async () => {
  const { thingId, path } = await ditto.newThing({ definition: "a:model:1", ...fan });
  await ditto.v1.put(`${path}/acl`, { ann: everything });
  expect(await ditto.v1.read(path)).toEqual({ thingId, acl: { ann: everything }, ...fan });
  expect(await ditto.read(path)).toEqual({ thingId, policyId: thingId, definition: "a:model:1", ...fan });

  const reader = { READ: true, WRITE: false, ADMINISTRATE: false };
  expect(bodyOf(await ditto.v1.put(`${path}/acl/bob`, reader), 201)).toEqual(reader);
  expect(await ditto.v1.read(`${path}/acl/bob`)).toEqual(reader);
  bodyOf(await ditto.v1.delete(`${path}/acl/bob`), 204);
  expect(await ditto.v1.read(`${path}/acl`)).toEqual({ ann: everything });

  for (const answer of [
    await ditto.v1.patch(path, { attributes: { site: "yard" } }),
    await ditto.v1.get(`${path}/policyId`),
    await ditto.get(`${path}/acl`),
  ])
    expect([404, 405]).toContain(answer.body.status);
  expect(await ditto.read(`${path}/attributes/site`)).toBe("dock");
});

test("D4: POST makes up a UUID name, in the namespace given", async () => {
  const created = await ditto.post("/things?namespace=made.up", fan);
  const { thingId } = bodyOf(created, 201);
  expect(thingId).toMatch(/^made\.up:[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/);
  expect(created.body).toEqual({ thingId, policyId: thingId, ...fan });
  expect(decodeURIComponent(created.headers.location!)).toContain(`/api/2/things/${thingId}`);
  expect(bodyOf(await ditto.post("/things"), 201).thingId).toMatch(/:[0-9a-f-]{36}$/);
  expectDittoError(await ditto.post("/things?namespace=1st", {}), 400);
  expectDittoError(await ditto.post("/things", { thingId: "a:chosen" }), 400, "things:id.notsettable");
});

test("D4: PUT replaces all but the policyId, and cannot change the id", async () => {
  const { thingId, path } = await ditto.newThing({ policyId: "a:policy", definition: "a:model:1", ...fan });
  bodyOf(await ditto.put(path, { thingId, attributes: { a: 1 } }), 204);
  expectDittoError(await ditto.put(path, { thingId: "a:other" }), 400, "things:id.notsettable");
  expectDittoError(await ditto.patch(path, { thingId: "a:other" }), 400);
  expect(await ditto.read(path)).toEqual({ thingId, policyId: "a:policy", attributes: { a: 1 } });
});

test("D3, D4: PUT through API 1 keeps the top-level fields that it omits", async () => {
  const { path } = await ditto.newThing(fan);
  bodyOf(await ditto.v1.put(path, { attributes: { a: 1 } }), 204);
  expect(await ditto.read(`${path}?fields=attributes,features`)).toEqual({ ...fan, attributes: { a: 1 } });
});

test.for([
  ["/definition", "a:model:1", "a:model:2", "a:model:2"],
  ["/attributes", { a: 1 }, { b: 2 }, { a: 1, b: 2 }],
  ["/attributes/a/b/c", "text", false, false],
  ["/features", { f: {} }, { g: {} }, { f: {}, g: {} }],
  ["/features/f", { properties: { a: 1 } }, { definition: ["a:f:1"] }, { properties: { a: 1 }, definition: ["a:f:1"] }],
  ["/features/f/definition", ["a:f:1"], ["a:f:2"], ["a:f:2"]],
  ["/features/f/properties", { a: 1 }, { b: 2 }, { a: 1, b: 2 }],
  ["/features/f/properties/a/b", 0, [1, { a: 2 }], [1, { a: 2 }]],
  ["/features/f/desiredProperties", { a: 1 }, { b: 2 }, { a: 1, b: 2 }],
  ["/features/f/desiredProperties/a/b", { a: 1 }, { b: "" }, { a: 1, b: "" }],
] as const)("D5, D6: %s is created, replaced, patched and deleted", async ([part, first, second, merged]) => {
  const thing = await ditto.newThing(part.startsWith("/features/f/") ? { features: { f: {} } } : {});
  const path = thing.path + part;
  expectDittoError(await ditto.get(path), 404);
  const created = await ditto.put(path, first);
  expect(bodyOf(created, 201)).toEqual(first);
  expect(decodeURIComponent(new URL(created.headers.location!, ditto.url).pathname)).toBe(`/api/2${path}`);
  const nested = part.split("/").slice(1);
  expect(await ditto.read(thing.path)).toHaveProperty(nested, first);
  expect(bodyOf(await ditto.patch(path, second), 204)).toBe("");
  expect(await ditto.read(path)).toEqual(merged);
  expect(bodyOf(await ditto.put(path, second), 204)).toBe("");
  expect(await ditto.read(path)).toEqual(second);
  expect(bodyOf(await ditto.delete(path), 204)).toBe("");
  expectDittoError(await ditto.get(path), 404);
  expectDittoError(await ditto.delete(path), 404);
});

test("D5: the policyId can be changed but not deleted, and a property needs its feature", async () => {
  const { path } = await ditto.newThing();
  bodyOf(await ditto.put(`${path}/policyId`, "a:one"), 204);
  bodyOf(await ditto.patch(`${path}/policyId`, "a:two"), 204);
  expect([404, 405]).toContain((await ditto.delete(`${path}/policyId`)).body.status);
  expect(await ditto.read(`${path}/policyId`)).toBe("a:two");
  expectDittoError(await ditto.put(`${path}/features/f/properties/p`, 1), 404, "things:feature.notfound");
});

test("D6: PATCH creates an absent Thing, ids lists those that exist, and DELETE removes one", async () => {
  const namespace = await ditto.newThings({ y: {}, z: {} });
  const [x, y] = [`${namespace}:x`, `${namespace}:y`];
  const created = await ditto.patch(`/things/${x}`, { attributes: { a: 1, b: null } });
  expect(bodyOf(created, 201)).toEqual({ thingId: x, policyId: x, attributes: { a: 1 } });
  expect(created.headers.location).toBeDefined();
  expect(idsOf(await ditto.read(`/things?ids=${x},${namespace}:absent,${y}`))).toEqual([x, y]);
  bodyOf(await ditto.delete(`/things/${x}`), 204);
  expect(await ditto.read(`/things?ids=${x},${y}&fields=thingId`)).toEqual([{ thingId: y }]);
});

test("D7: PATCH needs its media type, and there null deletes what PUT would store", async () => {
  const { path } = await ditto.newThing(fan);
  expectDittoError(await ditto.send("PATCH", path, { attributes: { a: 1 } }), 415);
  expect(bodyOf(await ditto.put(`${path}/attributes/kept`, null), 201)).toBeNull();
  expect(await ditto.read(`${path}/attributes/kept`)).toBeNull();
  bodyOf(await ditto.patch(path, { attributes: { site: null, size: { w: null, d: [null] } }, features: null }), 204);
  expect(await ditto.read(`${path}?fields=attributes,features`)).toEqual({
    attributes: { kept: null, size: { h: 40, d: [null] } },
  });
  bodyOf(await ditto.patch(`${path}/attributes/size`, null), 204);
  expect(await ditto.read(`${path}/attributes`)).toEqual({ kept: null });
});

test("D7: a regex key deletes the keys that match before the rest is merged", async () => {
  const { path } = await ditto.newThing({ attributes: { "2025-01": { a: 1 }, "2025-02": 2, "2026-01": 3 } });
  bodyOf(await ditto.patch(`${path}/attributes`, { "2025-01": { b: 1 }, "{{ ~2025-.*~ }}": null }), 204);
  expect(await ditto.read(`${path}/attributes`)).toEqual({ "2025-01": { b: 1 }, "2026-01": 3 });
});

test("D8: each write raises the revision, and a part's ETag follows its value", async () => {
  const { path } = await ditto.newThing(fan);
  const etagOf = async (part = "") => (await ditto.get(path + part)).headers.etag;
  const before = await etagOf("/attributes");
  expect([await etagOf(), before]).toEqual(['"rev:1"', expect.stringMatching(/^"hash:.+"$/)]);
  expect((await ditto.put(path, fan)).headers.etag).toBe('"rev:2"');
  await ditto.put(`${path}/attributes/site`, "dock");
  await ditto.patch(path, {});
  expect([await etagOf(), await etagOf("/attributes")]).toEqual(['"rev:4"', before]);
  await ditto.delete(`${path}/attributes/site`);
  expect(await etagOf("/attributes")).not.toBe(before);
  expect(await ditto.read(`${path}?fields=_revision`)).toEqual({ _revision: 5 });
});

test.for(["", "/attributes/size"])("D8: conditional requests on a Thing%s", async (part) => {
  const thing = await ditto.newThing(fan);
  const path = thing.path + part;
  const etag = (await ditto.get(path)).headers.etag!;
  for (const tags of [etag, "*", `"other", ${etag}`]) {
    expect(await ditto.get(path, { "if-none-match": tags })).toMatchObject({ status: 304, body: "" });
    expectDittoError(await ditto.put(path, {}, { "if-none-match": tags }), 412, "things:precondition.failed");
    bodyOf(await ditto.get(path, { "if-match": tags }));
  }
  const stale = { "if-match": '"rev:9"' };
  for (const answer of [
    await ditto.get(path, stale),
    await ditto.put(path, {}, stale),
    await ditto.patch(path, {}, stale),
    await ditto.delete(path, stale),
  ])
    expectDittoError(answer, 412, "things:precondition.failed");
  bodyOf(await ditto.delete(path, { "if-match": etag }), 204);
  expectDittoError(await ditto.put(path, {}, { "if-match": "*" }), 412, "things:precondition.failed");
  bodyOf(await ditto.put(path, {}, { "if-none-match": "*" }), 201);
});

test("D8: of concurrent writes on one ETag only one wins, and unconditional ones all count", async () => {
  const { path } = await ditto.newThing();
  const five = [1, 2, 3, 4, 5];
  const answers = await Promise.all(five.map(() => ditto.put(path, {}, { "if-match": '"rev:1"' })));
  expect(answers.map(({ status }) => status).sort()).toEqual([204, 412, 412, 412, 412]);
  await Promise.all(five.map((n) => ditto.put(`${path}/attributes/a${n}`, n)));
  const { _revision, attributes } = await ditto.read(`${path}?fields=_revision,attributes`);
  expect([_revision, Object.values(attributes).sort()]).toEqual([7, five]);
});

test.for([
  ["/attributes", {}, "attributes"],
  ["/attributes/a/b", fan, "attribute"],
  ["/attributes/site/below", fan, "attribute"],
  ["/features", {}, "features"],
  ["/features/f", fan, "feature"],
  ["/features/f/properties/p", fan, "feature"],
  ["/features/f/properties", { features: { f: {} } }, "feature.properties"],
  ["/features/fan/properties/p", fan, "feature.property"],
] as const)("D9: an absent %s has its own code", async ([part, thing, code]) => {
  const { path } = await ditto.newThing(thing);
  expectDittoError(await ditto.get(path + part), 404, `things:${code}.notfound`);
  expectDittoError(await ditto.get(`/things/no:such${part}`), 404, "things:thing.notfound");
});

test("D9: a body that is not JSON or has the wrong shape changes nothing", async () => {
  const { path } = await ditto.newThing(fan);
  expectDittoError(await ditto.raw.put(path, '{"attributes":'), 400, "json.invalid");
  expectDittoError(await ditto.raw.put(`${path}/attributes/site`, "unquoted"), 400, "json.invalid");
  for (const answer of [
    await ditto.put(path, []),
    await ditto.put(`${path}/attributes`, 5),
    await ditto.put(`${path}/attributes/site`),
    await ditto.put(`${path}/features/fan`, { properties: [] }),
    await ditto.patch(path, { features: { fan: 5 } }),
    await ditto.patch(`${path}/attributes`, "text"),
    await ditto.patch(`${path}/features/fan/definition`, { a: 1 }),
    await ditto.patch(`${path}/definition`, 5),
  ])
    expectDittoError(answer, 400);
  expect(await ditto.read(`${path}?fields=_revision,attributes,features`)).toEqual({ _revision: 1, ...fan });
});

test("D10: fields keeps the nesting, groups with parentheses and omits what is absent", async () => {
  const { thingId, path } = await ditto.newThing(fan);
  expect(await ditto.read(`${path}?fields=thingId,attributes(site,size/w,absent),features/absent`)).toEqual({
    thingId,
    attributes: { site: "dock", size: { w: 60 } },
  });
  expect(await ditto.read(`${path}?fields=attributes/size/w,attributes`)).toEqual({ attributes: fan.attributes });
  expect(await ditto.read(`${path}/attributes?fields=size(h)`)).toEqual({ size: { h: 40 } });
  expect(await ditto.read(`${path}/features/fan?fields=properties/rpm`)).toEqual({ properties: { rpm: 850 } });
  for (const fields of ["", "attributes(site", "attributes)", "attributes()"])
    expectDittoError(await ditto.get(`${path}?fields=${fields}`), 400, "json.fieldselector.invalid");
});

test("D11: a star spans all features", async () => {
  const features = { a: { properties: { rpm: 1, x: 0 } }, b: { properties: { rpm: 2 } }, c: { properties: { x: 0 } } };
  const { path } = await ditto.newThing({ features });
  expect(await ditto.read(`${path}?fields=features/*/properties/rpm`)).toEqual({
    features: { a: { properties: { rpm: 1 } }, b: { properties: { rpm: 2 } } },
  });
});
