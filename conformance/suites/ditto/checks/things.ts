import { setTimeout as delay } from "node:timers/promises";
import { decodeOnce } from "../../../../runtime/contract/path-template.js";
import type { Reply } from "../../../wire/connection.js";
import { parseJson } from "../../../wire/contract-judge.js";
import { thingPath, withQuery } from "../api.js";
import { checksOn, targets } from "../define-check.js";
import { expectEqual, expectStatus, expectThat, idOf, isUtcTime, sortById, valueAt } from "../expect.js";
import { rules } from "../rules.js";

const check = checksOn(targets.things);
const idLimit = 256;
/** Long enough in the end for a clock that counts whole seconds. */
const clockPauses = [0, 20, 1000];
const uuid = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;

export const fullBody = {
  definition: "org.example:fan:1.0.0",
  attributes: { site: "dock", size: { w: 2, h: 3 }, tags: ["a", 1, { b: null }], note: 'é "温"\n', ratio: -0.25 },
  features: {
    fan: { definition: ["org.example:rotor:1.0.0"], properties: { rpm: 900, on: true }, desiredProperties: { rpm: 0 } },
    pump: { properties: { rpm: 40, bar: 2 } },
  },
};

export function expectCreated({ text, headers: { location } }: Reply, path: string, value: unknown): void {
  expectEqual(parseJson(text), value, `the body of the 201 for ${path}`, rules.statuses);
  const leadsThere = decodeOnce(location?.replace(/\?.*/, "") ?? "").endsWith(decodeOnce(path));
  expectThat(leadsThere, `a Location that ends in ${path}`, location, rules.statuses);
}

export const thingChecks = [
  check("things/create", rules.shape, async (space) => {
    for (const body of [fullBody, {}]) {
      const id = space.newId();
      const [path, whole] = [space.claim(id), { thingId: id, policyId: id, ...body }];
      expectCreated(await space.expect(201, "PUT", path, body, { rule: rules.statuses }), path, whole);
      await space.expectValue(path, whole);
    }
  }),

  check("things/post", rules.post, async (space) => {
    const address = withQuery("/things", { namespace: space.namespace });
    // A server may ignore the namespace, and then only the content shows whose the Thing is.
    const body = { ...fullBody, attributes: { ...fullBody.attributes, owner: space.namespace } };
    const reply = await space.post(address, body);
    const located = /\/things\/([^/?]+:[^/?]+)/.exec(decodeOnce(reply.headers.location ?? ""))?.[1];
    const id = valueAt(parseJson(reply.text), "thingId") ?? located;
    expectStatus(reply, 201, `POST ${address}`, rules.statuses);
    const isWellNamed = typeof id === "string" && uuid.test(id.replace(`${space.namespace}:`, "")) && id.includes(":");
    expectThat(isWellNamed, `a thingId of ${space.namespace}: and a UUID`, id);
    const whole = { thingId: id, policyId: id, ...body };
    expectCreated(reply, thingPath(id), whole);
    await space.expectValue(thingPath(id), whole);
  }),

  check("things/replace", rules.put, async (space) => {
    const owner = await space.create();
    const { id, path } = await space.create({ ...fullBody, policyId: owner.id });
    await space.expect(204, "PUT", path, { attributes: { floor: 1 } }, { rule: rules.statuses });
    await space.expectValue(path, { thingId: id, policyId: owner.id, attributes: { floor: 1 } });
  }),

  check("things/body-id", rules.bodyId, async (space) => {
    const { id, path, whole } = await space.create({ attributes: { n: 1 } });
    const other = space.newId();
    const otherPath = space.claim(other);
    await space.expect(400, "PUT", path, { thingId: other });
    await space.expect(400, "PUT", otherPath, { thingId: id });
    await space.expectValue(path, whole);
    await space.expect(404, "GET", otherPath);
    await space.expect(204, "PUT", path, { thingId: id });
  }),

  check("things/delete", rules.statuses, async (space) => {
    const [gone, kept] = [await space.create(fullBody), await space.create(fullBody)];
    await space.expect(204, "DELETE", gone.path);
    for (const part of ["", "/attributes/site"]) await space.expect(404, "GET", gone.path + part);
    await space.expectValue(kept.path, kept.whole);
  }),

  check("things/list", rules.listing, async (space) => {
    const [first, , third] = [await space.create(fullBody), await space.create(), await space.create()];
    const things = await space.read("/things", { ids: `${first.id},${third.id}` });
    expectEqual(Array.isArray(things) ? sortById(things) : things, [first.whole, third.whole], "the listing");
  }),

  check("things/special-fields", rules.shape, async (space) => {
    const { path } = await space.create(fullBody);
    const fields = "_namespace,_created,_modified";
    const before = await space.read(path, { fields });
    expectEqual(valueAt(before, "_namespace"), space.namespace, "_namespace");
    const [created, earlier] = [valueAt(before, "_created"), valueAt(before, "_modified")];
    expectThat(isUtcTime(created) && isUtcTime(earlier), "times in ISO 8601 and UTC", before);
    let later: unknown = earlier;
    for (const pause of clockPauses) {
      if (later !== earlier) break;
      await delay(pause);
      await space.write("PUT", `${path}/attributes/site`, pause);
      const after = await space.read(path, { fields });
      expectEqual(valueAt(after, "_created"), created, "_created after a write");
      later = valueAt(after, "_modified");
    }
    expectThat(isUtcTime(later) && later !== earlier, `a write to move _modified on from ${earlier}`, later);
  }),

  check("things/valid-ids", rules.ids, async (space) => {
    const { namespace } = space;
    const names = ["a:b", "A-1_.~@!$=+", "温度", "x".repeat(idLimit - namespace.length - 1)];
    for (const id of [`${namespace}-b.C_1:x`, ...names.map((name) => `${namespace}:${name}`)]) {
      await space.expect(201, "PUT", space.claim(id), {});
      expectEqual(idOf(await space.read(thingPath(id))), id, "the thingId");
    }
    // The empty namespace is not the run's own, so it is only read.
    await space.expect(404, "GET", thingPath(`:${namespace}`));
  }),

  check("things/invalid-ids", rules.ids, async (space) => {
    const { namespace } = space;
    const namespaces = [`1${namespace}`, `_${namespace}`, ...[".", "..a", ".1a", "$"].map((end) => namespace + end)];
    const names = ["", "a/b", "a\u0001b", "a\u007fb", "é", "x".repeat(idLimit - namespace.length)];
    const ids = [namespace, ...namespaces.map((each) => `${each}:x`), ...names.map((name) => `${namespace}:${name}`)];
    for (const id of ids) await space.expect(400, "PUT", space.claim(id), {});
  }),
];
