import { type JsonObject, preview } from "../../../../runtime/base/json.js";
import { check, on, unlessEmpty, where } from "../define-check.js";
import type { Field } from "../record-shape.js";
import type { Sandbox } from "../sandbox.js";
import { reserve, tryToCreate } from "./attempts.js";
import { expectAnswer, expectListed, expectStatus, expectUnchanged, objectIn } from "./expect.js";
import { restRules } from "./rules.js";
import { having } from "./selectors.js";

const onTypedFields = where(({ shape }) => unlessEmpty(shape.plain.filter(({ doubtful }) => !doubtful)));
const onRuledIds = where(({ model }) => model.id.parts.length > 0 || model.id.syntax === "ip");

export const invalidChecks = [
  check("rest/invalid-json", restRules.invalidJson, on.collections, async ({ collection, session }) => {
    const record = await collection.create();
    const requests = { POST: collection.path, PUT: record.path, PATCH: record.path };
    for (const [method, path] of Object.entries(requests)) {
      const isCreate = method === "POST";
      const reply = await session.send({ method, path, rawBody: '{"id": ', touches: isCreate ? [] : [path] });
      if (isCreate) await collection.follow(reply);
      expectStatus(collection, reply, 400);
    }
    await expectUnchanged(record);
  }),

  check("rest/invalid-data", restRules.invalidData, onTypedFields, async ({ collection, session }, fields) => {
    const [record, unborn] = [await collection.create(), await reserve(collection)];
    for (const field of fields) {
      const flaw = { [field.name]: invalidValue(field) };
      await expectAnswer(collection, ["create", collection.path, collection.bodyFor(unborn.identity, flaw)], 400);
      await expectAnswer(collection, ["replace", record.path, collection.bodyFor(record.identity, flaw)], 400);
      const { error_msg: message } = objectIn(await expectAnswer(collection, ["update", record.path, flaw], 400));
      if (typeof message === "string" && !message.includes(field.name)) {
        session.note({
          rule: restRules.namesField,
          expected: `${field.name} in the message`,
          actual: preview(message),
        });
      }
    }
    await expectUnchanged(record);
    await expectListed(collection, "", [record]);
  }),

  check("rest/invalid-id", restRules.invalidData, onRuledIds, async ({ collection }) => {
    for (const body of await bodiesWithInvalidIds(collection)) {
      // An id without its separator lacks an attribute, for which the vendor allows 500.
      const isShort =
        collection.model.id.parts.length > 1 &&
        !String(body[collection.model.id.field]).includes(collection.model.id.separator);
      expectStatus(collection, await tryToCreate(collection, body), isShort ? [400, 500] : 400);
    }
  }),

  check("rest/required", restRules.invalidData, having.requiredField, async ({ collection }, { name }) => {
    const { identity } = await reserve(collection);
    expectStatus(collection, await tryToCreate(collection, collection.bodyFor(identity, { [name]: null })), [400, 500]);
    await expectListed(collection, "", []);
  }),
];

/** A value that no lenient conversion can turn into a valid one. */
function invalidValue({ type, schema }: Field): unknown {
  return type === "string" && !schema.enum ? { not: "text" } : "neither";
}

/** An id that is a mere word, and one for each numeric part that lies past the part's maximum. */
async function bodiesWithInvalidIds(collection: Sandbox): Promise<JsonObject[]> {
  const { model, shape, workspace } = collection;
  const bodies = [collection.bodyFor({ id: workspace.label(), keys: {} })];
  for (const { name, schema } of shape.fields) {
    if (!model.id.parts.includes(name) || typeof schema.maximum !== "number") continue;
    bodies.push(collection.bodyFor(await collection.claim({ [name]: schema.maximum + 1 })));
  }
  return bodies;
}
