import { checksOn, targets } from "../define-check.js";
import { rules } from "../rules.js";
import { expectCreated } from "./things.js";

const check = checksOn(targets.things);

export const patchChecks = [
  check("patch/merge", rules.merge, async (space) => {
    const { path, whole } = await space.create({
      attributes: { kept: 1, gone: 2, size: { w: 1, h: 2 }, list: [1, 2, 3], scalar: 1, object: { a: 1 } },
      features: { fan: { properties: { rpm: 1, on: true } }, pump: {} },
    });
    const patch = {
      attributes: { gone: null, never: null, size: { w: 5 }, list: [4], scalar: { a: 1 }, object: 7, added: "x" },
      features: { fan: { properties: { on: null } }, pump: null },
    };
    await space.expect(204, "PATCH", path, patch, { rule: rules.statuses });
    await space.expectValue(path, {
      ...whole,
      attributes: { kept: 1, size: { w: 5, h: 2 }, list: [4], scalar: { a: 1 }, object: 7, added: "x" },
      features: { fan: { properties: { rpm: 1 } } },
    });
  }),

  check("patch/part", rules.merge, async (space) => {
    const { path } = await space.create({ attributes: { kept: 1, size: { w: 1, h: 2, d: 3 } } });
    await space.write("PATCH", `${path}/attributes/size`, { w: 5, d: null, more: { a: 1, b: null } });
    await space.expectValue(`${path}/attributes`, { kept: 1, size: { w: 5, h: 2, more: { a: 1 } } });
  }),

  check("patch/null", rules.merge, async (space) => {
    const { path } = await space.create({ attributes: { kept: null, put: 1, patched: 2 } });
    await space.write("PUT", `${path}/attributes/put`, null);
    await space.write("PATCH", `${path}/attributes/patched`, null);
    await space.expectValue(`${path}/attributes`, { kept: null, put: null });
    await space.expectValue(`${path}/attributes/put`, null);
  }),

  check("patch/create", rules.statuses, async (space) => {
    const id = space.newId();
    const [path, body] = [space.claim(id), { attributes: { n: 1 } }];
    const whole = { thingId: id, policyId: id, ...body };
    expectCreated(await space.expect(201, "PATCH", path, body), path, whole);
    await space.expectValue(path, whole);
  }),

  check("patch/media-type", rules.mergeType, async (space) => {
    const { path, whole } = await space.create({ attributes: { n: 1 } });
    const headers = { "content-type": "application/json" };
    await space.expect(415, "PATCH", path, { attributes: { n: 2 } }, { headers });
    await space.expect(415, "PATCH", `${path}/attributes/n`, 2, { headers });
    await space.expectValue(path, whole);
  }),

  check("patch/pattern", rules.mergePattern, async (space) => {
    const { path } = await space.create({ attributes: { day1: 1, log: { day1: 1, day2: { a: 1 }, week1: 3 } } });
    // The pattern comes last, and must still act before the key that it matches is merged.
    await space.write("PATCH", path, { attributes: { log: { day2: { b: 2 }, "{{ ~day.*~ }}": null } } });
    await space.expectValue(`${path}/attributes`, { day1: 1, log: { day2: { b: 2 }, week1: 3 } });
  }),
];
