import { buffer } from "node:stream/consumers";
import { expect, test } from "vitest";
import { formatReport, type Report, verify } from "../../conformance/index.js";
import { Connection } from "../../conformance/wire/connection.js";
import { contractOf, inPath, json, mockOf, object, openapi, ref, text } from "../support/contracts.js";
import { serve } from "./servers.js";

// Odd contracts on whose mock verify must pass, and beside each the real fault that it must still find.

const integer = { type: "integer" };
const empty = { description: "" };
const year = { name: "year", in: "query", schema: integer };
const total = object({ sum: integer }, ["sum"]);
const outcomesOf = ({ results }: Report) => results.map(({ name, target, outcome }) => `${name} ${target} ${outcome}`);

async function verifyMock(document: object) {
  const { contract, url } = await mockOf(document);
  const report = await verify({ contract, url });
  expect([report.ok, report.leftovers], formatReport(report)).toEqual([true, []]);
  return report;
}

/** What verify finds on a server that gives one answer to everything. */
async function findingsFor(document: object, status: number, body: unknown, headers = {}) {
  const { contract } = await contractOf(document);
  const url = await serve((_, response) =>
    response.writeHead(status, { "content-type": "application/json", ...headers }).end(JSON.stringify(body)),
  );
  const { results } = await verify({ contract, url, only: ["responses/read"] });
  return results.flatMap(({ outcome, findings }) => findings.map(({ actual }) => `${outcome}: ${actual}`));
}

const reading = (responses: object, more = {}) => openapi({ "/total": { get: { responses, ...more } } });

function notes({ create = {}, list = {}, item = {}, paths = {} }: Record<string, object> = {}) {
  return openapi(
    {
      "/notes": {
        get: { responses: { 200: json({ type: "array", items: ref("Note") }) }, ...list },
        post: { requestBody: json(ref("Note")), responses: { 201: json(ref("Note")) }, ...create },
      },
      "/notes/{id}": {
        parameters: [inPath("id", integer)],
        get: { responses: { 200: json(ref("Note")) } },
        delete: { responses: { 204: empty } },
        ...item,
      },
      ...paths,
    },
    { Note: object({ id: { ...integer, readOnly: true }, title: text }) },
  );
}

test("a lone default describes success, and not the refusal of an invalid request", async () => {
  const document = reading({ default: json(total) }, { parameters: [year] });
  expect(outcomesOf(await verifyMock(document))).toEqual([
    "responses/read GET /total passed",
    "invalid/refused GET /total passed",
    "boundaries/valid GET /total passed",
  ]);
  expect(await findingsFor(document, 200, {})).toEqual(["failed: body.sum is required"]);
  expect(await findingsFor(document, 400, {})).toEqual(["failed: body.sum is required"]);
});

test("nor does it describe the 404 of a deleted record", async () => {
  const note = { ...ref("Note"), required: ["id"] };
  const report = await verifyMock(notes({ item: { get: { responses: { default: json(note) } } } }));
  expect(outcomesOf(report)).toContain("crud/lifecycle /notes passed");
});

test("a DELETE gets the body and the parameters that it requires, also in the clean-up", async () => {
  const remove = {
    parameters: [{ ...year, required: true }],
    requestBody: { ...json(object({ why: text })), required: true },
    responses: { 204: empty },
  };
  const report = await verifyMock(notes({ item: { delete: remove } }));
  expect(outcomesOf(report)).toContain("crud/lifecycle /notes passed");
});

test("a request carries its bytes unchanged", async () => {
  const rawBody = Buffer.from([0xff, 0x00, 0xc3, 0x28]);
  const base = await serve(async (request, response) => response.end((await buffer(request)).toString("hex")));
  const connection = new Connection({ base, headers: {} }, 5000);
  for (const method of ["POST", "GET", "DELETE"])
    expect((await connection.send({ method, path: "/", rawBody })).text).toBe("ff00c328");
  connection.close();
});

test("a listing that must be filtered need not show the new record", async () => {
  const title = { name: "title", in: "query", required: true, schema: text };
  const report = await verifyMock(notes({ list: { parameters: [title] } }));
  expect(outcomesOf(report)).toContain("crud/lifecycle /notes warned");
});

test("a listed id is used only where the parameter allows it", async () => {
  const account = object({ id: text }, ["id"]);
  const report = await verifyMock(
    openapi({
      "/accounts": { get: { responses: { 200: json({ type: "array", items: account }) } } },
      "/accounts/{id}": {
        get: { parameters: [inPath("id", { ...text, format: "uuid" })], responses: { 200: json(account) } },
      },
    }),
  );
  expect(outcomesOf(report)).toContain("responses/read GET /accounts/{id} passed");
});

test("a request that no value can make valid is skipped", async () => {
  const when = object({ at: { enum: ["now"], format: "date-time", ...text } }, ["at"]);
  const post = { parameters: [inPath("id", integer)], requestBody: json(when), responses: { 204: empty } };
  const { results } = await verifyMock(notes({ paths: { "/notes/{id}/send": { post } } }));
  expect(results.find(({ name }) => name === "responses/write")).toMatchObject({
    outcome: "skipped",
    reason: expect.stringContaining("no valid request was found"),
  });
});

test.for([400, 403, 500])("an operation that declares only %i is skipped", async (status) => {
  const report = await verifyMock(notes({ paths: { "/export": { get: { responses: { [status]: empty } } } } }));
  expect(outcomesOf(report)).toContain("responses/read GET /export skipped");
});

test.for<[object, string]>([
  [
    { type: "object", allOf: [total], additionalProperties: false },
    "body.sum is required, and additionalProperties forbids it",
  ],
  [object({ sum: { ...integer, minimum: 2, maximum: 1 } }, ["sum"]), "body.sum has a minimum above its maximum"],
  [object({ sum: { ...integer, enum: ["one"] } }, ["sum"]), "body.sum refuses every value of its enum"],
  [{ oneOf: [total, { ...total, description: "The same" }] }, "body has one schema twice in its oneOf"],
])("a response schema that allows no body is a warning: %j", async ([schema, actual]) => {
  const { results } = await verifyMock(reading({ 200: json(schema) }));
  expect(results).toMatchObject([{ outcome: "warned", findings: [{ rule: { id: "satisfiable" }, actual }] }]);
});

test("a contradiction in an optional field excuses nothing", async () => {
  const schema = object({ sum: integer, never: { ...integer, minimum: 2, maximum: 1 } }, ["sum"]);
  expect(await findingsFor(reading({ 200: json(schema) }), 200, {})).toEqual(["failed: body.sum is required"]);
});

test("a refusal has the headers and the media type that its status declares", async () => {
  const headers = { "X-Trace": { required: true, schema: { ...text, format: "uuid" } } };
  const refusing = (type: string, schema: object) => ({
    get: {
      parameters: [year],
      responses: { 200: json(total), 400: { ...empty, headers, content: { [type]: { schema } } } },
    },
  });
  const document = openapi({
    "/json": refusing("application/json", object({ message: text })),
    "/text": refusing("text/plain", text),
    "/xml": refusing("application/xml", { ...object({ message: text }), xml: { name: "error" } }),
    "/none": { get: { parameters: [year], responses: { 200: json(total), 400: { ...empty, headers } } } },
  });
  expect((await verifyMock(document)).counts.passed).toBe(12);
  const api = await mockOf(document);
  expect((await api.get("/text?year=x")).body).toBe('query.year must be of type integer, but is "x"');
  expect((await api.get("/xml?year=x")).body).toContain("<error>");
});

test("a declared header is held against its schema", async () => {
  const headers = { "X-Left": { schema: integer }, "X-Sizes": { schema: { type: "array", items: integer } } };
  const document = reading({ 200: { ...json(total), headers } });
  await verifyMock(document);
  const findingsWith = (sent: object) => findingsFor(document, 200, { sum: 1 }, sent);
  expect(await findingsWith({})).toEqual([]);
  expect(await findingsWith({ "x-left": "7", "x-sizes": "1, 2" })).toEqual([]);
  expect(await findingsWith({ "x-left": "few" })).toEqual([
    'failed: header.X-Left must be of type integer, but is "few"',
  ]);
  expect(await findingsWith({ "x-sizes": "1,b" })).toEqual([
    'failed: header.X-Sizes[1] must be of type integer, but is "b"',
  ]);
});

test("a parameter that picks the operation is never made invalid", async () => {
  const view = { name: "view", in: "query", required: true, schema: { enum: ["long"] } };
  const get = { responses: { 200: json(total) } };
  const report = await verifyMock(
    openapi({ "/total": { get }, "/total?view=long": { get: { ...get, parameters: [view, year] } } }),
  );
  expect(report.counts.passed).toBe(4);
});

test("of two paths with one shape, the one that gets the other's answer is skipped", async () => {
  const by = (name: string, schema: object) => ({
    get: { parameters: [inPath(name)], responses: { 200: json(schema) } },
  });
  const report = await verifyMock(
    openapi({ "/sums/{code}": by("code", { type: "array" }), "/sums/{id}": by("id", total) }),
  );
  expect(outcomesOf(report).filter((each) => each.startsWith("responses"))).toEqual([
    "responses/read GET /sums/{code} skipped",
    "responses/read GET /sums/{id} passed",
  ]);
});

test("a body of bytes stays bytes, below a record of the run's own and under a JSON type", async () => {
  const bytes = { content: { "*/*": { schema: { ...text, format: "binary" } } } };
  const file = {
    parameters: [inPath("id", integer)],
    post: { requestBody: { ...bytes, required: true }, responses: { 200: { ...empty, ...bytes } } },
  };
  const report = await verifyMock(notes({ paths: { "/notes/{id}/file": file } }));
  expect(outcomesOf(report)).toContain("responses/write POST /notes/{id}/file passed");
});

test("a bound on a number says nothing of a parameter that is text", async () => {
  const prefix = { name: "prefix", in: "query", schema: { ...text, minimum: 1 } };
  expect((await verifyMock(reading({ 200: json(total) }, { parameters: [prefix, year] }))).counts.passed).toBe(3);
});

test("a DELETE may answer 303 where that is its declared success", async () => {
  const report = await verifyMock(notes({ item: { delete: { responses: { 303: empty } } } }));
  expect(outcomesOf(report)).toContain("crud/lifecycle /notes passed");
});
