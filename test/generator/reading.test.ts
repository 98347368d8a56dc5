import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { DataFile } from "../../common/input/data-file.js";
import { loadContract } from "../../generator/index.js";
import { contractOf, inPath, json, mockOf, object, openapi, ref, text } from "../support/contracts.js";
import { createProject } from "../support/project.js";

test.for([
  ["quick", ""],
  ["full", "tag: !own a\n"],
])("the %s YAML parser keeps the spelling of keys", ([, more]) => {
  const keys = ["1.10", "1.1", "0x10", "1e3", "null", "~", "True", "007", ".inf"];
  const file = new DataFile(
    "a.yaml",
    `a:\n${keys.map((key) => `  ${key}: [1.10]\n`).join("")}b: { <<: { 2.0: null } }\n${more}`,
  );
  expect(file.data).toMatchObject({ a: Object.fromEntries(keys.map((key) => [key, [1.1]])), b: { "2.0": null } });
  expect(file.positionOf(["a", "0x10"], "key")).toMatchObject({ line: 4, column: 3 });
});

test("JSON may have comments, and its values keep their places", () => {
  const file = new DataFile("a.json", '// Top\n{\n  "a": "http://b/*", // c: "d\n  /* e\n */ "f": [1,],\n}');
  expect([file.data, file.positionOf(["f", 0])]).toMatchObject([
    { a: "http://b/*", f: [1] },
    { line: 5, column: 11 },
  ]);
  expect(() => new DataFile("a.json", '{\n  // Why\n  "a": 1\n  "b": 2\n}')).toThrow("a.json:4:3  invalid JSON");
});

test("a key that a JSON document has twice gets a warning", async () => {
  const file = createProject().write("api.json", '{"openapi": "3.1.0", "info": {"title": "A",\n"title": "B"}}');
  const { contract, warnings } = await loadContract({ contract: file });
  expect([contract.title, warnings]).toEqual([
    "B",
    [expect.stringContaining('2:1  warning: the key "title" is here twice')],
  ]);
});

test("a reference under an $id resolves against it", async () => {
  const family = (name: string, type: string) => ({
    [name]: {
      $id: `https://${name}.example/schemas/order`,
      properties: { line: { $ref: "line" }, own: { $ref: "#/$defs/own" }, outer: ref(`${name}Line`) },
      $defs: { own: { type } },
    },
    [`${name}Line`]: { $id: `https://${name}.example/schemas/line`, type },
  });
  const { schemas } = (await contractOf(openapi({}, { ...family("a", "string"), ...family("b", "number") }))).contract;
  expect(schemas).toMatchObject({
    a: { properties: { line: ref("aLine"), own: ref("AOwn"), outer: ref("aLine") } },
    b: { properties: { line: ref("bLine"), own: ref("BOwn") } },
    BOwn: { type: "number" },
  });
});

test("every OpenAPI document brings its own webhooks, schemes and security", async () => {
  const answer = { responses: { 204: { description: "" } } };
  const part = (paths: object, header: string, more = {}) =>
    JSON.stringify({
      ...openapi(paths),
      security: [{ key: [] }],
      components: { securitySchemes: { key: { type: "apiKey", in: "header", name: header } } },
      ...more,
    });
  const project = createProject({
    "a.json": part({ "/a": { get: answer } }, "A"),
    "b.json": part({ "/a": { get: answer, put: answer } }, "B", { webhooks: { rang: { post: answer } } }),
    "c.json": part({ "/c": { get: answer } }, "A", { security: undefined }),
  });
  const { contract, warnings } = await loadContract({
    openapi: ["a", "b", "c"].map((name) => project.path(`${name}.json`)),
  });
  expect(contract.operations.map(({ name, security }) => [name, security])).toEqual([
    ["getA", [{ key: [] }]],
    ["putA", [{ key2: [] }]],
    ["getC", []],
  ]);
  expect(contract.securitySchemes).toMatchObject({ key: { name: "A" }, key2: { name: "B" } });
  expect(warnings).toEqual([expect.stringMatching(/b\.json:.*"get \/a" is declared earlier too/)]);
});

const tides = (externalValue: string) =>
  openapi({
    "/tide": {
      get: {
        responses: { 200: json(object({ metres: { type: "integer" } }), { examples: { high: { externalValue } } }) },
      },
    },
  });
const examplesIn = ({ contract }: Awaited<ReturnType<typeof loadContract>>) =>
  contract.operations[0].responses[200].examples?.["application/json"];

test("an externalValue is read from beside its document, and again when it changes", async () => {
  const { project, warnings } = await contractOf(tides("data/high.json"));
  expect(warnings).toEqual([expect.stringContaining("which does not exist. The example is left out.")]);
  project.write("data/high.json", '{ "metres": 4 }');
  const contract = project.path("api.json");
  const api = await mockOf(contract);
  expect(await (await fetch(`${api.mock.url}/tide`, { headers: { prefer: "example=high" } })).json()).toEqual({
    metres: 4,
  });
  project.write("data/high.json", '{ "metres": 5 }');
  expect(examplesIn(await loadContract({ contract }))).toEqual({ high: { metres: 5 } });
  project.write("data/high.json", "{ [");
  expect((await loadContract({ contract })).warnings).toEqual([
    expect.stringMatching(/externalValue "data\/high.json" cannot be used: .*invalid.* The example is left out/),
  ]);
});

test("a URL in an example is fetched only when that is allowed", async () => {
  let requests = 0;
  const server = createServer((_, response) => (requests++, response.end('{ "metres": 6 }'))).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/high`;
  const messages = { tide: { payload: true, examples: [{ payload: { $ref: url } }] } };
  const { project, warnings } = await contractOf(tides(url), {
    "events.json": { asyncapi: "3.0.0", channels: { tide: { messages } } },
  });
  const contract = project.path("api.json");
  await loadContract({ contract, asyncapi: [project.path("events.json")] });
  expect([warnings, requests]).toEqual([[expect.stringContaining("--allow-remote-refs")], 0]);
  expect(examplesIn(await loadContract({ contract, allowRemoteRefs: true }))).toEqual({ high: { metres: 6 } });
});

const part = object({ id: { type: "integer" }, code: text, sizes: { type: "object" } }, ["id"]);
const parts = openapi({
  "/parts": { get: { responses: { 200: json({ type: "array", items: part }) } } },
  "/parts/{id}": { get: { parameters: [inPath("id", { type: "integer" })], responses: { 200: json(part) } } },
});

test("JSON fixtures with one collection twice are refused", async () => {
  const fixtures = createProject().write("parts.json", '{ "/parts": [{ "id": 1, "code": "a\\\\" }],\n  "/parts": [] }');
  await expect(mockOf(parts, { fixtures })).rejects.toThrow('parts.json:2:3  the key "/parts" is here twice');
});

test("fixtures keep the spelling of keys, and of a long number that is meant as text", async () => {
  const fixtures = createProject().write(
    "parts.yaml",
    "/parts:\n  - { id: 1, code: 1234567890123456789, sizes: { 1.10: 2 } }\n",
  );
  const { mock } = await mockOf(parts, { fixtures });
  expect(await (await fetch(`${mock.url}/parts/1`)).json()).toEqual({
    id: 1,
    code: "1234567890123456789",
    sizes: { "1.10": 2 },
  });
});
