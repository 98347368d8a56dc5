import { once } from "node:events";
import { connect as connectTo } from "node:net";
import { fastify } from "fastify";
import { expect, onTestFinished, test } from "vitest";
import { contractPlugin } from "../../runtime/index.js";
import { apiAt } from "../support/api.js";
import { connect } from "../support/connect.js";
import { contractOf, inPath, json, mockOf, object, openapi, text } from "../support/contracts.js";

const responses = { 204: { description: "" } };
const integer = { type: "integer" };
const listOf = (items: object) => ({ type: "array", items });
const getting = (path: string, parameters: object[] = [], more = {}) =>
  openapi({ [path]: { get: { parameters, responses } } }, {}, more);
const uuid = "3b241101-e2bb-4255-8caf-4136c566a962";

test.for<[object, string, unknown, object?]>([
  [{ oneOf: [{ ...text, format: "uuid" }, integer] }, "p=42", 42],
  [{ oneOf: [integer, { ...text, format: "uuid" }] }, `p=${uuid}`, uuid],
  [{ anyOf: [integer, text] }, "p=42", "42"],
  [{ anyOf: [{ const: "all" }, { type: "boolean" }] }, "p=true", true],
  [{ type: ["string", "integer"], pattern: "^x" }, "p=7", 7],
  [{ oneOf: [listOf(integer), { const: "all" }] }, "p=all", "all"],
  [listOf({ oneOf: [{ enum: ["a"] }, integer] }), "p=a&p=1", ["a", 1]],
  [{ anyOf: [object({ gt: integer }), integer] }, "p=5", 5, { style: "deepObject" }],
  [{ anyOf: [object({ gt: integer }), integer] }, "p[gt]=5", { gt: 5 }, { style: "deepObject" }],
  [listOf(text), "p[]=a&p[]=b", ["a", "b"], { style: "deepObject" }],
  [{ type: "number" }, "p=.5", 0.5],
  [{ patternProperties: { "^x_": integer }, type: "object", additionalProperties: false }, "x_a=1&y=2", { x_a: 1 }],
  [listOf(integer), "p=1%2C2", [1, 2], { explode: false }],
  [listOf(listOf(integer)), "p=[1,2]&p=[3]", [[1, 2], [3]]],
])("the schema %j reads ?%s as %j", async ([schema, query, value, style]) => {
  const { api, seen } = await connect(getting("/", [{ name: "p", in: "query", schema, ...style }]));
  expect((await api.get(`/?${query}`)).status).toBe(204);
  expect(seen[0].query).toEqual({ p: value });
});

test("a free-form object takes the names that nothing else claims", async () => {
  const parameters = [
    { name: "unit", in: "query", schema: text },
    { name: "range", in: "query", style: "deepObject", schema: object({ to: integer }) },
    { name: "stock", in: "query", schema: { type: "object", additionalProperties: integer } },
  ];
  const components = { securitySchemes: { key: { type: "apiKey", in: "query", name: "token" } } };
  const { api, seen } = await connect(getting("/", parameters, { components }));
  await api.get("/?unit=kg&flour=3&range[to]=9&salt=5&token=t");
  await api.get("/?unit=kg");
  expect(seen.map(({ query }) => query)).toEqual([
    { unit: "kg", range: { to: 9 }, stock: { flour: 3, salt: 5 } },
    { unit: "kg" },
  ]);
  expect(await api.get("/?flour=lots")).toMatchObject({
    status: 400,
    body: { detail: expect.stringContaining("query.stock.flour") },
  });
});

test.for<[string, object, string, object | undefined]>([
  ["/{a}.{b}", { enum: ["csv"] }, "/report.2024.csv", { a: "report.2024", b: "csv" }],
  ["/{a}.{b}", text, "/x.y.gz", { a: "x.y", b: "gz" }],
  ["/{a}{b}", { enum: [".json"] }, "/x.y.json", { a: "x.y", b: ".json" }],
  ["/v{a}-{b}.zip", integer, "/vx-y%2Fz-12.zip", { a: "x-y/z", b: 12 }],
  ["/{a}.{b}", { enum: ["csv"] }, "/report.pdf", undefined],
])("%s, where b is %j, cuts %s into %j", async ([template, schema, path, values]) => {
  const { api, seen } = await connect(getting(template, [inPath("a"), inPath("b", schema)]));
  expect([(await api.get(path)).status, seen[0]?.path]).toEqual([values ? 204 : 400, values]);
});

test.for<[string, boolean, string | undefined]>([
  ["de", false, "de"],
  ["*", false, "sv"],
  ["en-US,en;q=0.9", false, "en-GB"],
  ["fr, de-AT;q=0.5, en;q=0.1", false, "de"],
  ["fr", false, "sv"],
  ["*", true, "sv"],
  ["fr", true, undefined],
])("Accept-Language: %s, required: %s, is %s", async ([header, required, language]) => {
  const schema = { enum: ["en-GB", "de", "sv"], default: "sv" };
  const { api, seen } = await connect(getting("/", [{ name: "Accept-Language", in: "header", required, schema }]));
  const { status } = await api.get("/", { "accept-language": header });
  expect([status, seen[0]?.headers["Accept-Language"]]).toEqual([language ? 204 : 400, language]);
});

test("Swagger's collection formats hold in every place, and inside each other", async () => {
  const list = (name: string, place: string, collectionFormat?: string, items: object = integer) => ({
    ...{ name, in: place, required: true, type: "array", items, collectionFormat },
  });
  const parameters = [
    list("p", "path", "pipes"),
    list("h", "header", "ssv"),
    list("grid", "query", "pipes", { type: "array", items: integer }),
    list("f", "formData"),
    list("m", "formData", "multi"),
  ];
  const headers = { "X-Ids": { type: "array", items: integer, collectionFormat: "pipes" } };
  const post = {
    consumes: ["application/x-www-form-urlencoded"],
    parameters,
    responses: { 204: { description: "", headers } },
  };
  const bodies: unknown[] = [];
  const { call, seen } = await connect(
    { swagger: "2.0", info: { title: "", version: "1" }, paths: { "/{p}": { post } } },
    { status: 204, headers: { "x-ids": [1, 2] } },
    { fetch: (url: string, init: RequestInit) => (bodies.push(init.body), fetch(url, init)) },
  );
  const input = {
    path: { p: [1, 2] },
    headers: { h: [3, 4] },
    query: { grid: [[1, 2], [3]] },
    body: { f: [5, 6], m: [7, 8] },
  };
  expect((await call(input)).headers.get("x-ids")).toBe("1|2");
  expect(seen).toMatchObject([{ ...input, request: { url: "/1%7C2?grid=1,2%7C3", headers: { h: "3 4" } } }]);
  expect(bodies).toEqual(["f=5,6&m=7&m=8"]);
});

test("a query or fragment in a path's key picks the operation", async () => {
  const operation = (operationId: string, ...parameters: object[]) => ({ get: { operationId, parameters, responses } });
  const target = (value: string) => ({ name: "X-Target", in: "header", required: true, schema: { enum: [value] } });
  const { api, client, seen, warnings } = await connect(
    openapi({
      "/rpc?method=echo": operation("echo", { name: "say", in: "query", schema: text }),
      "/rpc?method=find&id={id}": operation("find", inPath("id", integer)),
      "/#X-Target=Start": operation("start", target("Start")),
      "/#X-Target=Stop": operation("stop", target("Stop")),
      "/box": operation("box"),
      "/box#labels": operation("labels", {
        name: "labels",
        in: "query",
        allowEmptyValue: true,
        schema: { type: "boolean" },
      }),
      "/box#other_view": operation("otherView"),
    }),
  );
  await client.echo({ query: { say: "hi" } });
  await client.find({ path: { id: 7 } });
  await client.stop({ headers: { "X-Target": "Stop" } });
  for (const path of ["/box", "/box?labels"]) await api.get(path);
  expect(seen.map(({ name, request, path }) => [name, request.url, path])).toEqual([
    ["echo", "/rpc?method=echo&say=hi", {}],
    ["find", "/rpc?method=find&id=7", { id: 7 }],
    ["stop", "/", {}],
    ["box", "/box", {}],
    ["labels", "/box?labels", {}],
  ]);
  expect(await api.get("/rpc?method=other")).toMatchObject({
    status: 404,
    body: { detail: expect.stringContaining("/rpc?method=echo") },
  });
  expect(warnings).toEqual([
    expect.stringContaining("/box#other_view matches the same requests as /box, which is served"),
  ]);
});

test("a variable of the base path takes any value, or any of its enum", async () => {
  const variables = {
    host: { default: "api.example" },
    team: { default: "demo" },
    v: { default: "v1", enum: ["v1", "next/v2"] },
  };
  const document = getting("/status", [], { servers: [{ url: "https://{host}/teams/{team}/{v}", variables }] });
  for (const url of [(await connect(document)).url, new URL((await mockOf(document)).url).origin]) {
    const statuses = ["demo/v1", "north/v1", "north/next/v2", "north/v3", "v1"].map(
      async (base) => (await apiAt(url).get(`/teams/${base}/status`)).status,
    );
    expect(await Promise.all(statuses)).toEqual([204, 204, 204, 404, 404]);
  }
});

test("the plugin is served under a prefix with a parameter", async () => {
  const { contract } = await contractOf(
    openapi({ "/ping": { get: { operationId: "ping", responses: { 200: json(text) } } } }),
  );
  const app = fastify();
  onTestFinished(() => app.close());
  const ping = ({ request }: any) => ({ status: 200, body: request.params.region });
  await app.register(contractPlugin(contract, { ping }), { prefix: "/:region" });
  expect((await apiAt(await app.listen({ host: "127.0.0.1", port: 0 })).get("/eu/ping")).body).toBe("eu");
});

async function sendRaw(url: string, head: string) {
  const socket = connectTo(Number(new URL(url).port), "127.0.0.1");
  onTestFinished(() => void socket.destroy());
  socket.write(`${head}\r\nHost: localhost\r\n\r\n`);
  return String((await once(socket, "data"))[0]).split("\r\n")[0];
}

test("HEAD, Allow and a whole URL as the target follow HTTP", async () => {
  const stream = { 200: { description: "", content: { "text/event-stream": {} } } };
  const document = openapi({ "/ping": { get: { responses } }, "/events": { get: { responses: stream } } });
  const mock = await mockOf(document);
  for (const api of [(await connect(document)).api, mock]) {
    expect(await api.delete("/ping")).toMatchObject({ status: 405, headers: { allow: "GET, HEAD" } });
    expect(await sendRaw(api.url, `GET ${api.url}/ping HTTP/1.1`)).toBe("HTTP/1.1 204 No Content");
  }
  expect(await mock.send("HEAD", "/events")).toMatchObject({
    status: 200,
    headers: { "content-type": "text/event-stream" },
    body: "",
  });
  await mock.get("/ping");
  expect(mock.mock.control.streams()).toEqual([]);
});

test("a request that is too long to parse is in the request log", async () => {
  const api = await mockOf(getting("/ping"));
  expect(await sendRaw(api.url, `GET /ping?x=${"x".repeat(17_000)} HTTP/1.1`)).toContain("431");
  expect(api.mock.control.requests()).toMatchObject([
    {
      method: "GET",
      url: expect.stringMatching(/^\/ping\?x=x/),
      status: 431,
      reason: expect.stringContaining("too long"),
    },
  ]);
});

test("a slash at the end tells two paths apart only where the contract has both", async () => {
  const get = (operationId: string) => ({ get: { operationId, responses } });
  const servers = [{ url: "/my shop" }];
  const document = openapi({ "/a": get("plain"), "/a/": get("slashed"), "/b/": get("only") }, {}, { servers });
  const { api, seen } = await connect(document);
  for (const path of ["/a", "/a/", "/b"]) await api.get(`/my%20shop${path}`);
  expect(seen.map(({ name }) => name)).toEqual(["plain", "slashed", "only"]);
});

test.for<[string, string, string | undefined]>([
  ["^([\\w.-]*)*\\/?$", "a.b/", `${"a".repeat(60)}!`],
  ["/^[0-9]+$/", "12", "x"],
  ["\\A[[:alpha:]_]+\\z", "a_B", "a1"],
  ["/^[a-z]+$/i", "AB", undefined],
])("the pattern %s takes %s and refuses %s", async ([pattern, good, bad]) => {
  const { call, api } = await connect(getting("/", [{ name: "p", in: "query", schema: { ...text, pattern } }]));
  expect((await call({ query: { p: good } })).status).toBe(204);
  if (bad) expect((await api.get(`/?p=${bad}`)).status).toBe(400);
});

test("dots in a name and its extension, and a query that the path's key repeats, arrive as they were sent", async () => {
  const { call, seen, warnings } = await connect(
    getting("/{a}.{b}?q={q}", [inPath("a"), inPath("b"), { name: "q", in: "query", schema: text }]),
  );
  const input = { path: { a: "x.y", b: "tar.gz" }, query: { q: "hi" } };
  await call(input);
  expect([seen, warnings]).toMatchObject([[input], []]);
});

test("a list of languages holds the wishes that can be met", async () => {
  const { api, seen } = await connect(
    getting("/", [{ name: "Accept-Language", in: "header", schema: listOf({ enum: ["en", "de"] }) }]),
  );
  await api.get("/", { "accept-language": "en-US,en;q=0.9,fr;q=0.5" });
  expect(seen[0].headers).toEqual({ "Accept-Language": ["en"] });
});

test("a record's id may be a number or a UUID", async () => {
  const id = { oneOf: [integer, { ...text, format: "uuid" }] };
  const record = json(object({ id }));
  const api = await mockOf(
    openapi({
      "/toys": { post: { requestBody: record, responses: { 201: record } } },
      "/toys/{id}": { get: { parameters: [inPath("id", id)], responses: { 200: record } } },
    }),
  );
  for (const value of [42, uuid]) {
    expect((await api.post("/toys", { id: value })).status).toBe(201);
    expect((await api.get(`/toys/${value}`)).body).toEqual({ id: value });
  }
});

test("a host's hooks have their say on a request's headers, and on a stream's", async () => {
  const parameters = [{ name: "x-user", in: "header", required: true, schema: text }];
  const stream = { 200: { description: "", content: { "text/event-stream": {} } } };
  const { contract } = await contractOf(
    openapi({ "/who": { get: { operationId: "who", parameters, responses: stream } } }),
  );
  const app = fastify();
  onTestFinished(() => app.close());
  app.addHook("onRequest", async (request, reply) => {
    request.headers = { ...request.headers, "x-user": "ada" };
    reply.header("cache-control", "private");
  });
  async function* whoStream({ headers }: any) {
    yield { event: "message", data: headers["x-user"] };
  }
  await app.register(contractPlugin(contract, { whoStream }));
  const answer = await apiAt(await app.listen({ host: "127.0.0.1", port: 0 })).get("/who", { "x-user": "eve" });
  expect(answer).toMatchObject({
    headers: { "cache-control": "private", "x-accel-buffering": "no" },
    body: "data: ada\n\n",
  });
});
