import { gunzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { contractClient } from "../../runtime/client/index.js";
import { compile } from "../support/compile.js";
import { connect } from "../support/connect.js";
import { contractOf, json, mockOf, object, openapi, text } from "../support/contracts.js";

const integer = { type: "integer" };
const binary = { ...text, format: "binary" };
const done = { 204: { description: "" } };
const taking = (content: object) =>
  openapi({ "/": { post: { requestBody: { required: true, content }, responses: done } } });
const giving = (content: object) =>
  openapi({ "/": { get: { operationId: "get", responses: { 200: { description: "", content } } } } });
const typed = (type: string) => ({ "content-type": type });
const bytes = Buffer.from([0x7b, 0xff, 0x00, 0x0d, 0x0a]);
const bytesOf = async (body: any) => Buffer.from(body instanceof Blob ? await body.arrayBuffer() : body);

test("a form's fields follow their styles", async () => {
  const schema = object({ marks: object({ team: text }), sizes: { type: "array", items: integer } });
  const encoding = { marks: { style: "deepObject" }, sizes: { explode: false } };
  const bodies: unknown[] = [];
  const fetchAndKeep = (url: string, init: RequestInit) => (bodies.push(init.body), fetch(url, init));
  const document = taking({ "application/x-www-form-urlencoded": { schema, encoding } });
  const { call, seen, warnings } = await connect(document, { status: 204 }, { fetch: fetchAndKeep });
  const body = { marks: { team: "blue" }, sizes: [1, 2] };
  await call({ body });
  expect([bodies, seen[0].body, warnings]).toEqual([["marks%5Bteam%5D=blue&sizes=1,2"], body, []]);
});

test("the schema says whether a part is a file or JSON", async () => {
  const schema = object({
    options: object({ dpi: integer }, ["dpi"]),
    ids: { type: "array", items: integer },
    scan: binary,
  });
  const { url, api, seen } = await connect(taking({ "multipart/form-data": { schema } }));
  const post = (options: string) => {
    const body = new FormData();
    body.append("options", new Blob([options], { type: "application/json" }));
    body.append("ids", new Blob(["[1,2]"], { type: "application/json" }));
    return fetch(url, { method: "POST", body });
  };
  expect([(await post('{"dpi":300}')).status, seen[0].body]).toEqual([204, { options: { dpi: 300 }, ids: [1, 2] }]);
  expect(await (await post("{}")).json()).toMatchObject({ status: 400, detail: "body.options.dpi is required" });

  const unnamed = Buffer.concat([
    Buffer.from('--b\r\nContent-Disposition: form-data; name="scan"\r\n\r\n'),
    bytes,
    Buffer.from("\r\n--b--"),
  ]);
  await api.send("POST", "/", unnamed, typed("multipart/form-data; boundary=b"));
  expect(await bytesOf(seen[1].body.scan)).toEqual(bytes);
  expect((await api.send("POST", "/", "--b\r\nbroken", typed("multipart/form-data; boundary=b"))).status).toBe(400);
});

test("each declared media type of a request is accepted, and no other", async () => {
  const pet = object(
    {
      id: { ...integer, xml: { attribute: true } },
      name: text,
      tags: { type: "array", items: text, xml: { wrapped: true } },
    },
    ["name"],
  );
  const content = {
    "application/json": { schema: pet },
    "application/xml": { schema: pet },
    "image/png": { schema: binary },
  };
  const { api, call, seen } = await connect(taking(content));
  await api.send("POST", "/", bytes, typed("image/png"));
  await call({ body: new Blob([bytes]) });
  await call({
    body: '<pet id="7"><name>A &amp; B</name><tags><t>x</t></tags></pet>',
    headers: typed("application/xml"),
  });
  expect(seen.map(({ content }) => content)).toEqual([
    { type: "image/png", body: bytes },
    { type: "image/png", body: bytes },
    { type: "application/xml", body: { id: 7, name: "A & B", tags: ["x"] } },
  ]);
  const refusals = [
    ["text/csv", "a"],
    ["application/xml", "<pet/>"],
    ["application/xml", "<pet>"],
    ["application/xml", "<a>".repeat(200) + "</a>".repeat(200)],
  ];
  expect(
    await Promise.all(
      refusals.map(async ([type, body]) => (await api.send("POST", "/", body, typed(type))).body.detail),
    ),
  ).toEqual([
    "header.Content-Type must be application/json or application/xml or image/png, but is text/csv",
    "body.name is required",
    expect.stringContaining("body is not valid XML"),
    "body is nested over 100 levels deep",
  ]);
});

test.for(["*/*", "application/json", "text/csv", "application/xml", "application/pdf"])(
  "a binary schema under %s means bytes, both ways",
  async (type) => {
    const content = { [type]: { schema: binary } };
    const post = { requestBody: { content }, responses: { 200: { description: "", content } } };
    const { call } = await connect(openapi({ "/": { post } }), ({ body }: any) => ({ status: 200, body }));
    expect(await bytesOf((await call({ body: new Blob([bytes]) })).body)).toEqual(bytes);
  },
);

test("a stored JSON file comes back as the Blob that its type promises", async () => {
  const file = new Blob(['{ "a": 1.0 }'], { type: "application/json" });
  const { call } = await connect(giving({ "*/*": { schema: binary } }), { status: 200, body: file });
  const { body } = await call();
  expect([body.type, await body.text()]).toEqual([expect.stringContaining("application/json"), '{ "a": 1.0 }']);
});

test.for([
  ["*/*", "*/*", "application/octet-stream"],
  ["*/*", "application/json, text/plain, */*", "application/octet-stream"],
  ["image/*", "*/*", "image/png"],
  ["image/*", "image/avif, */*;q=0.8", "image/png"],
  ["image/*", "text/html, image/webp", "image/webp"],
])("the mock sends a declared %s, asked for as %s, as %s", async ([declared, accept, sent]) => {
  const api = await mockOf(giving({ [declared]: { schema: binary } }));
  expect((await api.get("/", { accept })).headers["content-type"]).toBe(sent);
});

test.for([
  ["application/vnd.acme.v3+json", "application/json"],
  ["application/vnd.acme+json; version=3", "application/json"],
  ["application/vnd.acme.v3", "application/json"],
  ["application/vnd.acme.star+json", "application/vnd.acme.star+json"],
  ["application/vnd.acme.v3+json, text/plain; q=0.5", "text/plain"],
  ["application/vnd.acme.v3+json, application/json; q=0", "application/vnd.acme.star+json"],
  ["application/vnd.acme.v3+json; q=0", 406],
  ["application/vnd.acme.v3.raw", 406],
  ["application/vnd.acme.v3+xml", 406],
] as const)("Accept: %s gets %s", async ([accept, expected]) => {
  const [record, plain] = [{ schema: object({ name: text }) }, { schema: text }];
  const api = await mockOf(
    giving({ "text/plain": plain, "application/json": record, "application/vnd.acme.star+json": record }),
  );
  const { status, headers } = await api.get("/", { accept });
  expect(status === 200 ? headers["content-type"]?.split(";")[0] : status).toBe(expected);
});

test.for([
  [false, 204],
  [true, 415],
] as const)("where bytes have required: %s, another type gets %i", async ([required, status]) => {
  const requestBody = { required, content: { "application/octet-stream": { schema: binary } } };
  const api = await mockOf(openapi({ "/": { post: { requestBody, responses: done } } }));
  expect((await api.post("/", { tag: "latest" })).status).toBe(status);
});

const versions = {
  "application/json; version=1": { schema: object({ name: text }, ["name"]), example: { name: "Ada" } },
  "application/json; version=2": {
    schema: object({ names: { type: "array" } }, ["names"]),
    example: { names: ["Ada"] },
  },
};

test("parameters tell media types apart", async () => {
  const api = await mockOf(giving(versions));
  const answers = [
    "application/json; version=2",
    'application/json;Version="1"',
    "application/json",
    "application/json; version=1; q=0, */*",
  ];
  expect(
    await Promise.all(answers.map(async (accept) => Object.keys((await api.get("/", { accept })).body)[0])),
  ).toEqual(["names", "name", "name", "names"]);
  expect((await api.get("/", { accept: "application/json; version=3" })).status).toBe(406);

  const { call } = await connect(giving(versions), { status: 200, body: { names: [] } });
  expect((await call()).headers.get("content-type")).toMatch(/version="?2/);
  const { api: server } = await connect(taking(versions));
  const statuses = [1, 2, 3].map((version) =>
    server.send("POST", "/", { names: [] }, typed(`application/json; version=${version}`)),
  );
  expect((await Promise.all(statuses)).map(({ status }) => status)).toEqual([400, 204, 415]);
});

test("text is decoded by its charset, and checked as its schema's type", async () => {
  const { api, seen } = await connect(
    taking({ "text/plain": { schema: { anyOf: [integer, { enum: ["Zoë", ""] }] } } }),
  );
  const post = async (body: Buffer | string, type = "text/plain") =>
    (await api.send("POST", "/", body, typed(type))).status;
  const latin1 = Buffer.from("Zoë", "latin1");
  expect([
    await post(latin1, "text/plain; charset=ISO-8859-1"),
    await post("7"),
    await post(""),
    await post(latin1),
    await post("x"),
  ]).toEqual([204, 204, 204, 400, 400]);
  expect(seen.map(({ body }) => body)).toEqual(["Zoë", "7", ""]);

  const server = await connect(giving({ "text/plain; charset=iso-8859-1": { schema: text } }), {
    status: 200,
    body: "Zoë",
  });
  expect(Buffer.concat(await (await server.api.open("GET", "/")).toArray())).toEqual(latin1);
  expect((await server.call()).body).toBe("Zoë");
});

test.for(["application/x-www-form-urlencoded", "multipart/form-data"])(
  "an answer in %s reaches the client as its value",
  async (type) => {
    const body = { n: 1, tags: ["a"] };
    const schema = object({ n: integer, tags: { type: "array", items: text } });
    expect((await (await connect(giving({ [type]: { schema } }), { status: 200, body })).call()).body).toEqual(body);
  },
);

const answering = (headers: object, status = 204, more = {}) =>
  openapi({ "/": { get: { operationId: "get", responses: { [status]: { description: "", headers, ...more } } } } });

test("a handler's headers are written in their styles, and checked", async () => {
  const headers = {
    "X-Ids": { schema: { type: "array", items: integer } },
    "X-Page": { explode: true, schema: object({ n: integer }) },
    "X-Meta": { content: { "application/json": { schema: object({ a: text }) } } },
    "Set-Cookie": { schema: { ...text, pattern: "=" } },
    "Content-Length": { required: true, schema: integer },
  };
  const given = { "x-ids": [1, 2], "x-page": { n: 3 }, "x-meta": { a: "€" }, "set-cookie": ["a=1", "b=2"] };
  const { api, errors } = await connect(answering(headers), ({ request }: any) => ({
    status: 204,
    headers: request.url === "/" ? given : { "x-ids": ["one"] },
  }));
  expect((await api.get("/")).headers).toMatchObject({
    "x-ids": "1,2",
    "x-page": "n=3",
    "x-meta": '{"a":"\\u20ac"}',
    "set-cookie": ["a=1", "b=2"],
  });
  expect([(await api.get("/?bad")).status, errors[0].message]).toEqual([
    500,
    expect.stringContaining("header.X-Ids[0]"),
  ]);
});

test("the mock's declared headers have values that work", async () => {
  const warnings: string[] = [];
  const headers = {
    "Set-Cookie": { schema: { type: "array", items: text }, example: ["a=1; Domain=shop.example; Path=/", "b=2"] },
    "Access-Control-Allow-Origin": { schema: text },
    "Access-Control-Allow-Credentials": { schema: text },
    "Content-Length": { required: true, schema: integer, example: 9999 },
    "Content-Encoding": { required: true, schema: { enum: ["gzip"] } },
    "Retry-After": { schema: text },
    "X-File": { schema: text, example: "Счёт.pdf" },
    "X-Price": { required: true, schema: { enum: ["5 €"] } },
    "Not a name": { required: true, schema: text },
  };
  const api = await mockOf(answering(headers, 200, json({ const: "hi" })), {
    onWarning: (each) => warnings.push(each),
  });
  const response = await api.open("GET", "/", undefined, { origin: "http://localhost:5173" });
  const body = Buffer.concat(await response.toArray());
  expect(response.headers).toMatchObject({
    "set-cookie": ["a=1; Path=/", "b=2"],
    "access-control-allow-origin": "http://localhost:5173",
    "access-control-allow-credentials": "true",
    "content-length": String(body.length),
    "retry-after": "1",
    "x-file": `${encodeURIComponent("Счёт")}.pdf`,
    "x-price": "5 %E2%82%AC",
  });
  expect([String(gunzipSync(body)), warnings]).toEqual([
    '"hi"',
    [expect.stringContaining("x-file"), expect.stringContaining("x-price")],
  ]);
  const stranger = await api.open("GET", "/", undefined, { origin: "https://other.example" });
  expect(stranger.resume().headers["access-control-allow-origin"]).toBeUndefined();
});

test("a declared redirect stays on the mock, and the client can follow it or not", async () => {
  const away = await mockOf(answering({ Location: { schema: text, example: "https://shop.example/next?a=1" } }, 302));
  const manual = contractClient(away.contract, { baseUrl: away.url, redirect: "manual" }) as any;
  const { status, headers } = await manual.get();
  expect([status, headers.get("location")]).toEqual([302, `${away.url}/next?a=1`]);

  const api = await mockOf(answering({ Location: { schema: text } }, 302));
  const client = contractClient(api.contract, { baseUrl: api.url }) as any;
  expect([(await client.get()).status, (await client.get({ redirect: "manual" })).status]).toEqual([200, 302]);
});

test("the types take each media type, and a file by its contentMediaType", async () => {
  const post = (operationId: string, content: object) => ({
    post: { operationId, requestBody: { required: true, content }, responses: { 200: { description: "", content } } },
  });
  const file = { ...text, contentMediaType: "application/octet-stream" };
  const { project } = await contractOf(
    openapi({
      "/a": post("attach", { "multipart/form-data": { schema: object({ file }, ["file"]) } }),
      "/b": post("avatar", { "application/json": { schema: object({ link: text }) }, "image/png": { schema: binary } }),
      "/d": {
        get: {
          operationId: "listed",
          responses: { 204: { description: "", headers: { "X-Ids": { schema: { type: "array", items: integer } } } } },
        },
      },
      "/c": post("table", { "text/csv": { schema: binary } }),
    }),
  );
  await generate({ contract: project.path("api.json"), out: project.path("api") });
  project.write(
    "use.ts",
    `import type { Client, Handlers } from "./api/index.js";
    export async function use(client: Client): Promise<Uint8Array> {
      await client.attach({ body: { file: new Blob([]) } });
      // @ts-expect-error
      await client.attach({ body: { file: "text" } });
      await client.avatar({ body: new Uint8Array() });
      // @ts-expect-error
      await client.avatar({ body: 7 });
      return (await client.table({ body: "a,b" })).body;
    }
    export const listed: Handlers["listed"] = () => ({ status: 204, headers: { "X-Ids": [1, 2] } });
    export const avatar: Handlers["avatar"] = ({ content }) =>
      content?.type === "image/png" ? { status: 200, body: content.body.subarray(1) } : { status: 200, body: { link: content?.body.link } };`,
  );
  expect(await compile(project)).toBe("");
});

test("a multipart body whose schema is a file is its one part", async () => {
  const { call, seen } = await connect(taking({ "multipart/form-data": { schema: binary } }));
  await call({ body: new File([bytes], "a.bin") });
  expect([seen[0].body.name, await bytesOf(seen[0].body)]).toEqual(["a.bin", bytes]);
});

test.for(["*/*", "application/json"])(
  "beside %s with no schema, JSON is sent as its schema describes it",
  async (vague) => {
    const api = await mockOf(
      giving({ [vague]: { example: "other" }, "application/json; charset=utf-8": { schema: { const: 7 } } }),
    );
    expect(await api.get("/")).toMatchObject({ status: 200, body: 7 });
  },
);

test("an error in XML holds the reason", async () => {
  const refusal = { description: "", content: { "application/xml": { schema: object({ message: text }) } } };
  const parameters = [{ name: "n", in: "query", schema: integer }];
  const api = await mockOf(openapi({ "/": { get: { parameters, responses: { ...done, 400: refusal } } } }));
  expect((await api.get("/?n=x")).body).toContain("<message>query.n must be of type integer");
});

test.for<[string[] | undefined, string, string[]]>([
  [undefined, "file", ["multipart/form-data"]],
  [["application/json"], "file", ["multipart/form-data"]],
  [
    ["application/x-www-form-urlencoded", "multipart/form-data"],
    "string",
    ["application/x-www-form-urlencoded", "multipart/form-data"],
  ],
])("a Swagger form that consumes %j, with a %s, takes %j", async ([consumes, type, types]) => {
  const post = { consumes, parameters: [{ name: "f", in: "formData", type }], responses: done };
  const { contract, call, seen } = await connect({
    swagger: "2.0",
    info: { title: "", version: "1" },
    paths: { "/": { post } },
  });
  await call({ body: { f: type === "file" ? new Blob(["hi"]) : "hi" } });
  expect([Object.keys(contract.operations[0].body!.content), String(await bytesOf(seen[0].body.f))]).toEqual([
    types,
    "hi",
  ]);
});

test.for(["application/x-www-form-urlencoded", "multipart/form-data"])(
  "an empty %s is an empty object",
  async (type) => {
    const { call, seen } = await connect(taking({ [type]: { schema: object({ a: text }) } }));
    await call({ body: {} });
    expect(seen[0].body).toEqual({});
  },
);

test("a file is known by its encoding too, is not measured by its name, and is absent when null", async () => {
  const schema = object({
    short: { ...binary, minLength: 5 },
    none: { anyOf: [binary, { type: "null" }] },
    picture: text,
    loose: text,
  });
  const { call, seen } = await connect(
    taking({ "multipart/form-data": { schema, encoding: { picture: { contentType: "image/png" } } } }),
  );
  const file = new File(["long enough"], "a.c");
  await call({ body: { short: file, none: null, picture: new Blob(["x"]), loose: file } });
  expect(seen[0].body).toEqual({ short: expect.any(File), picture: expect.any(File), loose: expect.any(File) });
});

test.for<[string, number[] | string, unknown]>([
  ["text/plain; charset=windows-1252", [0x80, 0x93], "€“"],
  ["text/plain; charset=utf-16", [0xfe, 0xff, 0, 0x41], "A"],
  ["application/x-www-form-urlencoded; charset=ISO-8859-1", "a=Zo%EB&b=Zo%C3%AB", { a: "Zoë", b: "Zoë" }],
])("a body of %s is decoded", async ([type, sent, value]) => {
  const { api, seen } = await connect(taking({ [type.replace(/;.*/, "")]: {} }));
  await api.send("POST", "/", Buffer.from(sent as any), typed(type));
  expect(seen[0].body).toEqual(value);
});

test("the client keeps a form that is declared as a string, and parses a refusal beside a file", async () => {
  const form = await connect(giving({ "application/x-www-form-urlencoded": { schema: text } }), {
    status: 200,
    body: "a=1",
  });
  expect((await form.call()).body).toBe("a=1");
  const parameters = [{ name: "n", in: "query", schema: integer }];
  const responses = { default: { description: "", content: { "application/octet-stream": { schema: binary } } } };
  const { call } = await connect(openapi({ "/": { get: { parameters, responses } } }));
  expect((await call({ query: { n: "x" } })).body).toMatchObject({ status: 400 });
});
