import { expect, test } from "vitest";
import { eventsOf } from "../../support/api.js";
import { json, mockOf, object, openapi, ref, text } from "../../support/contracts.js";
import { shopApi } from "../../support/shop-api.js";

test("an operation answers with its first valid example, and Prefer chooses another", async () => {
  const warnings: string[] = [];
  const api = await mockOf(shopApi, { onWarning: (warning) => warnings.push(warning) });
  expect(await api.get("/status")).toMatchObject({ status: 200, headers: { "x-load": "3" }, body: { state: "up" } });
  expect((await api.get("/status", { prefer: "example=down" })).body).toEqual({ state: "down" });
  expect((await api.get("/status?__example=down")).body).toEqual({ state: "down" });
  expect(await api.get("/status", { prefer: "code=503" })).toMatchObject({
    status: 503,
    body: { code: expect.any(Number), message: expect.any(String) },
  });
  expect(await api.get("/status", { prefer: "code=418" })).toMatchObject({
    status: 404,
    body: { detail: expect.stringContaining("only 200, 503") },
  });
  expect((await api.get("/status", { prefer: "code=200, example=dwn" })).body.detail).toContain('Did you mean "down"');
  expect(warnings).toEqual([expect.stringContaining('"broken" of getStatus breaks its own schema')]);
});

test("Prefer on a stateful operation changes nothing", async () => {
  const api = await mockOf(shopApi);
  expect((await api.send("POST", "/books", { title: "A" }, { prefer: "code=422" })).status).toBe(422);
  expect((await api.get("/books")).body.total).toBe(0);
});

test("dynamic data differs between requests, and repeats with the seed", async () => {
  const series = async (seed: number) => {
    const api = await mockOf(shopApi, { seed });
    const next = async () => (await api.get("/status", { prefer: "dynamic=true" })).body.state;
    return [await next(), await next(), await next(), await next()];
  };
  const [first, again, other] = [await series(1), await series(1), await series(2)];
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
  expect(new Set(first).size).toBeGreaterThan(1);
});

test("Accept chooses the media type", async () => {
  const api = await mockOf(shopApi);
  expect((await api.get("/status", { accept: "text/html, application/xml;q=0.9, */*;q=0.1" })).body).toMatch(
    /^<\?xml version="1.0" encoding="UTF-8"\?><Status><state>\w+<\/state><\/Status>$/,
  );
  expect(await api.get("/status", { accept: "text/*" })).toMatchObject({
    headers: { "content-type": "text/plain" },
    body: "fine",
  });
  expect((await api.send("POST", "/books", { title: "A" }, { accept: "image/png" })).status).toBe(406);
  expect((await api.get("/books")).body.total).toBe(0);
});

test("a refusal takes the contract's status and body, or else is problem+json", async () => {
  const api = await mockOf(shopApi);
  expect(await api.post("/books", { title: "A", extra: 1 })).toMatchObject({
    status: 422,
    body: { code: 422, message: "body.extra is not a known field" },
  });
  const plain = await api.get("/books?limit=many");
  expect(plain).toMatchObject({
    status: 400,
    headers: { "content-type": expect.stringContaining("application/problem+json") },
    body: { detail: expect.stringContaining("query.limit") },
  });
});

test("a recursive schema gets a finite answer, and a huge one a bounded answer", async () => {
  const wide = (schema: object) =>
    object(
      Object.fromEntries(Array.from({ length: 40 }, (_, index) => [`f${index}`, { type: "array", items: schema }])),
    );
  const api = await mockOf(
    openapi(
      {
        "/tree": { post: { requestBody: json(ref("Tree")), responses: { 200: json(ref("Tree")) } } },
        "/huge": { get: { responses: { 200: json(ref("A")) } } },
      },
      {
        Tree: object({ name: text, parent: ref("Tree"), children: { type: "array", items: ref("Tree") } }, [
          "name",
          "children",
        ]),
        A: wide(ref("B")),
        B: wide(ref("C")),
        C: wide({ ...text, pattern: "^[a-z]{3}\\d+$" }),
      },
    ),
  );
  expect((await api.post("/tree", { name: "a", children: [] })).body).toEqual({
    name: expect.any(String),
    children: [],
  });
  expect((await api.post("/tree", { name: "a", children: [{ name: 1, children: [] }] })).body.detail).toContain(
    "body.children[0].name",
  );
  const huge = await api.get("/huge");
  expect([huge.status, JSON.stringify(huge.body).length < 20_000]).toEqual([200, true]);
});

const stream = (media: object) => ({
  responses: { 200: { description: "", content: { "text/event-stream": media } } },
});
const order = object({ id: { type: "integer", minimum: 1 } }, ["id"]);

test("a declared stream sends valid events with ids, and resumes", async () => {
  const event = (name: string, data: object) => object({ event: { const: name }, data }, ["data"]);
  const itemSchema = {
    oneOf: [
      event("order", { ...text, contentMediaType: "application/json", contentSchema: order }),
      event("note", text),
    ],
  };
  const api = await mockOf({
    ...openapi({ "/events": { get: stream({ itemSchema }), post: stream({ itemSchema: order }) } }),
    openapi: "3.2.0",
  });
  expect((await api.get("/events", { prefer: "code=503" })).status).toBe(503);
  const events = await eventsOf(await api.open("GET", "/events")).take(4);
  expect(events.slice(0, 2)).toEqual([
    { event: "order", id: "1", data: { id: expect.any(Number) } },
    { event: "note", id: "2", data: "string" },
  ]);
  expect(await eventsOf(await api.open("GET", "/events", undefined, { "last-event-id": "2" })).take(2)).toEqual(
    events.slice(2),
  );
  expect(await eventsOf(await api.open("POST", "/events")).untilEnd()).toMatchObject(
    Array(3).fill({ event: "message", data: { id: expect.any(Number) } }),
  );
});

test("an AsyncAPI document alone is served, from its valid examples first", async () => {
  const message = { name: "order", payload: order, examples: [{ payload: { id: 0 } }, { payload: { id: 7 } }] };
  const api = await mockOf({
    asyncapi: "2.6.0",
    info: { title: "Orders", version: "1" },
    servers: { main: { url: "shop.example/api", protocol: "https" } },
    channels: { "shops/{shop}/orders": { parameters: { shop: { schema: text } }, subscribe: { message } } },
  });
  expect([new URL(api.url).pathname, await eventsOf(await api.open("GET", "/shops/a/orders")).next()]).toEqual([
    "/api",
    { event: "order", id: "1", data: { id: 7 } },
  ]);
});

test("a schema that contradicts itself gets a warning and the nearest value, and an example may be JSON text", async () => {
  const warnings: string[] = [];
  const impossible = {
    allOf: [object({ a: text }, ["a"], { additionalProperties: false }), object({ b: text }, ["b"])],
  };
  const paths = {
    "/a": { get: { responses: { 200: json(impossible) } } },
    "/b": { get: { responses: { 200: json(order, { example: '{"id": 42}' }) } } },
  };
  const api = await mockOf(openapi(paths), { onWarning: (warning) => warnings.push(warning) });
  expect([(await api.get("/a")).body, (await api.get("/b")).body]).toEqual([{ a: "string", b: "string" }, { id: 42 }]);
  expect(warnings).toEqual([expect.stringContaining("response schema of getA")]);
});
