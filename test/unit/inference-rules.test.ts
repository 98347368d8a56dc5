import { expect, test } from "vitest";
import { SchemaReader } from "../../common/sample/schema-reader.js";
import { RecordShapes } from "../../generator/inference/collections/record-shapes.js";
import { guessAcknowledgement, guessCounts, guessErrorFields } from "../../generator/inference/rules/fills.js";
import { guessFilters, guessFirstPage, guessPaging } from "../../generator/inference/rules/listing.js";
import { guessGenerated, guessParentFields, guessSlugSource } from "../../generator/inference/rules/record-fields.js";
import { recordView } from "../../generator/inference/rules/record-view.js";
import { guessCreatesIfMissing, guessSafe, guessStateful } from "../../generator/inference/rules/writes.js";
import { mapValues } from "../../runtime/base/json.js";

const [text, integer, flag] = [{ type: "string" }, { type: "integer" }, { type: "boolean" }];
const time = { type: "string", format: "date-time" };
const object = (properties: object, required: string[] = []): any => ({ type: "object", properties, required });
const reader = new SchemaReader({}, "response");
const values = (guesses: Record<string, { value: unknown }>) => mapValues(guesses, ({ value }) => value);
const viewOf = (record: object, idField = "id") =>
  recordView(
    {
      path: "/shops/{shopId}/toys",
      itemPath: "/shops/{shopId}/toys/{toyId}",
      record,
      id: { field: idField, parts: [] },
    } as any,
    reader,
  );
const asking = (query: Record<string, object>): any => ({
  parameters: Object.entries(query).map(([name, schema]) => ({ name, in: "query", schema })),
});

test.for<[string, string[], string | undefined]>([
  ["petId", ["id", "pet_id"], "pet_id"],
  ["petId", ["name", "id"], "id"],
  ["name", ["id", "petName"], "petName"],
  ["x", ["uuid", "label"], "uuid"],
  ["pet", ["name", "label"], "name"],
  ["x", ["label"], undefined],
])("{%s} among the fields %j is the id %s", ([parameter, fields, wanted]) => {
  const record = object(Object.fromEntries(fields.map((name) => [name, text])));
  expect(new RecordShapes("pets", parameter, {}).idFieldOf(record)?.value).toBe(wanted);
});

test.for<[string[], object]>([
  [["limit", "offset"], { size: ["limit"], offset: ["offset"] }],
  [["per_page", "pageSize", "page"], { size: ["per_page", "pageSize"], page: ["page"] }],
  [["maxResults", "skip", "q"], { size: ["maxResults"], offset: ["skip"] }],
  [["size"], {}],
])("the parameters %j page as %j, where records have a size", ([names, wanted]) => {
  const operation = asking(Object.fromEntries(names.map((name) => [name, integer])));
  expect(values(guessPaging(operation, viewOf(object({ size: integer }))))).toEqual(wanted);
});

test.for<[object, number]>([
  [integer, 1],
  [{ minimum: 0 }, 0],
  [{ default: 0 }, 0],
  [{ minimum: 0, default: 1 }, 1],
])("with %j the first page is %i", ([schema, wanted]) => {
  expect(guessFirstPage({ schema } as any, viewOf({})).value).toBe(wanted);
});

test.for<[Record<string, object>, object]>([
  [{ colour: text, q: text }, { colour: "colour" }],
  [{ state: { enum: ["new", "all"] } }, { state: { field: "state", any: ["all"] } }],
  [{ state: { enum: ["new", "any"] } }, { state: "state" }],
])("the parameters %j filter as %j", ([query, wanted]) => {
  const view = viewOf(object({ colour: text, state: { enum: ["new", "any"] } }));
  expect(values(guessFilters(asking(query), view))).toEqual(wanted);
});

test.for<[object, object]>([
  [
    { total: integer, has_more: flag, totalPages: integer },
    { "/total": "total", "/has_more": "hasMore" },
  ],
  [{ meta: object({ itemCount: integer, hasNext: flag }) }, { "/meta/itemCount": "total", "/meta/hasNext": "hasMore" }],
  [{ count: text, next: text, a: object({ b: object({ total: integer }) }) }, {}],
])("the envelope %j counts in %j", ([fields, wanted]) => {
  expect(values(guessCounts(object(fields), reader))).toEqual(wanted);
});

test.for<[object, "record" | "list" | "other", object]>([
  [{ ok: flag, id: text }, "other", { "/ok": "success", "/id": "id" }],
  [{ success: flag, toyId: text, id: text }, "list", { "/success": "success" }],
  [{ id: text, toyId: text, deleted: flag }, "record", { "/toyId": "id" }],
  [{ ok: text, success: { const: false } }, "other", {}],
])("the body %j, which holds %s, acknowledges in %j", ([fields, holds, wanted]) => {
  const view = viewOf(object({ id: text, deleted: flag }));
  expect(values(guessAcknowledgement(object(fields), view, holds))).toEqual(wanted);
});

const wide = object(Object.fromEntries(["description", ..."abcdefghijklm"].map((name) => [name, text])));
test.for<[any, object]>([
  [object({ code: integer, message: text, path: text }), { "/code": "status", "/message": "message" }],
  [
    object({ errors: { type: "array", items: object({ detail: text, status: text }) } }),
    { "/errors/0/detail": "message" },
  ],
  [{ oneOf: [object({ reason: text }), object({ msg: text })] }, { "/reason": "message" }],
  [object({ message: text, order: wide }), { "/message": "message" }],
  [object({ error: wide }), { "/error/description": "message" }],
  [text, { "": "message" }],
  [{}, { "/message": "message" }],
])("an error body gets the message and the status (%#)", ([schema, wanted]) => {
  expect(values(guessErrorFields(schema, reader))).toEqual(wanted);
});

test.for<[object, string, object]>([
  [
    { created_at: time, lastModified: time, due: time },
    "id",
    { created_at: "creationTime", lastModified: "updateTime" },
  ],
  [{ id: text, createdBy: text }, "slug", { id: "random" }],
  [{ id: text }, "id", {}],
])("of the fields %j, with the id in %s, the server makes %j", ([fields, idField, wanted]) => {
  expect(values(guessGenerated(viewOf(object(fields, ["id"]), idField)))).toEqual(wanted);
});

test.for<[string, object, string[] | undefined]>([
  ["slug", { name: text }, ["name"]],
  ["urlSlug", {}, ["title", "name"]],
  ["id", { title: text }, undefined],
])("the id %s, beside %j, is a slug of %j", ([idField, fields, wanted]) => {
  expect(guessSlugSource(viewOf(object(fields), idField))?.value).toEqual(wanted);
});

test.for<[string, string[], object]>([
  ["shop_id", [], { shopId: "shop_id" }],
  ["storeId", ["/shops/{store-id}/toys/{id}"], { shopId: "storeId" }],
  ["shop", [], {}],
])("the field %s, with the paths %j, repeats %j", ([field, paths, wanted]) => {
  expect(values(guessParentFields(viewOf(object({ [field]: text })), paths))).toEqual(wanted);
});

test.for<[object, boolean]>([
  [{ create: { request: [] }, read: { response: [] } }, true],
  [{ replace: { request: [] }, remove: {} }, true],
  [{ create: { request: [] } }, false],
  [{ list: { response: [] }, remove: {} }, false],
])("a collection with %j is stateful: %s", ([envelopes, wanted]) => {
  const collection: any = { envelopes, operations: mapValues(envelopes as any, (_, role) => role) };
  expect(guessStateful(collection, undefined).value).toBe(wanted);
});

test.for<[string, number[], boolean, boolean | undefined]>([
  ["PUT", [200, 404], true, false],
  ["PUT", [201, 404], true, true],
  ["PUT", [200], true, true],
  ["PUT", [200, 404], false, true],
  ["POST", [200], false, true],
  ["POST", [200], true, undefined],
  ["PATCH", [201], false, undefined],
])("a %s that declares %j, beside a create (%s), creates: %s", ([method, statuses, hasCreate, wanted]) => {
  const operation: any = { method, responses: Object.fromEntries(statuses.map((status) => [status, {}])) };
  const collection: any = { operations: hasCreate ? { create: "create" } : {} };
  expect(guessCreatesIfMissing(operation, method === "PUT" ? "replace" : "update", collection)?.value).toBe(wanted);
});

test.for<[string, string | undefined, boolean | undefined]>([
  ["Action", "DescribeQueues", true],
  ["Action", "DeleteQueue", false],
  ["method", "photos.getInfo", true],
  ["X-Target", "Shop.Purge", false],
  ["format", "csv", undefined],
  ["action", undefined, undefined],
])("a GET that needs %s=%s is safe: %s", ([name, value, wanted]) => {
  expect(guessSafe({ conditions: [{ in: "query", name, value }] } as any)?.value).toBe(wanted);
});
