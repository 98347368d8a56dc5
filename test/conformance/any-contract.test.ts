import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { formatReport, verify } from "../../conformance/index.js";
import { mockOf, object } from "../support/contracts.js";
import { corpusFile } from "../support/outside.js";
import { shopApi } from "../support/shop-api.js";

const itemSchema = object({ n: { type: "integer" } }, ["n"]);
const document = {
  ...shopApi,
  paths: {
    ...shopApi.paths,
    "/ticks": { get: { responses: { 200: { description: "", content: { "text/event-stream": { itemSchema } } } } } },
  },
};
const fixtures = { "/books": [{ id: 1, title: "Someone else's" }] };

interface Answer {
  status: number;
  type: string;
  text: string;
}
type Fault = (
  route: string,
  forward: (body?: string) => Promise<Answer>,
  body: string,
) => Promise<Answer> | Answer | false;

/** The mock behind a proxy that answers some requests wrongly. */
async function faultyServer(fault: Fault) {
  const api = await mockOf(document, { fixtures });
  const server = createServer(async (request, response) => {
    const body = Buffer.concat(await request.toArray()).toString();
    const forward = async (sent = body) => {
      const answer = await fetch(new URL(request.url!, api.url), {
        method: request.method,
        body: sent || undefined,
        headers: { "content-type": "application/json" },
      });
      return { status: answer.status, type: answer.headers.get("content-type") ?? "", text: await answer.text() };
    };
    const route = `${request.method} ${request.url!.replace("/v1", "").replace(/\/\d+/, "/1")}`;
    const ticks = { status: 200, type: "text/event-stream", text: 'data: {"n":1}\n\n' };
    const { status, type, text } = await (fault(route, forward, body) || (route === "GET /ticks" ? ticks : forward()));
    response
      .writeHead(status, {
        ...(type && { "content-type": type }),
        ...(route !== "GET /status" || text === "no header" ? {} : { "x-load": "3" }),
      })
      .end(text);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  return { api, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

test("the mock of any contract passes, and is left as it was", async () => {
  const api = await mockOf(document, { fixtures });
  const before = (await api.get("/books")).body;
  const report = await verify({ contract: api.contract, url: api.url, strict: true });
  expect(report.ok, formatReport(report)).toBe(true);
  expect(report.results.filter(({ outcome }) => outcome === "passed").map(({ name }) => name)).toEqual(
    expect.arrayContaining(["responses/read", "invalid/refused", "crud/lifecycle", "listing/pages", "streams/events"]),
  );
  expect([report.leftovers, (await api.get("/books")).body]).toEqual([[], before]);
});

test("a read-only run sends no write", async () => {
  const methods = new Set<string>();
  const api = await mockOf(document, { fixtures, onRequest: ({ method }) => methods.add(method) });
  expect((await verify({ contract: api.contract, url: api.url, readOnly: true })).ok).toBe(true);
  expect(methods).toEqual(new Set(["GET"]));
});

const answer = (status: number, text = "", type = "application/json") => ({ status, type, text });

test.for<[string, string, Fault]>([
  ["responses/read", "status", (route) => route === "GET /status" && answer(418)],
  ["responses/read", "content", (route) => route === "GET /status" && answer(200, '{"state":1}')],
  ["responses/read", "content", (route) => route === "GET /status" && answer(200, "<p>", "text/html")],
  ["responses/read", "content", (route) => route === "GET /status" && answer(200, "no header", "text/plain")],
  [
    "invalid/refused",
    "refusal",
    (route, forward, body) => route === "POST /books" && !body.includes("title") && forward('{"title":""}'),
  ],
  ["invalid/refused", "refusal", (route, _, body) => route === "PUT /books/1" && body === '{"' && answer(500)],
  ["invalid/refused", "refusal", (route) => route.startsWith("GET /books?limit") && answer(500)],
  [
    "crud/lifecycle",
    "memory",
    (route, forward, body) =>
      route === "PUT /books/1" && body.includes("replace") && forward(body.replace(/\w+replace/, "old")),
  ],
  [
    "crud/lifecycle",
    "memory",
    (route, forward, body) => route === "POST /books" && forward(body.replace('"genre":"string",', "")),
  ],
  ["crud/lifecycle", "memory", (route) => route === "DELETE /books/1" && answer(204, "", "")],
  ["crud/lifecycle", "memory", (route) => route === "GET /books" && answer(200, '{"items":[],"total":0,"next":null}')],
  [
    "streams/events",
    "events",
    (route) => route === "GET /ticks" && answer(200, 'data: {"n":"one"}\n\n', "text/event-stream"),
  ],
  ["streams/events", "events", (route) => route === "GET /ticks" && answer(200, "{}")],
])("%s catches a breach of the rule %s (%#)", async ([name, rule, fault]) => {
  const { api, url } = await faultyServer(fault);
  const { results } = await verify({ contract: api.contract, url, only: [name.split("/")[0]] });
  const failed = results.filter(({ outcome }) => outcome === "failed");
  expect(new Set(failed.map((result) => `${result.name} ${result.findings[0].rule.id}`))).toEqual(
    new Set([`${name} ${rule}`]),
  );
  expect((await api.get("/books/1")).body.title).toBe("Someone else's");
});

test.for([
  "petstore3/openapi.yaml",
  "realworld/openapi.yml",
  "redocly-cafe/cafe.yaml",
  "readme-api/readme.json",
  "ory-hydra/openapi.yaml",
  "order-events-sse/openapi.yaml",
])("the mock of %s passes", async (entry, context) => {
  const api = await mockOf(corpusFile(context, entry));
  const report = await verify({ contract: api.contract, url: api.url });
  expect([report.ok, report.leftovers], formatReport(report)).toEqual([true, []]);
});
