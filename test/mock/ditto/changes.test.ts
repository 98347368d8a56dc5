import { beforeAll, expect, test } from "vitest";
import { asStream, type Ditto, expectDittoError, fan, startDitto } from "../../support/ditto.js";

let ditto: Ditto;
beforeAll(async () => {
  ditto = await startDitto({ empty: true });
  return () => ditto.mock.stop();
});

const rpm = "/features/fan/properties/rpm";
const rpmOf = (value: unknown) => ({ features: { fan: { properties: { rpm: value } } } });

/** A new Thing, and a stream of its changes alone. A test shows that a write was silent by the next one arriving first. */
async function followFan(query = {}) {
  const thing = await ditto.newThing(fan);
  return { ...thing, next: await ditto.follow({ ids: thing.thingId, ...query }) };
}

test("D12: only an Accept that names it selects the stream, which by default has every Thing", async () => {
  const stream = await ditto.stream("/things");
  expect([stream.status, stream.headers["content-type"]]).toEqual([200, expect.stringMatching(/^text\/event-stream/)]);
  const next = await ditto.follow({});
  const { thingId } = await ditto.newThing();
  expect(await next()).toMatchObject({ thingId });
  expect((await ditto.get(`/things?ids=${thingId}`, { accept: "*/*" })).body).toMatchObject([{ thingId }]);
});

test("D13: a change is one compact data line, with no snapshot or replay before it", async () => {
  const { thingId, path } = await ditto.newThing(fan);
  const headers = { ...asStream, "last-event-id": thingId };
  const response = await ditto.raw.open("GET", `/things?ids=${thingId}`, undefined, headers);
  await ditto.put(`${path}/attributes/note`, "two\nlines");
  let text = "";
  for await (const chunk of response) if (/\}\n\n/.test((text += chunk))) break;
  expect(text.replaceAll("data:\n\n", "")).toBe(
    `data:{"thingId":"${thingId}","attributes":{"note":"two\\nlines"}}\n\n`,
  );
});

test("D14: an idle stream sends empty data events, by default each second", async () => {
  const response = await ditto.raw.open("GET", "/things?namespaces=idle", undefined, asStream);
  const [first] = await response.setEncoding("utf8").take(1).toArray();
  response.destroy();
  expect(first).toBe("data:\n\n");
}, 5000);

test("D15: a whole Thing is sent whole, and a part as the written value alone", async () => {
  const thingId = `${ditto.newNamespace()}:x`;
  const next = await ditto.follow({ ids: thingId });
  const { path } = await ditto.create(thingId, fan);
  expect(await next()).toEqual({ thingId, policyId: thingId, ...fan });
  for (const [part, value, change] of [
    [rpm, 900, rpmOf(900)],
    [rpm, 900, rpmOf(900)],
    ["/attributes/size/w", null, { attributes: { size: { w: null } } }],
    ["/attributes", { a: 1 }, { attributes: { a: 1 } }],
    ["/features/lamp", { properties: {} }, { features: { lamp: { properties: {} } } }],
    ["/definition", "a:model:1", { definition: "a:model:1" }],
    ["", { attributes: { b: 2 } }, { policyId: thingId, attributes: { b: 2 } }],
  ] as const) {
    await ditto.put(path + part, value);
    expect(await next()).toEqual({ thingId, ...change });
  }
});

test("D15: a patch is sent without its nulls, a deletion as the id, and a refused write not at all", async () => {
  const { thingId, path, next } = await followFan();
  await ditto.put(path, {}, { "if-match": '"rev:9"' });
  await ditto.patch(path, { attributes: { site: null, q: 1 } });
  expect(await next()).toEqual({ thingId, attributes: { q: 1 } });
  await ditto.patch(`${path}/features/fan/properties`, { rpm: 1, running: null });
  expect(await next()).toEqual({ thingId, ...rpmOf(1) });
  await ditto.patch(`${path}/attributes/size`, null);
  expect(await next()).toEqual({ thingId, attributes: { size: {} } });
  await ditto.delete(path + rpm);
  await ditto.delete(path);
  expect([await next(), await next()]).toEqual([{ thingId }, { thingId }]);
});

test("D15: a feature's definition has no mapping", async () => {
  const { path, next } = await followFan();
  await ditto.put(`${path}/features/fan/definition`, ["a:fan:1"]);
  await ditto.delete(`${path}/features/fan/definition`);
  expect([await next(), await next()]).toEqual([{}, {}]);
});

test("D3: a write through either version reaches both streams, each in its own shape", async () => {
  const thingId = `${ditto.newNamespace()}:x`;
  const [next1, next2] = [await ditto.v1.follow({ ids: thingId }), await ditto.follow({ ids: thingId })];
  const acl = { ann: { READ: true, WRITE: true, ADMINISTRATE: true } };
  await ditto.v1.put(`/things/${thingId}`, { acl, ...fan });
  expect(await next1()).toEqual({ thingId, acl, ...fan });
  expect(await next2()).toEqual({ thingId, policyId: thingId, ...fan });
  await ditto.put(`/things/${thingId}`, { definition: "a:model:1" });
  expect(await next1()).toEqual({ thingId, acl });
  expect(await next2()).toEqual({ thingId, policyId: thingId, definition: "a:model:1" });
  expect(await ditto.v1.streamSearch({ filter: `eq(thingId,"${thingId}")` })).toEqual([
    { event: "message", id: thingId, data: { thingId, acl } },
  ]);
});

test("D16: ids and namespaces are exact allow-lists, and both must hold", async () => {
  const byId = await ditto.follow({ ids: "a:x,b.c:y" });
  const byNamespace = await ditto.follow({ namespaces: "a,b.c" });
  const byBoth = await ditto.follow({ ids: "a:x,b.c:y", namespaces: "b.c" });
  for (const thingId of ["a.b:x", "b:y", "A:x", "a:xx", "a:x", "b.c:y"]) await ditto.create(thingId);
  expect([await byId(), await byId()]).toMatchObject([{ thingId: "a:x" }, { thingId: "b.c:y" }]);
  for (const thingId of ["a:xx", "a:x", "b.c:y"]) expect(await byNamespace()).toMatchObject({ thingId });
  expect(await byBoth()).toMatchObject({ thingId: "b.c:y" });
});

test("D17, D20: the filter sees extras that fields then removes, and an empty projection is dropped", async () => {
  const filter = 'eq(attributes/site,"dock")';
  const { path, next } = await followFan({ extraFields: "attributes/site", filter, fields: "features" });
  await ditto.put(`${path}/attributes/other`, 1);
  await ditto.put(path + rpm, 1);
  await ditto.put(`${path}/attributes/site`, "yard");
  await ditto.put(path + rpm, 2);
  await ditto.put(`${path}/attributes/site`, "dock");
  await ditto.put(path + rpm, 3);
  expect([await next(), await next()]).toEqual([rpmOf(1), rpmOf(3)]);
});

test.for(["attributes", "thingId,attributes"])("D18: with fields=%s a feature change emits nothing", async (fields) => {
  const { thingId, path, next } = await followFan({ fields });
  await ditto.put(path + rpm, 1);
  await ditto.put(`${path}/attributes/a`, 1);
  expect(await next()).toEqual({ attributes: { a: 1 }, ...(fields.includes("thingId") && { thingId }) });
});

test("D19: fields adds the revision, the time and a context that identifies deletions", async () => {
  const { thingId, path, next } = await followFan({ fields: "thingId,features,_revision,_modified,_context" });
  const topic = `${thingId.replace(":", "/")}/things/twin/events`;
  await ditto.put(path + rpm, 900);
  expect(await next()).toEqual({
    thingId,
    ...rpmOf(900),
    ...(await ditto.read(`${path}?fields=_modified`)),
    _revision: 2,
    _context: { topic: `${topic}/modified`, path: rpm, value: 900, headers: expect.any(Object) },
  });
  await ditto.delete(`${path}/attributes/site`);
  expect(await next()).toMatchObject({
    _revision: 3,
    _context: { topic: `${topic}/deleted`, path: "/attributes/site" },
  });
  await ditto.delete(path);
  expect(await next()).toMatchObject({ thingId, _revision: 4, _context: { topic: `${topic}/deleted`, path: "/" } });
});

test("D11, D20: extraFields deep-merges the current state, across features with a star", async () => {
  const { thingId, path, next } = await followFan({ extraFields: "attributes/size,features/*/properties/rpm" });
  await ditto.put(`${path}/attributes/size/w`, 1);
  expect(await next()).toEqual({ thingId, attributes: { size: { w: 1, h: 40 } }, ...rpmOf(850) });
  await ditto.put(path + rpm, 900);
  expect(await next()).toEqual({ thingId, attributes: { size: { w: 1, h: 40 } }, ...rpmOf(900) });
});

test("D11: the stream's fields rejects an unknown top-level name", async () => {
  expectDittoError(await ditto.get("/things?fields=thingId,colour", asStream), 400, "things:field.selection.invalid");
});

test("D21: the filter sees only the payload, and must be valid before the stream starts", async () => {
  const { thingId, path, next } = await followFan({ filter: 'eq(attributes/site,"dock")' });
  await ditto.put(path + rpm, 1);
  await ditto.put(`${path}/attributes/site`, "dock");
  expect(await next()).toEqual({ thingId, attributes: { site: "dock" } });
  expectDittoError(await ditto.get("/things?filter=eq(attributes/site,dock)", asStream), 400, "rql.expression.invalid");
});

test("D22: one Thing streams its changes, and a part its bare value", async () => {
  const [{ thingId, path }, other] = [await ditto.newThing(fan), await ditto.newThing(fan)];
  const nextOfThing = await ditto.follow({}, path);
  const nextOfFeature = await ditto.follow({}, `${path}/features/fan`);
  const nextOfRpm = await ditto.follow({}, path + rpm);
  const nextOfSite = await ditto.follow({}, `${path}/attributes/site`);
  await ditto.put(other.path + rpm, 1);
  await ditto.put(`${path}/attributes/site`, "yard");
  await ditto.put(path + rpm, 900);
  await ditto.patch(path, rpmOf(0));
  expect(await nextOfThing()).toEqual({ thingId, attributes: { site: "yard" } });
  expect(await nextOfFeature()).toEqual({ properties: { rpm: 900 } });
  expect([await nextOfRpm(), await nextOfRpm(), await nextOfSite()]).toEqual(["900", "0", '"yard"']);
});

test("D25: a filter can ask for the action and the path", async () => {
  const thingId = `${ditto.newNamespace()}:x`;
  const follow = (filter: string) => ditto.follow({ ids: thingId, filter, fields: "_revision" });
  const streams = [
    await follow('eq(topic:action,"created")'),
    await follow('eq(topic:action,"modified")'),
    await follow('eq(topic:action,"merged")'),
    await follow('eq(topic:action,"deleted")'),
    await follow('and(eq(topic:action,"deleted"),eq(resource:path,"/"))'),
  ];
  const { path } = await ditto.create(thingId, fan);
  await ditto.put(path + rpm, 1);
  await ditto.patch(path, rpmOf(2));
  await ditto.delete(path + rpm);
  await ditto.delete(path);
  expect(await Promise.all(streams.map((next) => next()))).toEqual([1, 2, 3, 4, 5].map((_revision) => ({ _revision })));
});
