import type { IncomingMessage } from "node:http";
import { text as readText } from "node:stream/consumers";
import { expect, test } from "vitest";
import { verify, type VerifyOptions } from "../../conformance/index.js";
import { contractOf, inPath, json, object, openapi, text } from "../support/contracts.js";
import { serve } from "./servers.js";

const securitySchemes = {
  bearer: { type: "http", scheme: "bearer" },
  basic: { type: "http", scheme: "basic" },
  header: { type: "apiKey", in: "header", name: "X-Key" },
  cookie: { type: "apiKey", in: "cookie", name: "sid" },
  query: { type: "apiKey", in: "query", name: "key" },
};
const note = object({ id: { type: "integer", readOnly: true }, title: text });
const theirs = { id: 1, title: "Someone else's" };
const paths = {
  "/notes": {
    get: { responses: { 200: json({ type: "array", items: note }) } },
    post: { requestBody: json(note), responses: { 201: json(note) } },
  },
  "/notes/{id}": {
    parameters: [inPath("id", { type: "integer" })],
    get: { responses: { 200: json(note) } },
    delete: { responses: { 204: { description: "" } } },
  },
  "/purge": { post: { responses: { 204: { description: "" } } } },
};

/** Runs the checks on a server whose `guard` gives the status of a refusal, and sees that no data changed. */
async function run(
  security: object[],
  guard: (request: IncomingMessage) => number | false,
  options: Partial<VerifyOptions> = {},
) {
  const notes = new Map<number, object>([[1, theirs]]);
  let lastId = 1;
  const url = await serve(async (request, response) => {
    const answer = (status: number, body?: unknown) =>
      response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
    const [body, [, name, id]] = [await readText(request), request.url!.split("?")[0].split("/")];
    const refusal = name !== "health" && guard(request);
    if (refusal || name === "health") return answer(refusal || 200);
    if (name === "purge") return (notes.clear(), answer(204));
    if (request.method === "POST")
      return answer(201, notes.set(++lastId, { ...JSON.parse(body), id: lastId }).get(lastId));
    if (!id) return answer(200, [...notes.values()]);
    if (!notes.has(Number(id))) return answer(404);
    return request.method === "GET" ? answer(200, notes.get(Number(id))) : (notes.delete(Number(id)), answer(204));
  });
  const health = { get: { security: [], responses: { 200: { description: "" } } } };
  const document = openapi({ ...paths, "/health": health }, {}, { security, components: { securitySchemes } });
  const { contract } = await contractOf(document);
  const { results, leftovers } = await verify({ contract, url, only: ["security"], ...options });
  expect([[...notes.values()], leftovers]).toEqual([[theirs], []]);
  return results.map(({ target, outcome }) => `${target} ${outcome}`);
}

const all = (outcome: string) => [
  ...["GET /notes", "POST /notes", "GET /notes/{id}", "DELETE /notes/{id}"].map((target) => `${target} ${outcome}`),
  "POST /purge skipped",
];
const bearer = { headers: { authorization: "Bearer right" } };

test.for([
  ["bearer", "authorization", "Bearer right"],
  ["basic", "authorization", `Basic ${btoa("me:right")}`],
  ["header", "x-key", "right"],
  ["cookie", "cookie", "sid=right"],
])("a %s credential must be there and be right", async ([scheme, name, value]) => {
  const check = (admits: (given: unknown) => boolean) =>
    run([{ [scheme]: [] }], ({ headers }) => !admits(headers[name]) && 401, { headers: { [name]: value } });
  expect(await check((given) => given === value)).toEqual(all("passed"));
  expect(await check((given) => given === value || given === undefined)).toEqual(all("failed"));
  expect(await check((given) => given !== undefined)).toEqual(all("failed"));
});

test("with no credentials given, a server that asks for some is held to it", async () => {
  const reads = (outcomes: string[]) => outcomes.filter((each) => each.startsWith("GET /notes "));
  expect(reads(await run([{ query: [] }], () => 401))).toEqual(["GET /notes passed"]);
  expect(reads(await run([{ query: [] }], ({ url }) => !url!.includes("key=") && 401))).toEqual(["GET /notes failed"]);
  expect(await run([{ query: [] }], () => false)).toEqual(all("skipped"));
});

test("of two credentials that are needed together, each counts", async () => {
  const headers = { ...bearer.headers, "x-key": "right" };
  const guard = (request: IncomingMessage) => request.headers.authorization !== headers.authorization && 403;
  expect(await run([{ bearer: [], header: [] }], guard, { headers })).toEqual(all("failed"));
  expect(await run([{ bearer: [] }, { header: [] }], guard, { headers })).toEqual(all("passed"));
});

test("optional security protects nothing", async () => {
  const outcomes = await run([{ bearer: [] }, {}], () => false, { ...bearer, only: undefined, readOnly: true });
  expect(outcomes.filter((each) => each.endsWith("failed"))).toEqual([]);
  await expect(run([{ bearer: [] }, {}], () => false, bearer)).rejects.toThrow('no group or check "security"');
});

test.for<[number, string]>([
  [404, "warned"],
  [500, "failed"],
])("a refusal with %i has %s", async ([status, outcome]) => {
  const guard = ({ headers }: IncomingMessage) => headers.authorization !== "Bearer right" && status;
  expect(await run([{ bearer: [] }], guard, bearer)).toEqual(all(outcome));
});
