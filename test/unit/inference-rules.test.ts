import { expect, test } from "vitest";
import { SchemaReader } from "../../common/sample/schema-reader.js";
import { RecordShapes } from "../../generator/inference/collections/record-shapes.js";
import { loosePlaceOf, routeOf } from "../../generator/inference/conventions/routes.js";
import { guessAcknowledgement, guessEchoes, guessErrorFields } from "../../generator/inference/rules/fills.js";
import { guessFilters } from "../../generator/inference/rules/filters.js";
import { guessAliases, guessFullName, guessShownAt } from "../../generator/inference/rules/ids.js";
import { guessInputs, guessOutputs } from "../../generator/inference/rules/mappings.js";
import { guessPageFields, guessPageHeaders } from "../../generator/inference/rules/page-fills.js";
import { guessFirstPage, guessPaging, guessSort } from "../../generator/inference/rules/paging.js";
import { optionsOf } from "../../generator/inference/rules/parameters.js";
import {
  guessGenerated,
  guessInitial,
  guessLinks,
  guessParentFields,
  guessSlugSource,
} from "../../generator/inference/rules/record-fields.js";
import { RecordView } from "../../generator/inference/rules/record-view.js";
import { guessCounter, guessSets, guessStamps } from "../../generator/inference/rules/states.js";
import {
  guessCreatesIfMissing,
  guessMerges,
  guessSafe,
  guessStateful,
} from "../../generator/inference/rules/writes.js";
import { mapValues } from "../../runtime/base/json.js";

const [text, integer, flag] = [{ type: "string" }, { type: "integer" }, { type: "boolean" }];
const time = { type: "string", format: "date-time" };
const object = (properties: object, required: string[] = []): any => ({ type: "object", properties, required });
const reader = new SchemaReader({}, "response");
const values = (guesses: Record<string, { value: unknown }>) => mapValues(guesses, ({ value }) => value);
const list = (items: object) => ({ type: "array", items });
const content = (schema?: object) => schema && { content: { "application/json": schema } };
const operationOf = (
  name: string,
  { method = "POST", path = "/shops/{shopId}/toys", query = {}, body, answer }: any = {},
): any => ({
  name,
  method,
  path,
  parameters: Object.entries(query).map(([name, schema]) => ({ name, in: "query", schema })),
  body: content(body),
  responses: { 200: content(answer) ?? { content: {} } },
});
/** Each operation is named after its role. */
const viewOf = (record: object, idField = "id", operations: any[] = [], more = {}) =>
  new RecordView(
    {
      ...{ path: "/shops/{shopId}/toys", itemPath: "/shops/{shopId}/toys/{toyId}", segment: "toys", record },
      ...{ id: { field: idField, parts: [] }, searches: [], foreignKeys: {} },
      operations: Object.fromEntries(operations.map(({ name }) => [name, name])),
      envelopes: Object.fromEntries(operations.map(({ name }) => [name, { request: [], response: [] }])),
      ...more,
    } as any,
    new Map(operations.map((each) => [each.name, each])),
    {},
  );
const asking = (query: Record<string, object>) => optionsOf(operationOf("list", { query }), {});
const reading = (parameter: string) =>
  operationOf("read", { method: "GET", path: `/shops/{shopId}/toys/{${parameter}}` });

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
  [["size", "page"], { size: ["size"], page: ["page"] }],
  [["size", "limit", "startIndex"], { size: ["limit"], offset: ["startIndex"] }],
  [["$top", "$skip"], { size: ["$top"], offset: ["$skip"] }],
  [["starting_after", "ending_before"], { after: ["starting_after"], before: ["ending_before"] }],
  [["PageToken", "continue", "page[number]"], { after: ["PageToken", "continue"], page: ["page[number]"] }],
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
  expect(guessFirstPage(asking({ page: schema })[0]).value).toBe(wanted);
});

test.for<[Record<string, object>, object]>([
  [{ colour: text, hue: text }, { colour: "colour" }],
  [
    { Colour: text, ids: text, tag: text, owner_id: text },
    { Colour: "colour", ids: "id", tag: "tagList", owner_id: "/owner/id" },
  ],
  [{ filter: object({ colour: text }) }, { "filter[colour]": "colour" }],
  [
    { min_price: integer, "price[lt]": integer },
    { min_price: { field: "price", match: "gte" }, "price[lt]": { field: "price", match: "lt" } },
  ],
  [
    { labelSelector: text, filters: text },
    { labelSelector: { field: "/metadata/labels", match: "selector" }, filters: { match: "selector" } },
  ],
  [{ q: text }, { q: { match: "contains" } }],
  [{ include_archived: flag }, { include_archived: { field: "archived", match: "lift", default: "false" } }],
  [{ state: { enum: ["new", "all"], default: "new" } }, { state: { field: "state", any: ["all"], default: "new" } }],
  [{ resourceVersion: text, fields: text, archived_since: time }, {}],
  [{ state: { enum: ["new", "all"] } }, { state: { field: "state", any: ["all"] } }],
  [{ state: { enum: ["new", "any"] } }, { state: "state" }],
])("the parameters %j filter as %j", ([query, wanted]) => {
  const nested = { owner: object({ id: text }), metadata: object({ labels: object({}), resourceVersion: text }) };
  const fields = { id: text, colour: text, price: integer, archived: flag, tagList: list(text), ...nested };
  const view = viewOf(object({ ...fields, state: { enum: ["new", "any"] } }));
  expect(values(guessFilters(asking(query), view))).toEqual(wanted);
});

test.for<[object, object]>([
  [
    { total: integer, has_more: flag, totalPages: integer },
    { "/total": "total", "/has_more": "hasMore", "/totalPages": "pages" },
  ],
  [{ meta: object({ itemCount: integer, hasNext: flag }) }, { "/meta/itemCount": "total", "/meta/hasNext": "hasMore" }],
  [{ count: text, discount: integer, owner: object({ id: text, count: integer }) }, {}],
  [
    { total: integer, count: integer },
    { "/total": "total", "/count": "count" },
  ],
  [
    { nextPageToken: text, next_page_uri: text },
    { "/nextPageToken": "nextToken", "/next_page_uri": "nextUrl" },
  ],
  [
    { next: text, previous: { ...text, format: "uri" } },
    { "/next": "nextToken", "/previous": "previousUrl" },
  ],
  [
    { "@odata.nextLink": text, metadata: object({ continue: text }) },
    { "/@odata.nextLink": "nextUrl", "/metadata/continue": "nextToken" },
  ],
  [{ _links: object({ next: object({ href: text }) }) }, { "/_links/next": "next", "/_links/next/href": "nextUrl" }],
])("the envelope %j tells of its page in %j", ([fields, wanted]) => {
  expect(values(guessPageFields(object(fields), { takesToken: true }, {}))).toEqual(wanted);
});

test.for<[object, "record" | "list" | "other", object]>([
  [{ ok: flag, id: text }, "other", { "/ok": "success", "/id": "id" }],
  [{ success: flag, toyId: text, id: text }, "list", { "/success": "success" }],
  [{ id: text, toyId: text, deleted: flag }, "record", { "/toyId": "id" }],
  [{ ok: text, success: { const: false } }, "other", {}],
])("the body %j, which holds %s, acknowledges in %j", ([fields, holds, wanted]) => {
  const view = viewOf(object({ id: text, deleted: flag }));
  expect(values(guessAcknowledgement(object(fields), view, holds, reader))).toEqual(wanted);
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
  [
    { created: integer, metadata: object({ creationTimestamp: time, uid: text }) },
    "id",
    { created: "creationTime", "/metadata/creationTimestamp": "creationTime", "/metadata/uid": "random" },
  ],
  [{ self: text, links: object({ self: text }) }, "id", { self: "url", "/links/self": "url" }],
])("of the fields %j, with the id in %s, the server makes %j", ([fields, idField, wanted]) => {
  expect(values(guessGenerated(viewOf(object(fields, ["id"]), idField), false))).toEqual(wanted);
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
  ["shop", [], { shopId: "shop" }],
  ["workshop", [], {}],
])("the field %s, with the paths %j, repeats %j", ([field, paths, wanted]) => {
  expect(
    values(
      guessParentFields(
        viewOf(
          object({ [field]: text }),
          "id",
          paths.map((path) => operationOf("read", { path })),
        ),
      ),
    ),
  ).toEqual(wanted);
});

test.for<[object, boolean]>([
  [{ create: { request: [] }, read: { response: [] } }, true],
  [{ replace: { request: [] }, remove: {} }, true],
  [{ create: { request: [] } }, false],
  [{ list: { response: [] }, remove: {} }, false],
])("a collection with %j is stateful: %s", ([envelopes, wanted]) => {
  const operations = Object.keys(envelopes).map((role) => operationOf(role, { body: {} }));
  expect(guessStateful(viewOf({}, "id", operations, { envelopes }), false).value).toBe(wanted);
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
  const role = method === "PUT" ? "replace" : "update";
  const operation: any = { name: role, method, responses: Object.fromEntries(statuses.map((status) => [status, {}])) };
  const view = viewOf({}, "id", hasCreate ? [operation, operationOf("create")] : [operation]);
  expect(guessCreatesIfMissing(operation, role, view)?.value).toBe(wanted);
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

test.for<[string, object | undefined]>([
  ["POST /toys/create", { role: "create", path: "/toys" }],
  ["GET /toys/json", { role: "list", path: "/toys" }],
  ["GET /toys/{id}/json", { role: "read", path: "/toys", parameter: "id" }],
  ["POST /toys/{id}/update", { role: "update", path: "/toys", parameter: "id" }],
  ["POST /toys/delete/{id}", { role: "remove", path: "/toys", parameter: "id" }],
  ["DELETE /toys/{id}.json", { role: "remove", path: "/toys", parameter: "id" }],
  ["POST /toys.list", { role: "list", path: "/toys" }],
  ["POST /v1/createToy", { role: "create", path: "/v1/toy" }],
  ["GET /repos/{owner}/{repo}", { role: "read", path: "/repos/{owner}", parameter: "repo" }],
  ["GET /toys/{id}/edit", { role: "list", path: "/toys/{id}/edit" }],
  ["PUT /toys/{id}/add-tag", undefined],
])("%s is %j", ([request, wanted]) => {
  const [method, path] = request.split(" ");
  const route = routeOf(operationOf("any", { method, path }));
  expect(route && { role: route.role, path: route.path, parameter: route.parameter }).toEqual(wanted);
});

test("a noun and its plural are one place for joined verbs", () => {
  expect(["/toys", "/policies", "/boxes"].map(loosePlaceOf)).toEqual(["/toy", "/policy", "/box"].map(loosePlaceOf));
});

test.for<[object, string, string | undefined]>([
  [{ metadata: object({ name: text, uid: text }) }, "name", "/metadata/name"],
  [{ Id: text }, "id", "Id"],
  [{ gid: text }, "x", "gid"],
  [{ owner: object({ id: text }) }, "id", undefined],
  [{ id: text, metadata: object({ name: text }) }, "name", undefined],
])("the record %j, at {%s}, shows its id in %s", ([fields, parameter, wanted]) => {
  expect(guessShownAt(viewOf(object(fields), "id", [reading(parameter)]))?.value).toBe(wanted);
});

test.for<[object, string | undefined]>([
  [{ example: "shops/1/toys/2" }, "shops/{shopId}/toys/{toyId}"],
  [{ pattern: "^toys/[^/]+$" }, "toys/{toyId}"],
  [{ description: "Format: `/shops/{shop}/toys/{toy}`" }, "/shops/{shopId}/toys/{toyId}"],
  [{ description: "The resource name." }, "shops/{shopId}/toys/{toyId}"],
  [{ description: "See https://example.org/toys/names" }, undefined],
  [{ example: "Kite" }, undefined],
])("a name with %j is the full name %s", ([more, wanted]) => {
  expect(guessFullName(viewOf(object({ name: { ...text, ...more } }), "name"))?.value).toBe(wanted);
});

test.for<[string, string, string[] | undefined]>([
  ["idOrSlug", "", ["slug"]],
  ["id", "ID or name of the toy", ["name"]],
  ["id", "Can also be the `slug`.", ["slug"]],
  ["id", "The toy's id, not its name", undefined],
])("{%s}, described as %j, takes %j too", ([parameter, description, wanted]) => {
  const view = viewOf(object({ id: text, name: text, slug: text }), "id", [reading(parameter)]);
  expect(guessAliases(view, [], () => description)?.value).toEqual(wanted);
});

const mapped = object({
  id: text,
  room_name: text,
  owner: object({ id: text }),
  shelf_id: text,
  labels: list(text),
  config: object({ image: text }),
  filename: text,
});
test.for<[object, object, object]>([
  [{ RoomName: text, id: text, other: text }, {}, { RoomName: ["room_name"] }],
  [
    { ownerId: text, shelf: text, label_ids: list(text) },
    {},
    { ownerId: ["/owner/id"], shelf: ["shelf_id"], label_ids: ["labels"] },
  ],
  [{ Image: text, file: { ...text, format: "binary" } }, {}, { Image: ["/config/image"], file: ["filename"] }],
  [{ details: object({ roomName: text }) }, {}, { "/details/roomName": ["room_name"] }],
  [{}, { roomName: text, toyId: text, pretty: flag }, { roomName: ["room_name"], toyId: ["id"] }],
])("a create's body %j and query %j go to %j", ([fields, query, wanted]) => {
  const create = operationOf("create", { body: object(fields), query });
  expect(values(guessInputs(create, "create", viewOf(mapped, "id", [create])))).toEqual(wanted);
});

test.for<[string, object]>([
  ["rename", { room_name: ["room_name"] }],
  ["duplicate", {}],
  ["refunds", {}],
])("the body of the action %s changes %j", ([verb, wanted]) => {
  const action = operationOf("action", {
    path: `/shops/{shopId}/toys/{id}/${verb}`,
    body: object({ room_name: text }),
  });
  expect(values(guessInputs(action, "action", viewOf(mapped, "id", [action])))).toEqual(wanted);
});

test("a summary shows the record's fields under its own names", () => {
  const record = object({ Name: text, State: object({ Status: text }), Config: object({ Labels: object({}) }) });
  const listing = operationOf("list", { answer: list(object({ Names: list(text), State: text, Labels: object({}) })) });
  expect(values(guessOutputs(listing, viewOf(record, "id", [listing])))).toEqual({
    Names: "Name",
    State: "/State/Status",
    Labels: "/Config/Labels",
  });
});

test.for<[Record<string, object>, object]>([
  [
    { sort: text, direction: text },
    { by: ["sort"], order: ["direction"] },
  ],
  [
    { order_by: text, sort: { enum: ["asc", "desc"] } },
    { by: ["order_by"], order: ["sort"] },
  ],
  [
    { order: { enum: ["name", "age"] }, reverse: flag },
    { by: ["order"], order: ["reverse"] },
  ],
])("the parameters %j sort as %j", ([query, wanted]) => {
  expect(values(guessSort(asking(query), viewOf({})))).toEqual(wanted);
});

test("headers tell of a page, but not those of a rate limit", () => {
  const names = ["X-Total-Count", "X-Next-Page", "X-Pagination-Limit", "X-Next-Cursor", "X-RateLimit-Limit", "Link"];
  const headers = names.map((name) => ({ name, in: "header" as const, schema: text }));
  expect(values(guessPageHeaders(headers, { takesToken: false }, {}))).toEqual({
    "X-Total-Count": "total",
    "X-Next-Page": "nextPage",
    "X-Pagination-Limit": "size",
    "X-Next-Cursor": "nextToken",
  });
});

const choice = (...values: string[]) => ({ type: "string", enum: values });
test.for<[string, object, object]>([
  ["POST cancel", { status: choice("open", "cancelling", "CANCELLED") }, { status: "CANCELLED" }],
  ["POST pay", { state: choice("due", "paid") }, { state: "paid" }],
  ["POST mark_uncollectible", { status: choice("open", "uncollectible") }, { status: "uncollectible" }],
  ["POST close", { status: { ...text, description: "Either `open` or `closed`" } }, { status: "closed" }],
  [
    "POST start",
    { State: object({ Status: choice("created", "running"), Running: flag }) },
    { "/State/Status": "running", "/State/Running": true },
  ],
  ["POST unarchive", { is_archived: flag }, { is_archived: false }],
  ["DELETE lock", { locked: flag, status: choice("open", "locked") }, { locked: false }],
  ["POST paint", { status: choice("open", "closed") }, {}],
])("%s on a record %j sets %j", ([request, fields, wanted]) => {
  const [method, verb] = request.split(" ");
  expect(
    values(guessSets(operationOf("action", { method, path: `/toys/{id}/${verb}` }), viewOf(object(fields)))),
  ).toEqual(wanted);
});

test.for<[string, string[] | undefined, string | undefined]>([
  ["cancel", ["canceled_at"], undefined],
  ["like", undefined, "likesCount"],
  ["paint", undefined, undefined],
])("%s stamps %j and counts in %s", ([verb, stamps, counter]) => {
  const [action, view] = [
    operationOf("action", { path: `/toys/{id}/${verb}` }),
    viewOf(object({ canceled_at: time, likesCount: integer })),
  ];
  expect([guessStamps(action, view)?.value, guessCounter(action, view)?.value]).toEqual([stamps, counter]);
});

test.for<[object, object]>([
  [{ status: choice("closed", "open") }, { status: "open" }],
  [
    { version: { ...integer, readOnly: true }, num_views: { ...integer, readOnly: true } },
    { version: 1, num_views: 0 },
  ],
  [{ status: choice("canceled", "requires_payment") }, { status: "requires_payment" }],
  [{ state: { ...text, description: "Defaults to `calm`." } }, { state: "calm" }],
  [
    { notes: list(object({})), parts: { ...list(text), readOnly: true }, choices: list(text) },
    { notes: [], parts: [] },
  ],
  [
    { archived: { ...flag, readOnly: true }, view_count: { ...integer, readOnly: true } },
    { archived: false, view_count: 0 },
  ],
])("a new record with %j starts with %j", ([fields, wanted]) => {
  expect(values(guessInitial(viewOf(object(fields)), ["not"]))).toEqual(wanted);
});

test("a field that is named after a collection links to it, unless it counts", () => {
  const byNoun = new Map([
    ["user", [{ path: "/users" }]],
    ["", [{ path: "/-" }]],
    ["brand", [{ path: "/brands" }]],
  ]) as any;
  const view = viewOf(object({ owner: object({ id: text }), brand_id: integer, brands: integer }));
  expect(values(guessLinks(view, byNoun))).toEqual({ owner: "/users", brand_id: "/brands" });
});

test.for<[string, object, object]>([
  ["/toys/{toyId}", { id: text }, { "/id": "path.toyId" }],
  [
    "/toys/{toy_id}/quote",
    { data: object({ toyId: text, id: text, country: text }) },
    { "/data": "request", "/data/toyId": "path.toy_id" },
  ],
  ["/toys/{id}/notes", { id: text, Country: text }, { "": "request" }],
])("an answer to %s with %j repeats %j", ([path, fields, wanted]) => {
  expect(
    values(guessEchoes(operationOf("any", { path, body: object({ country: text }) }), object(fields), {})),
  ).toEqual(wanted);
});

test.for<[string[], string[], string, boolean | undefined]>([
  [["name"], ["name"], "", undefined],
  [[], [], "", undefined],
  [["name"], [], "", true],
  [["name"], ["name"], "Only the fields that are given change.", true],
])(
  "where a create requires %j, a PUT that requires %j and says %j merges: %s",
  ([first, later, description, wanted]) => {
    const [create, replace] = [
      operationOf("create", { body: object({ name: text }, first) }),
      operationOf("replace", { body: object({ name: text }, later) }),
    ];
    expect(guessMerges(replace, viewOf({}, "id", [create, replace]), description)?.value).toBe(wanted);
  },
);

test("beside an id, a resource name is no path", () => {
  const name = { ...text, description: "Resource name." };
  expect(guessFullName(viewOf(object({ id: text, name }), "name"))).toBeUndefined();
});
