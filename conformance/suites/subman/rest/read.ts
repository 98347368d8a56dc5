import { setTimeout as delay } from "node:timers/promises";
import { type JsonObject, preview } from "../../../../runtime/base/json.js";
import { essenceOf, eventStreamType } from "../../../../runtime/contract/media.js";
import type { Rule } from "../../../results/report.js";
import { check, on, where } from "../define-check.js";
import type { OwnRecord } from "../own-record.js";
import { streamPath } from "../watch.js";
import { reserve } from "./attempts.js";
import { expectAnswer, expectFields, expectListed, expectThat, objectIn } from "./expect.js";
import { restRules } from "./rules.js";

const timestampFields = ["createTimestamp", "modifyTimestamp"];
const noTimestamps = Object.fromEntries(timestampFields.map((name) => [name, undefined]));

const onFirstChangeable = where((target, all) => target === all.find(({ shape }) => shape.sure.length > 0));
const onSpelledIds = where(({ model: { id } }) => id.parts.length > 1 || id.syntax !== undefined);

export const readChecks = [
  check("rest/list", restRules.listing, on.collections, async ({ collection }) => {
    const { workspace, model } = collection;
    const records = await collection.createMany(2);
    const cousin = model.parent === undefined ? undefined : await (await workspace.sandbox(model.path)).create();

    const listing = await collection.list();
    for (const { id, state } of records) {
      expectThat(listing.has(id), `${id} in the listing`, "a listing without it");
      expectFields(state, { _url: undefined });
      expectFields(listing.get(id) ?? {}, { ...state, _url: undefined });
    }
    if (cousin) expectThat(!listing.has(cousin.id), `only the records of ${collection.path}`, cousin.path);
  }),

  check("rest/missing", restRules.missing, on.collections, async ({ collection }) => {
    const { path } = await reserve(collection);
    const change = collection.shape.sample(collection.workspace.label());

    await expectAnswer(collection, ["read", path], 404);
    await expectAnswer(collection, ["update", path, change], Object.keys(change).length > 0 ? 404 : [404, 400]);
    await expectAnswer(collection, ["remove", path], 404);
  }),

  check("rest/missing-parent", restRules.missingParent, on.nested, async ({ collection }) => {
    const record = await reserve(collection);
    await collection.parent?.remove();

    await expectAnswer(collection, ["list", collection.path], 404);
    await expectAnswer(collection, ["create", collection.path, collection.bodyFor(record.identity)], 404);
  }),

  check("rest/timestamps", restRules.timestamps, on.collections, async ({ collection }) => {
    const record = await collection.create();
    expectFields(record.state, noTimestamps);
    await expectTimestamps(record, "true");
  }),

  // Timestamps count whole seconds, so one has to pass. One collection is enough to wait for.
  check("rest/timestamps-later", restRules.later, onFirstChangeable, async ({ collection }) => {
    const record = await collection.create();
    const first = await expectTimestamps(record, "true", restRules.timestamps);
    await delay(1100);
    await record.update();

    const later = await expectTimestamps(record, "true", restRules.timestamps);
    expectFields(later, { createTimestamp: first.createTimestamp });
    const [before, after] = [String(first.modifyTimestamp), String(later.modifyTimestamp)];
    expectThat(after > before, `a modifyTimestamp after ${before}`, after);
  }),

  check("rest/true", restRules.truth, on.collections, async ({ collection, session }) => {
    await expectTimestamps(await collection.create(), "1", restRules.truth);

    const path = streamPath(collection).replace(/=1$/, "=true");
    const type = (await session.headOfStream({ path })).headers["content-type"] ?? "";
    expectThat(essenceOf(type) === eventStreamType, `an event stream for GET ${path}`, preview(type));
  }),

  check("rest/false", restRules.falsehood, on.topLevel, async ({ collection }) => {
    const record = await collection.create();
    for (const word of ["0", "false"]) {
      const reply = await expectAnswer(collection, ["read", `${record.path}?timestamps=${word}`], 200);
      expectFields(objectIn(reply), noTimestamps);
    }
  }),

  check("rest/path-spelling", restRules.spelling, onSpelledIds, async ({ collection }) => {
    const record = await reserve(collection, true);
    await expectAnswer(collection, ["create", collection.path, collection.bodyFor(record.identity)], 201);
    await expectListed(collection, "", [record]);

    for (const path of new Set([record.path, record.path.replaceAll("+", "%2B")])) {
      const state = objectIn(await expectAnswer(collection, ["read", path], 200));
      expectFields(state, { [collection.model.id.field]: record.id });
    }
    await expectAnswer(collection, ["remove", record.path.replaceAll("+", "%2B")], 200);
  }),
];

/** The item and the listing both have them. Gives the item. */
async function expectTimestamps({ home, id, path }: OwnRecord, word: string, rule?: Rule): Promise<JsonObject> {
  const item = objectIn(await expectAnswer(home, ["read", `${path}?timestamps=${word}`], 200, rule));
  const listed = (await home.list(`${home.path}?timestamps=${word}`)).get(id) ?? {};
  for (const state of [item, listed]) expectWellFormedTimestamps(state, rule);
  return item;
}

export function expectWellFormedTimestamps(state: JsonObject, rule?: Rule): void {
  for (const name of timestampFields) {
    const isWellFormed = /^\d{4}(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])([01]\d|2[0-3])[0-5]\d[0-6]\dZ$/.test(
      String(state[name]),
    );
    expectThat(isWellFormed, `${name} as YYYYMMDDHHMMSSZ`, preview(state[name]), rule);
  }
}
