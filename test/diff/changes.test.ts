import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { expect, test } from "vitest";
import { diff } from "../../generator/index.js";
import { inPath, json, object, openapi, ref, text } from "../support/contracts.js";
import { corpusFile } from "../support/outside.js";
import { diffOf, done, giving, linesOf, taking } from "./diff-of.js";

const integer = { type: "integer" };
const get = (operation: object, more = {}) => openapi({ "/a": { get: { responses: done, ...operation } } }, {}, more);
const query = (schema: object, more = {}) => get({ parameters: [{ name: "q", in: "query", schema, ...more }] });
const answering = (responses: object) => get({ responses });
const withHeader = (header: object) =>
  answering({ 200: { description: "", headers: { ETag: { schema: text, ...header } } } });
const list = (items: object) => ({ type: "array", items });
const at = (url: string, path = "/a") => openapi({ [path]: { get: { responses: done } } }, {}, { servers: [{ url }] });
const flows = (tokenUrl: string) => ({ clientCredentials: { tokenUrl, scopes: { read: "", write: "" } } });
const secured = (security: object[], more = {}) =>
  get(
    { security },
    {
      components: {
        securitySchemes: {
          key: { type: "apiKey", in: "header", name: "X-Key" },
          sameKey: { type: "apiKey", in: "header", name: "x-key" },
          oauth: { type: "oauth2", flows: flows("/token") },
          ...more,
        },
      },
    },
  );
const hook = (operation: object) =>
  openapi({}, {}, { webhooks: { paid: { post: { responses: done, ...operation } } } });

const breaking = (message: string) => [`breaking: ${message}.`];
const possibly = (message: string) => [`possibly-breaking: ${message}.`];
const compatible = (message: string) => [`compatible: ${message}.`];
const q = "GET /a query parameter q";

test.for<[string, object, object, string[]]>([
  ["an operation goes", get({}), openapi({}), breaking("GET /a was removed")],
  ["an operation comes", openapi({}), get({}), compatible("GET /a was added")],
  ["deprecation", get({}), get({ deprecated: true }), compatible("GET /a is now deprecated")],
  ["the base path", at("https://a.test/v1"), at("https://a.test/v2"), breaking("base path changed from /v1 to /v2")],
  ["a prefix moves into the server", at("/", "/v1/a"), at("/v1"), []],
  ["an optional parameter", get({}), query(text), compatible(`${q} was added`)],
  ["a required parameter", get({}), query(text, { required: true }), breaking(`${q} is new and required`)],
  ["a parameter goes", query(text), get({}), possibly(`${q} was removed`)],
  ["a parameter is demanded", query(text), query(text, { required: true }), breaking(`${q} is now required`)],
  ["text becomes a number", query(text), query(integer), breaking(`${q} changed type from string to integer`)],
  ["a number becomes text", query(integer), query(text), compatible(`${q} changed type from integer to string`)],
  ["one becomes a list", query(text), query(list(text)), compatible(`${q} changed type from string to array`)],
  ["a list becomes one", query(list(text)), query(text), breaking(`${q} changed type from array to string`)],
  [
    "a style",
    query(list(text)),
    query(list(text), { explode: false }),
    breaking(`${q} changed style from form, exploded to form`),
  ],
  ["a style that one value does not show", query(text), query(text, { explode: false }), []],
  ["a default", query({ default: 1 }), query({ default: 2 }), possibly(`${q} changed default from 1 to 2`)],
  [
    "a header may be missing",
    withHeader({ required: true }),
    withHeader({}),
    breaking("GET /a response 200 header ETag is no longer required"),
  ],
  [
    "an error status",
    answering(done),
    answering({ ...done, 429: json(text) }),
    compatible("GET /a response 429 was added"),
  ],
  [
    "another success",
    answering(done),
    answering({ 200: json(text) }),
    [...breaking("GET /a response 204 was removed"), ...compatible("GET /a response 200 was added")],
  ],
  [
    "a further success",
    answering(done),
    answering({ ...done, 202: json(text) }),
    possibly("GET /a response 202 was added, and a client may expect only the earlier statuses"),
  ],
  ["credentials come", secured([]), secured([{ key: [] }]), breaking("GET /a security changed from none to key")],
  [
    "another way in",
    secured([{ key: [] }]),
    secured([{ key: [] }, {}]),
    compatible("GET /a security changed from key to key or none"),
  ],
  ["a scheme is renamed", secured([{ key: [] }]), secured([{ sameKey: [] }]), []],
  [
    "a scope",
    secured([{ oauth: ["read"] }]),
    secured([{ oauth: ["write", "read"] }]),
    breaking("GET /a security changed from oauth (read) to oauth (read, write)"),
  ],
  [
    "a token's URL",
    secured([{ oauth: [] }]),
    secured([{ oauth: [] }], { oauth: { type: "oauth2", flows: flows("/t") } }),
    possibly("GET /a security oauth flow clientCredentials changed tokenUrl from /token to /t"),
  ],
  [
    "a webhook sends more",
    hook({ requestBody: json({ enum: [1] }) }),
    hook({ requestBody: json({ enum: [1, 2] }) }),
    breaking("webhook paid request body now allows 2"),
  ],
  [
    "a webhook wants less back",
    hook({ responses: { 200: json({ enum: [1, 2] }) } }),
    hook({ responses: { 200: json({ enum: [1] }) } }),
    breaking("webhook paid response 200 no longer allows 2"),
  ],
  [
    "an optional field of a response goes",
    giving(object({ a: object({ b: text }) })),
    giving(object({})),
    possibly("GET /a response 200 field a was removed"),
  ],
  [
    "a required one goes",
    giving(object({ a: text }, ["a"])),
    giving(object({})),
    breaking("GET /a response 200 field a was removed"),
  ],
  [
    "a closed response grows",
    giving(object({}, [], { additionalProperties: false })),
    giving(object({ a: text }, [], { additionalProperties: false })),
    breaking("GET /a response 200 field a was added, and the old version allows no other fields"),
  ],
  [
    "a read-only field is required",
    taking(object({})),
    taking(object({ id: { ...text, readOnly: true } }, ["id"])),
    [],
  ],
  [
    "a required field is no longer read-only",
    taking(object({ id: { ...text, readOnly: true } }, ["id"])),
    taking(object({ id: text }, ["id"])),
    breaking("POST /a request body field id is now required"),
  ],
  [
    "a write-only field widens",
    giving(object({ a: { enum: [1], writeOnly: true } })),
    giving(object({ a: { enum: [1, 2], writeOnly: true } })),
    [],
  ],
  ["an evident type is stated", taking({ properties: { a: text } }), taking(object({ a: text })), []],
  [
    "a limit that the pattern implies",
    taking({ ...text, pattern: "^a{2,4}$" }),
    taking({ ...text, pattern: "^a{2,4}$", maxLength: 4 }),
    [],
  ],
  ["the same integers", taking({ ...integer, exclusiveMinimum: 0 }), taking({ ...integer, minimum: 1 }), []],
  [
    "a wider integer",
    giving({ ...integer, format: "int32" }),
    giving({ ...integer, format: "int64" }),
    breaking("GET /a response 200 changed format from int32 to int64"),
  ],
  ["a format", taking(text), taking({ ...text, format: "uuid" }), breaking("POST /a request body now has format uuid")],
  [
    "a pattern that cannot be compared",
    taking({ ...text, pattern: "^(?!a)" }),
    taking({ ...text, pattern: "^(?!ab)" }),
    possibly('POST /a request body changed pattern from "^(?!a)" to "^(?!ab)"'),
  ],
  [
    "one tag's values become branches",
    taking(object({ k: { enum: ["a", "b"] } }, ["k"])),
    taking({ oneOf: ["a", "b"].map((k) => object({ k: { const: k } }, ["k"])) }),
    [],
  ],
])("%s", async ([, old, now, lines]) => {
  expect(await linesOf(old, now)).toEqual(lines);
});

test("a shared schema's change is reported once, on its line, with the operations that it breaks", async () => {
  const api = (kinds: string[]) =>
    openapi(
      {
        "/pets": {
          get: { responses: { 200: json(list(ref("Cat"))) } },
          post: { requestBody: json(ref("Pet")), responses: done },
        },
        "/pets/{id}": { get: { parameters: [inPath("id")], responses: { 200: json(ref("Pet")) } } },
      },
      {
        Cat: { allOf: [ref("Pet"), object({ lives: integer })] },
        Pet: object({ kind: { enum: kinds }, mother: ref("Pet") }),
      },
    );
  const { changes } = await diffOf(api(["cat"]), api(["cat", "dog"]));
  expect(changes).toMatchObject([
    {
      key: 'Pet.kind: allows "dog"',
      operations: ["GET /pets", "GET /pets/{id}"],
      witness: { kind: "dog" },
      witnessAcceptedBy: "new",
    },
  ]);
  expect(readFileSync(changes[0].file, "utf8").split("\n")[changes[0].line - 1]).toContain('"enum"');
});

test("a long ring of schemas ends, and a change at its far end is found", async () => {
  const ring = (last: object) =>
    Object.fromEntries(
      Array.from({ length: 300 }, (_, at) => [
        `S${at}`,
        object({ next: ref(`S${(at + 1) % 300}`), value: at === 299 ? last : text }),
      ]),
    );
  expect(await linesOf(taking(ref("S0"), ring(text)), taking(ref("S0"), ring(integer)))).toEqual(
    breaking("S299.value changed type from string to integer"),
  );
});

test("many unions that stay as they are do not hide a change beside them", async () => {
  const unions = Array.from({ length: 14 }, (_, at) => ({
    anyOf: [{ required: [`a${at}`] }, { required: [`b${at}`] }],
  }));
  const api = (z: object) => taking({ allOf: [...unions, object({ z })] });
  expect(await linesOf(api(text), api(integer))).toEqual(
    breaking("POST /a request body field z changed type from string to integer"),
  );
});

test("Swagger 2 as OpenAPI 3, with other names for the parameter and the schema, is no change", async () => {
  const swagger = {
    swagger: "2.0",
    info: { title: "", version: "1" },
    basePath: "/v1",
    securityDefinitions: { login: { type: "basic" } },
    security: [{ login: [] }],
    paths: {
      "/pets/{id}": {
        put: {
          parameters: [
            { name: "id", in: "path", required: true, ...integer, minimum: 0, exclusiveMinimum: true },
            { name: "tags", in: "query", ...list(text) },
            { name: "pet", in: "body", required: true, schema: { $ref: "#/definitions/Pet" } },
          ],
          responses: { 200: { description: "", schema: { $ref: "#/definitions/Pet" } } },
        },
      },
    },
    definitions: { Pet: object({ name: { ...text, "x-nullable": true } }) },
  };
  const put = {
    parameters: [
      { name: "tags", in: "query", explode: false, schema: list(text) },
      inPath("petId", { ...integer, exclusiveMinimum: 0 }),
    ],
    requestBody: { ...json(ref("Animal")), required: true },
    responses: { 200: json(ref("Animal")) },
  };
  const components = {
    schemas: { Animal: object({ name: { type: ["null", "string"] } }) },
    securitySchemes: { basic: { type: "http", scheme: "Basic" } },
  };
  const upgraded = openapi(
    { "/pets/{petId}": { put } },
    {},
    { servers: [{ url: "/v1" }], security: [{ basic: [] }], components },
  );
  expect(await linesOf(swagger, upgraded)).toEqual([]);
});

const info = { title: "", version: "1" };
const events2 = (verb: string, payload: object) => ({
  asyncapi: "2.6.0",
  info,
  channels: { "orders/{id}": { parameters: { id: { schema: text } }, [verb]: { message: { payload } } } },
});
const events3 = (action: string, messages: object, address = "orders/{orderId}") => ({
  asyncapi: "3.0.0",
  info,
  channels: { orders: { address, parameters: { orderId: {} }, messages } },
  operations: { onOrder: { action, channel: { $ref: "#/channels/orders" } } },
});
const [one, two] = [{ enum: [1] }, { enum: [1, 2] }];
const kind = (name: string) => ({ payload: object({ kind: { const: name } }, ["kind"]) });
const orders = "channel orders/{orderId}";

test.for<[string, object, object, string[]]>([
  ["2 as 3", events2("subscribe", one), events3("send", { order: { payload: one } }), []],
  ["2 as 3, received", events2("publish", one), events3("receive", { order: { payload: one } }), []],
  [
    "subscribers get more",
    events2("subscribe", one),
    events2("subscribe", two),
    breaking("channel orders/{id} message payload now allows 2"),
  ],
  [
    "publishers may send more",
    events2("publish", one),
    events2("publish", two),
    compatible("channel orders/{id} message payload now allows 2"),
  ],
  [
    "it takes less",
    events3("receive", { a: { payload: two } }),
    events3("receive", { a: { payload: one } }),
    breaking(`${orders} message a payload no longer allows 2`),
  ],
  [
    "the address",
    events3("send", { a: kind("a") }),
    events3("send", { a: kind("a") }, "v2/{orderId}"),
    [...breaking(`${orders} was removed`), ...compatible("channel v2/{orderId} was added")],
  ],
  [
    "the direction",
    events3("send", { a: kind("a") }),
    events3("receive", { a: kind("a") }),
    [
      ...breaking(`${orders} is no longer sent on by the application`),
      ...compatible(`${orders} is now received on by the application`),
    ],
  ],
  [
    "a new kind of message",
    events3("send", { a: kind("a") }),
    events3("send", { a: kind("a"), b: kind("b") }),
    [
      ...breaking(`${orders} payload sent now has the alternative with kind "b"`),
      ...compatible(`${orders} message b was added`),
    ],
  ],
  [
    "renamed messages",
    events3("send", { a: kind("a"), b: kind("b") }),
    events3("send", { y: kind("b"), x: kind("a") }),
    ["a was removed", "b was removed", "x was added", "y was added"].flatMap((each) =>
      compatible(`${orders} message ${each}`),
    ),
  ],
  [
    "a header is demanded",
    events3("receive", { a: kind("a") }),
    events3("receive", { a: { ...kind("a"), headers: object({ h: text }, ["h"]) } }),
    breaking(`${orders} message a headers field h is new and required`),
  ],
  [
    "the content type",
    events3("send", { a: kind("a") }),
    events3("send", { a: { ...kind("a"), contentType: "application/xml" } }),
    breaking(`${orders} message a changed content type from application/json to application/xml`),
  ],
])("AsyncAPI: %s", async ([, old, now, lines]) => {
  expect(await linesOf(old, now)).toEqual(lines);
});

test.for([
  ["https", "compatible"],
  ["sse", "breaking"],
])("more values in what is received over %s are %s", async ([protocol, verdict]) => {
  const api = (payload: object) => ({
    ...events3("receive", { a: { payload } }),
    servers: { main: { host: "a.test", protocol } },
  });
  expect(await linesOf(api(one), api(two))).toEqual([`${verdict}: ${orders} message a payload now allows 2.`]);
});

test.for(["subman", "ditto"])("%s against itself has no change", async (name) => {
  expect(await diff({ old: name, contract: name })).toMatchObject({ ok: true, changes: [] });
});

test("the pairs that oasdiff calls breaking are, unless they allow the same requests", async (context) => {
  const index = corpusFile(context, "breaking-pairs/index.tsv");
  const missed = [];
  for (const row of readFileSync(index, "utf8").trim().split("\n").slice(1)) {
    const [old, contract] = row.split("\t").map((file) => join(dirname(index), file));
    if ((await diff({ old, contract })).ok) missed.push(basename(old));
  }
  expect(missed).toEqual([
    // A branch of an anyOf is swapped for one that is the same but for its name.
    "request_body_any_of_media_type_base.yaml",
    // The default is that of a path parameter, which cannot be left out.
    "request_parameter_default_value_changed_base_renamed.yaml",
    // The branches that go are the same as those that stay.
    "request_property_any_of_removed_base.yaml",
  ]);
});
