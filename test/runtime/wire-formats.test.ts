import { expect, test } from "vitest";
import { connect } from "../support/connect.js";
import { inPath, object, openapi, text } from "../support/contracts.js";

const responses = { 204: { description: "" } };
const kinds = {
  list: [{ type: "array", items: text }, ["a,b", "c/d"]],
  object: [object({ r: { type: "integer" }, g: text }), { r: 1, g: "x y" }],
  text: [text, "a/b?c#d%e+f,ö"],
} as const;

test.for<[string, string, boolean, keyof typeof kinds, string]>([
  ["path", "simple", false, "text", "/a%2Fb%3Fc%23d%25e%2Bf%2C%C3%B6"],
  ["path", "simple", false, "list", "/a%2Cb,c%2Fd"],
  ["path", "simple", false, "object", "/r,1,g,x%20y"],
  ["path", "simple", true, "object", "/r=1,g=x%20y"],
  ["path", "label", false, "list", "/.a%2Cb,c%2Fd"],
  ["path", "label", true, "object", "/.r=1.g=x%20y"],
  ["path", "matrix", false, "object", "/;p=r,1,g,x%20y"],
  ["path", "matrix", true, "list", "/;p=a%2Cb;p=c%2Fd"],
  ["path", "matrix", true, "object", "/;r=1;g=x%20y"],
  ["query", "form", true, "list", "/?p=a%2Cb&p=c%2Fd"],
  ["query", "form", false, "list", "/?p=a%2Cb,c%2Fd"],
  ["query", "form", true, "object", "/?r=1&g=x%20y"],
  ["query", "form", false, "object", "/?p=r,1,g,x%20y"],
  ["query", "spaceDelimited", false, "list", "/?p=a%2Cb%20c%2Fd"],
  ["query", "pipeDelimited", false, "list", "/?p=a%2Cb%7Cc%2Fd"],
  ["query", "deepObject", true, "object", "/?p%5Br%5D=1&p%5Bg%5D=x%20y"],
  ["header", "simple", true, "object", "/"],
  ["cookie", "form", false, "list", "/"],
  ["cookie", "form", true, "text", "/"],
])("a %s parameter in style %s, explode %s, as %s", async ([location, style, explode, kind, url]) => {
  const [schema, value] = kinds[kind];
  const parameters = [{ name: "p", in: location, required: true, style, explode, schema }];
  const { call, seen } = await connect(
    openapi({ [location === "path" ? "/{p}" : "/"]: { get: { parameters, responses } } }),
  );
  const key = { header: "headers", cookie: "httpCookies" }[location] ?? location;
  await call({ [key]: { p: value } });
  expect([seen[0].request.url, seen[0][key]]).toEqual([url, { p: value }]);
});

test("a JSON parameter, and several parameters in one segment", async () => {
  const parameters = [
    inPath("a"),
    inPath("b"),
    { name: "q", in: "query", content: { "application/json": { schema: object({ n: { type: "array" } }) } } },
  ];
  const { call, seen } = await connect(openapi({ "/x/{a},{b}:run": { post: { parameters, responses } } }));
  const input = { path: { a: "1,2", b: "" }, query: { q: { n: [1] } } };
  await call(input);
  expect(seen[0]).toMatchObject(input);
});

const fields = object({
  n: { type: "integer" },
  tags: { type: "array", items: text },
  inner: object({ a: { type: "boolean" } }),
});
const form = { n: 1, tags: ["a&b"], inner: { a: true } };

test.for<[string, object, unknown]>([
  ["application/vnd.shop+json", fields, form],
  ["application/x-www-form-urlencoded", fields, form],
  ["multipart/form-data", fields, form],
  ["text/plain", text, "Jö"],
  ["image/*", { ...text, format: "binary" }, Buffer.from([0xff, 0])],
])("a body of %s arrives as it was sent", async ([type, schema, body]) => {
  const { call, seen } = await connect(
    openapi({ "/": { post: { requestBody: { content: { [type]: { schema } } }, responses } } }),
  );
  await call({ body });
  expect(seen[0].body).toEqual(body);
});

test("a file goes up in a form, and bytes come back under a 2XX range", async () => {
  const schema = object({ file: { ...text, format: "binary" } }, ["file"]);
  const post = {
    requestBody: { content: { "multipart/form-data": { schema } } },
    responses: { "2XX": { description: "", content: { "image/png": {} } } },
  };
  const bytes = new Uint8Array([0xff, 0]);
  const { call, seen } = await connect(openapi({ "/": { post } }), { status: 202, body: bytes });
  expect(await call({ body: { file: new File([bytes], "a.png") } })).toMatchObject({ status: 202, body: bytes });
  expect([seen[0].body.file.name, await seen[0].body.file.bytes()]).toEqual(["a.png", bytes]);
});

test("Swagger 2.0 keeps its lists, forms, base path and references", async () => {
  const list = (name: string, collectionFormat?: string) => ({
    name,
    in: "query",
    type: "array",
    items: { type: "integer" },
    collectionFormat,
  });
  const parameters = [list("csv"), list("tsv", "tsv"), list("multi", "multi"), { $ref: "#/parameters/age" }];
  const paths = {
    "/a": {
      post: {
        consumes: ["application/x-www-form-urlencoded"],
        parameters,
        responses: { 200: { description: "", schema: { $ref: "#/definitions/A" } }, 400: { description: "" } },
      },
    },
  };
  const document = {
    swagger: "2.0",
    info: { title: "", version: "1" },
    basePath: "/v1",
    paths,
    parameters: { age: { name: "age", in: "formData", type: "integer", minimum: 1 } },
    definitions: { A: object({ a: { ...text, "x-nullable": true } }) },
  };
  const { call, seen } = await connect(document, { status: 200, body: { a: null } });
  const input = { query: { csv: [1, 2], tsv: [3, 4], multi: [5, 6] }, body: { age: 3 } };
  expect((await call(input)).body).toEqual({ a: null });
  expect(seen).toMatchObject([{ ...input, request: { url: "/v1/a?csv=1,2&tsv=3%094&multi=5&multi=6" } }]);
  expect((await call({ body: { age: 0 } })).status).toBe(400);
});

test("brackets nest in a query and a form, and a union's list is converted", async () => {
  const numbers = { type: "array", items: { type: "integer" } };
  const parameters = [
    { name: "ids", in: "query", schema: { anyOf: [numbers, { type: "null" }] } },
    { name: "f", in: "query", style: "deepObject", schema: object({ price: object({ gt: { type: "number" } }) }) },
    { name: "flag", in: "query", allowEmptyValue: true, schema: { type: "boolean" } },
  ];
  const schema = object({
    meta: { type: "object" },
    tags: numbers,
    lines: { type: "array", items: object({ n: { type: "integer" } }) },
  });
  const { url, seen } = await connect(
    openapi({
      "/": {
        post: { parameters, requestBody: { content: { "application/x-www-form-urlencoded": { schema } } }, responses },
      },
    }),
  );
  await fetch(`${url}/?ids=1&f[price][gt]=2&flag`, {
    method: "POST",
    body: new URLSearchParams("meta[k]=v&tags[]=3&lines[0][n]=4&lines[1][n]=5"),
  });
  expect(seen).toMatchObject([
    {
      query: { ids: [1], f: { price: { gt: 2 } }, flag: true },
      body: { meta: { k: "v" }, tags: [3], lines: [{ n: 4 }, { n: 5 }] },
    },
  ]);
});
