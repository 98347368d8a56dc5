// The tables of docs/prism.md, tried on Prism and on livespec.
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { loadWithPlaces } from "../../generator/load/load-with-places.js";
import { type MockOptions, startMock } from "../../mock/index.js";
import { type Api, apiAt } from "../support/api.js";
import { startPrism } from "../support/prism.js";
import { proxyTo, startUpstream, violationsIn } from "../support/proxy.js";

const document = join(import.meta.dirname, "shelf.yaml");
const { contract, placeOf } = await loadWithPlaces({ contract: document });
const text = { "content-type": "text/plain" };
const foreign = { origin: "https://app.example.org" };

type Row = [line: string, prism: object, ours?: object, body?: unknown, headers?: Record<string, string>];

/** Where `ours` is absent, both must give the same. */
async function compare(prism: Api, ours: Api, rows: Row[]) {
  for (const [line, theirs, own = theirs, body, headers] of rows) {
    const [method, path] = line.split(" ");
    expect.soft(await prism.send(method, path, body, headers), `Prism: ${line}`).toMatchObject(theirs);
    expect.soft(await ours.send(method, path, body, headers), `livespec: ${line}`).toMatchObject(own);
  }
}
const same = (line: string, answer: object, body?: unknown, headers?: Row[4]): Row => [
  line,
  answer,
  answer,
  body,
  headers,
];

async function ourMock(options: Partial<MockOptions> = {}) {
  const mock = await startMock({ contract, ...options });
  onTestFinished(mock.stop);
  return apiAt(mock.url);
}

test("the mocks", async () => {
  const [prism, ours] = [apiAt((await startPrism("mock", document)).url), await ourMock()];
  const [emma, odes] = [{ body: { id: 7, title: "Emma" } }, { body: { id: 8, title: "Odes" } }];
  const valid = { status: 200, body: { id: expect.any(Number), title: expect.any(String) } };
  const asked = (name: string, value: string, answer: object) => [
    same(`GET /motto?__${name}=${value}`, answer),
    same("GET /motto", answer, undefined, { prefer: `${name}=${value}` }),
  ];
  const named = { headers: { "sl-violations": expect.stringContaining("title") } };
  await compare(prism, ours, [
    same("GET /books/7?__code=404", { status: 404, body: { message: expect.any(String) } }),
    ...asked("code", "500", { status: 404 }),
    ...asked("example", "odes", odes),
    ...asked("example", "none", { status: 404 }),
    ...asked("dynamic", "true", valid),
    same("GET /motto", { body: expect.stringContaining("<title>") }, undefined, { accept: "application/xml" }),
    same("GET /motto", { status: 406 }, undefined, { accept: "text/csv" }),
    same("POST /books", { status: 422 }, {}),
    same("PUT /books/1", { status: 400 }, {}),
    same("GET /nothing", { status: 404 }),
    same("DELETE /books", { status: 405 }),
    ...["code=400", "example=odes", "dynamic=true"].map((each) => same(`POST /books?__${each}`, {}, { title: "No" })),
    ["GET /books", { body: [emma.body] }, { body: [] }],
    ["GET /books/1", emma, { status: 404 }],
    same("POST /books", { status: 201 }, { title: "New" }),
    ["GET /books/1", emma, { body: { title: "New" } }],
    ["GET /secret", { status: 401 }, { status: 204 }],
    same("GET /secret", { status: 204 }, undefined, { authorization: "Bearer any" }),
    ["POST /check", { status: 422 }, { status: 400, body: { detail: "body.title is required" } }, {}],
    ["POST /books", named, { body: { message: "body.title is required" } }, {}],
    same("POST /typed", { status: 415 }, "x", text),
    ["POST /books", { status: 422 }, { status: 415 }, "x", text],
    ["PUT /books/1", { status: 400 }, { status: 415 }, "x", text],
    same("POST /check", { status: 415 }, "x", text),
    ["GET /bad-example", { body: { title: 2 } }, valid],
    same("GET /impossible", { status: 200, body: { n: expect.any(Number) } }),
  ]);
  const allowed = async (api: Api) => (await api.get("/motto", foreign)).headers["access-control-allow-origin"];
  expect([await allowed(prism), await allowed(ours)]).toEqual([foreign.origin, undefined]);
  expect([prism.url, ours.url].map((url) => new URL(url).pathname)).toEqual(["/", "/v1"]);
});

test("a dynamic mock answers with random data, and only dynamic=false reaches its records", async () => {
  const ours = await ourMock({ dynamic: true });
  const answers = [await ours.get("/books/9"), await ours.get("/books/9")];
  expect(answers).toMatchObject([{ status: 200 }, { status: 200 }]);
  expect(answers[0].body).not.toEqual(answers[1].body);
  expect((await ours.get("/motto?__example=odes")).body.title).toBe("Odes");
  await ours.post("/books", { title: "Forgotten" });
  await ours.post("/books?__dynamic=false", { title: "Kept" });
  expect((await ours.get("/books", { prefer: "dynamic=false" })).body).toEqual([{ id: 1, title: "Kept" }]);
});

async function bothProxies(errors: boolean) {
  const upstream = await startUpstream(({ url = "", method, socket }, response) => {
    const [, status = "200"] = /status=(\d+)/.exec(url) ?? [];
    if (url.includes("drop")) socket.destroy();
    else if (method === "POST") response.writeHead(204).end();
    else
      response
        .writeHead(Number(status), { "content-type": "application/json" })
        .end(JSON.stringify({ id: 1, title: url.includes("wrong") ? 2 : "Emma" }));
  });
  const prism = await startPrism("proxy", document, upstream.url, ...(errors ? ["--errors"] : []));
  return [apiAt(prism.url), await proxyTo(upstream.url, { contract, placeOf, errors })] as const;
}

test("the proxies", async () => {
  const [prism, ours] = await bothProxies(false);
  await compare(prism, ours, [
    same("GET /nothing", { status: 200, headers: { "sl-violations": expect.stringContaining("Warning") } }),
    ["POST /check", { status: 400 }, { status: 204 }, "{"],
    ["GET /motto?drop", { status: 500 }, { status: 502 }],
  ]);
  const seen = (method: string, path: string, body?: unknown) =>
    Promise.all([prism, ours].map(async (api) => violationsIn(await api.send(method, path, body))));
  const shape = {
    location: ["response", "body", "title"],
    severity: "Error",
    code: "type",
    message: expect.any(String),
  };
  expect(await seen("GET", "/motto?wrong")).toEqual([[shape], [shape]]);
  expect(await seen("POST", "/check", {})).toMatchObject([
    [{ location: ["request", "body"] }],
    [{ location: ["request", "body", "title"] }],
  ]);
  expect((await seen("PUT", "/books/x", {})).map(({ length }) => length)).toEqual([2, 1]);
  const allowed = async (api: Api) => (await api.get("/motto", foreign)).headers["access-control-allow-origin"];
  expect([await allowed(prism), await allowed(ours)]).toEqual([foreign.origin, undefined]);
});

test("the proxies with --errors", async () => {
  const listed = { body: { validation: [{ severity: "Error" }] } };
  await compare(...(await bothProxies(true)), [
    same("GET /motto", { status: 200 }),
    same("GET /nothing", { status: 404 }),
    same("DELETE /books", { status: 405 }),
    same("GET /secret", { status: 401 }),
    same("POST /check", { status: 400 }, "{"),
    same("POST /check", { status: 422 }, "x", text),
    same("PUT /books/1", { status: 422, ...listed }, {}),
    same("GET /motto?wrong", { status: 500, ...listed }),
    same("GET /motto?status=201", { status: 500, ...listed }),
    same("GET /motto?status=418", { status: 418 }),
  ]);
});
