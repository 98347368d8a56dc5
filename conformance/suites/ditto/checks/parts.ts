import { isObject, type JsonObject } from "../../../../runtime/base/json.js";
import { checksOn, targets } from "../define-check.js";
import { expectThat } from "../expect.js";
import { rules } from "../rules.js";
import { expectCreated } from "./things.js";

/** Both values have the same keys, so that a patch with one turns the other into it. */
type Part = [pointer: string, around: JsonObject, first: unknown, second: unknown];

const attributes = { attributes: { kept: 1, size: { h: 3 } } };
const bareFan = { features: { fan: {} } };
const fan = { features: { fan: { properties: { on: true, motor: { v: 5 } }, desiredProperties: { on: false } } } };

/** Each parent exists, since what happens otherwise is unconfirmed. */
const parts: Part[] = [
  ["/definition", attributes, "org.example:fan:1.0.0", "org.example:fan:2.0.0"],
  ["/attributes", fan, { site: "dock" }, { site: "yard" }],
  ["/attributes/site", attributes, "dock", 0],
  ["/attributes/size/w", attributes, [1, 2], false],
  ["/features", attributes, { fan: { properties: { rpm: 1 } } }, { fan: { properties: { rpm: 2 } } }],
  ["/features/pump", fan, { properties: { bar: 1 } }, { properties: { bar: 2 } }],
  ["/features/fan/definition", fan, ["org.example:rotor:1.0.0"], ["org.example:rotor:2.0.0"]],
  ["/features/fan/properties", bareFan, { rpm: 1 }, { rpm: 2 }],
  ["/features/fan/properties/rpm", fan, 900, ""],
  ["/features/fan/properties/motor/coil", fan, { ohm: 1.5 }, { ohm: 2.5 }],
  ["/features/fan/desiredProperties", bareFan, { rpm: 1 }, { rpm: 2 }],
  ["/features/fan/desiredProperties/rpm", fan, 900, "fast"],
];

/** A copy with the value at the pointer. */
export function withValue(root: unknown, pointer: string, value: unknown): unknown {
  const [, key, ...rest] = pointer.split("/");
  if (key === undefined) return value;
  const holder = isObject(root) ? root : {};
  return { ...holder, [key]: withValue(holder[key], ["", ...rest].join("/"), value) };
}

const check = checksOn(targets.things);
const rule = rules.statuses;

export const partChecks = [
  ...parts.map(([pointer, around, first, second]) =>
    checksOn(pointer)("parts/lifecycle", rules.parts, async (space) => {
      const thing = await space.create(around);
      const path = thing.path + pointer;
      const expectHeld = async (value: unknown): Promise<void> => {
        await space.expectValue(path, value);
        await space.expectValue(thing.path, withValue(thing.whole, pointer, value));
      };
      expectCreated(await space.expect(201, "PUT", path, first, { rule }), path, first);
      await expectHeld(first);
      await space.expect(204, "PUT", path, second, { rule });
      await expectHeld(second);
      await space.expect(204, "PATCH", path, first, { rule });
      await expectHeld(first);
      await space.expect(204, "DELETE", path, undefined, { rule });
      await space.expect(404, "GET", path);
      await space.expectValue(thing.path, thing.whole);
    }),
  ),

  check("parts/replace", rules.parts, async (space) => {
    const { path } = await space.create({ ...attributes, ...fan });
    const replacements = {
      "/attributes/size": { w: 1 },
      "/attributes": { site: "dock" },
      "/features/fan/properties": { rpm: 1 },
      "/features/fan": { properties: { bar: 2 } },
      "/features": { pump: { properties: { bar: 3 } } },
    };
    for (const [pointer, value] of Object.entries(replacements)) {
      await space.write("PUT", path + pointer, value);
      await space.expectValue(path + pointer, value);
    }
  }),

  check("parts/policy-id", rules.policyId, async (space) => {
    const [owner, thing] = [await space.create(), await space.create()];
    const path = `${thing.path}/policyId`;
    await space.expectValue(path, thing.id);
    await space.expect(204, "PUT", path, owner.id, { rule });
    const { status } = await space.send("DELETE", path);
    expectThat(status >= 400 && status < 500, `a 4xx status for DELETE ${path}`, status);
    await space.expectValue(path, owner.id);
  }),

  check("parts/missing-feature", rules.needsFeature, async (space) => {
    const { path, whole } = await space.create(fan);
    for (const kind of ["properties", "desiredProperties"])
      await space.expect(404, "PUT", `${path}/features/pump/${kind}/bar`, 1);
    await space.expectValue(path, whole);
  }),
];
