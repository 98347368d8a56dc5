import { afterAll, describe, expect, onTestFinished, test } from "vitest";
import { bodyOf, expectDittoError, fan, startDitto, withQuery } from "../../support/ditto.js";

const ditto = await startDitto({ empty: true });
afterAll(() => ditto.mock.stop());

const revisionOf = async (path: string) => (await ditto.read(`${path}?fields=_revision`))._revision;
const metadataOf = async (path: string, api = ditto) => (await api.read(`${path}?fields=_metadata`))._metadata;
const metadata = (entries: Record<string, unknown>) => ({
  "put-metadata": JSON.stringify(Object.entries(entries).map(([key, value]) => ({ key, value }))),
});

describe("condition", () => {
  const [holds, fails] = ['eq(attributes/site,"dock")', "gt(features/fan/properties/rpm,900)"];

  test("when false, stops every method, from the query or a header", async () => {
    const { path } = await ditto.newThing(fan);
    const site = `${path}/attributes/site`;
    for (const answer of [
      await ditto.put(withQuery(site, { condition: fails }), "yard"),
      await ditto.put(site, "yard", { condition: fails }),
      await ditto.patch(path, { attributes: null }, { condition: fails }),
      await ditto.delete(path, { condition: fails }),
      await ditto.get(site, { condition: fails }),
    ])
      expectDittoError(answer, 412, "things:condition.failed");
    expect(await revisionOf(path)).toBe(1);
    bodyOf(await ditto.put(site, "yard", { condition: `and(${holds},eq(_revision,1))` }), 204);
    expect(await ditto.read(site)).toBe("yard");
  });

  test("comes after If-Match, and sees a new Thing as empty", async () => {
    const { path } = await ditto.newThing(fan);
    const both = { condition: fails, "if-match": '"rev:9"' };
    expectDittoError(await ditto.put(path, {}, both), 412, "things:precondition.failed");
    expectDittoError(await ditto.put(`${path}2`, fan, { condition: holds }), 412);
    expectDittoError(await ditto.send("POST", "/things", fan, { "if-match": "*" }), 412);
    bodyOf(await ditto.put(`${path}2`, fan, { condition: "not(exists(thingId))" }), 201);
  });

  test("is refused when it is invalid, ambiguous or out of place", async () => {
    const { path } = await ditto.newThing(fan);
    for (const condition of ["eq(", "", 'eq(topic:action,"merged")'])
      expectDittoError(await ditto.put(withQuery(path, { condition }), {}), 400, "rql.expression.invalid");
    expectDittoError(await ditto.put(withQuery(path, { condition: holds }), {}, { condition: fails }), 400);
    expectDittoError(await ditto.get("/search/things", { condition: holds }), 400);
    expectDittoError(await ditto.get(path, { condition: holds, accept: "text/event-stream" }), 400);
    expect(await revisionOf(path)).toBe(1);
  });
});

describe("if-equal", () => {
  test("skip refuses only a write that changes nothing", async () => {
    const { path } = await ditto.newThing(fan);
    const skip = { "if-equal": "skip" };
    expectDittoError(await ditto.put(path, fan, skip), 412);
    expectDittoError(await ditto.v1.put(path, fan, skip), 412);
    expectDittoError(await ditto.put(`${path}/attributes/size`, { h: 40, w: 60 }, skip), 412);
    expectDittoError(await ditto.patch(path, { attributes: { site: "dock", absent: null } }, skip), 412);
    expectDittoError(await ditto.put(path, fan, { "if-equal": "never" }), 400);
    expect(await revisionOf(path)).toBe(1);
    bodyOf(await ditto.put(`${path}/attributes/site`, "yard", skip), 204);
    bodyOf(await ditto.put(`${path}/attributes/site`, "yard", { "if-equal": "update" }), 204);
    expect(await revisionOf(path)).toBe(3);
  });

  test("skip-minimizing-merge tells only of what changed", async () => {
    const { thingId, path } = await ditto.newThing(fan);
    const next = await ditto.follow({ ids: thingId });
    const patch = { site: "dock", size: { w: 60, h: 41 } };
    bodyOf(await ditto.patch(`${path}/attributes`, patch, { "if-equal": "skip-minimizing-merge" }), 204);
    expect(await next()).toEqual({ thingId, attributes: { size: { h: 41 } } });
  });
});

describe("metadata", () => {
  test("is stored at its key, shown only when selected, and survives a dump", async () => {
    const path = "/things/a:dumped";
    const thing = { attributes: { level: 1 } };
    const created = await ditto.put(path, thing, metadata({ "/attributes/level": { by: "ann" } }));
    expect(bodyOf(created, 201)).not.toHaveProperty("_metadata");
    await ditto.put(`${path}/attributes/level`, 2, metadata({ at: 7, "/attributes/level/why": "rain" }));
    await ditto.put(path, thing);
    const expected = { attributes: { level: { by: "ann", at: 7, why: "rain" } } };
    expect(await metadataOf(path)).toEqual(expected);

    const loaded = await startDitto({ fixtures: (await ditto.mock.dump()) as any });
    onTestFinished(() => loaded.mock.stop());
    expect(await metadataOf(path, loaded)).toEqual(expected);
  });

  test("*/name marks each written leaf, an exact key wins, and a part takes its own along", async () => {
    const { path } = await ditto.newThing(fan);
    const patch = { site: null, size: { w: 1, d: [2] }, tag: "x" };
    await ditto.patch(`${path}/attributes`, patch, metadata({ "tag/by": "bo", "*/by": "ann" }));
    const size = { w: { by: "ann" }, d: { by: "ann" } };
    expect(await metadataOf(path)).toEqual({ attributes: { size, tag: { by: "bo" } } });
    await ditto.delete(`${path}/attributes/tag`);
    await ditto.patch(path, {}, { "delete-metadata": "attributes/size/d,absent/key" });
    expect(await metadataOf(path)).toEqual({ attributes: { size: { w: { by: "ann" } } } });
    await ditto.put(path, {});
    expect(await metadataOf(path)).toBeUndefined();
  });

  test.for([
    "{",
    '[{"key":"a"}]',
    '[{"key":"a//b","value":1}]',
    '[{"key":"features/*/by","value":1}]',
    '[{"key":"a","value":1e999}]',
    JSON.stringify(Array(101).fill({ key: "a", value: 1 })),
  ])("a bad header changes nothing (%#)", async (header) => {
    const { path } = await ditto.newThing(fan);
    const answer = await ditto.put(path, {}, { "put-metadata": header });
    expectDittoError(answer, 400, "header.invalid");
    expect(await revisionOf(path)).toBe(1);
  });

  test("a body sets it only on a new Thing", async () => {
    const { path } = await ditto.newThing({ _metadata: { by: "ann" } });
    bodyOf(await ditto.put(path, { _metadata: { by: "ann" } }), 204);
    for (const _metadata of [{ by: "bo" }, null])
      expectDittoError(await ditto.patch(path, { _metadata }), 400, "things:metadata.notmodifiable");
    expect(await metadataOf(path)).toEqual({ by: "ann" });
  });
});

test("a Thing over 100 kB gets 413, however it would get there", async () => {
  const half = "é".repeat(26_000);
  expectDittoError(await ditto.post("/things", { attributes: { a: half, b: half } }), 413, "things:thing.tooLarge");
  const { path } = await ditto.newThing({ attributes: { a: half } });
  expectDittoError(await ditto.put(`${path}/attributes/b`, half), 413);
  const leaves = Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [n, 0]));
  expectDittoError(await ditto.patch(`${path}/attributes`, leaves, metadata({ "*/a": "x".repeat(8000) })), 413);
  expect(await revisionOf(path)).toBe(1);
});

test("a policyId must be a namespaced id", async () => {
  const { path } = await ditto.newThing();
  for (const answer of [
    await ditto.post("/things", { policyId: "plain" }),
    await ditto.put(`${path}/policyId`, "a:b/c"),
    await ditto.patch(path, { policyId: "" }),
  ])
    expectDittoError(answer, 400, "policies:id.invalid");
});

test("a stored Thing that breaks those rules still loads, and can be mended", async () => {
  const attributes = { big: "x".repeat(200_000), small: 1 };
  const old = await startDitto({ fixtures: { "/things": [{ thingId: "a:old", policyId: "plain", attributes }] } });
  onTestFinished(() => old.mock.stop());
  expectDittoError(await old.put("/things/a:old/attributes/more", 1), 413);
  bodyOf(await old.delete("/things/a:old/attributes/small"), 204);
});

test.for([
  ["at-historical-revision", "1"],
  ["from-historical-timestamp", "2026-01-01T00:00:00Z"],
  ["channel", "live"],
  ["requested-acks", "twin-persisted,mine"],
  ["merge-thing-patch-conditions", "{}"],
  ["dry-run", "true"],
  ["get-metadata", "attributes"],
])("%s is refused by name", async ([name, value]) => {
  const { path } = await ditto.newThing(fan);
  for (const answer of [
    await ditto.put(path, {}, { [name]: value }),
    await ditto.delete(withQuery(path, { [name]: value })),
    await ditto.get(withQuery(path, { [name]: value }), { accept: "text/event-stream" }),
  ]) {
    expectDittoError(answer, 400);
    expect(answer.body.message).toContain(name);
  }
  expect(await revisionOf(path)).toBe(1);
});

test("a policy in the body and a header in the query are refused, and harmless options are not", async () => {
  const { path } = await ditto.newThing(fan);
  expectDittoError(await ditto.put(`${path}2`, { _copyPolicyFrom: "a:b" }), 400);
  expectDittoError(await ditto.put(`${path}?if-equal=skip`, fan), 400);
  expectDittoError(await ditto.delete(path, metadata({ by: "ann" })), 400);
  bodyOf(await ditto.put(`${path}?channel=twin&timeout=5s`, fan, { "requested-acks": "twin-persisted" }), 204);
});

test("the stream of a part honours fields", async () => {
  const { path } = await ditto.newThing(fan);
  const next = await ditto.follow({ fields: "size/w" }, `${path}/attributes`);
  await ditto.put(`${path}/attributes/site`, "yard");
  await ditto.put(`${path}/attributes/size`, { w: 1, h: 2 });
  expect(await next()).toEqual({ size: { w: 1 } });
});
