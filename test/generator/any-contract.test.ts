import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { applyOverlay } from "../../generator/documents/apply-overlay.js";
import { DocumentSet } from "../../generator/documents/document-set.js";
import { generate, loadContract } from "../../generator/index.js";
import { launchMock } from "../../mock/server/launch-mock.js";
import { refTo } from "../../runtime/contract/schema.js";
import { Validator } from "../../runtime/validation/validator.js";
import { sweep } from "../../scripts/sweep.js";
import { campusFiles } from "../support/campus-semp.js";
import { compile, withTsx } from "../support/compile.js";
import { contractOf, json, object, openapi, ref, text } from "../support/contracts.js";
import { notesApi } from "../support/notes-api.js";
import { corpusFile } from "../support/outside.js";
import { ownAsyncApi, ownContract, ownOpenApi } from "../support/own-contracts.js";
import { runProgram } from "../support/processes.js";
import { createProject } from "../support/project.js";

const animals = {
  Pet: {
    ...object({ kind: text }, ["kind"]),
    oneOf: [ref("Cat"), ref("Dog")],
    discriminator: { propertyName: "kind", mapping: { cat: "#/components/schemas/Cat", dog: "Dog" } },
  },
  Cat: { allOf: [ref("Pet"), object({ lives: { type: "integer" } })] },
  Dog: { allOf: [ref("Pet"), object({ bark: text })] },
  Shape: {
    discriminator: { propertyName: "type" },
    oneOf: ["round", "square"].map((tag) => ({
      allOf: [object({ size: { type: "number" } }), object({ type: { const: tag } }, ["type"])],
    })),
  },
  Account: {
    allOf: [
      object({
        id: { ...text, readOnly: true },
        password: { ...text, writeOnly: true },
        note: { ...text, nullable: true, xml: { name: "n" }, "x-a": 1, example: 5 },
      }),
      { required: ["note"] },
    ],
  },
  Login: object({ id: { ...text, readOnly: true }, password: { ...text, writeOnly: true } }, ["id", "password"]),
};

test("a discriminator's mapping decides between branches that overlap", async () => {
  const { schemas } = (await contractOf(openapi({}, animals))).contract;
  const check = (value: object) => Validator.for(schemas, "request").check(refTo("Pet"), value)?.path;
  expect(
    [{ kind: "cat" }, { kind: "dog", lives: "any" }, { kind: "cat", lives: "nine" }, { kind: "Cat" }].map(check),
  ).toEqual([undefined, undefined, ["lives"], ["kind"]]);
});

test("generated types follow discriminators, readOnly, writeOnly, nullable, ranges, itemSchema and other protocols", async () => {
  const stream = { 200: { description: "", content: { "text/event-stream": { itemSchema: ref("Shape") } } } };
  const paths = {
    "/logins": {
      post: {
        operationId: "logIn",
        requestBody: json(ref("Login")),
        responses: { "2XX": json(ref("Login")), default: json(object({ error: text }, ["error"])) },
      },
    },
    "/shapes": {
      get: { operationId: "shapes", responses: stream },
      query: { operationId: "find", requestBody: json(text), responses: { 200: json(text) } },
    },
  };
  const asyncapi = {
    asyncapi: "3.0.0",
    info: { title: "Pets", version: "1" },
    servers: { broker: { host: "broker.example", protocol: "mqtt" } },
    channels: { pets: { $ref: "channel.json" } },
    operations: {
      announce: { action: "send", channel: { $ref: "#/channels/pets" } },
      onPet: { action: "receive", channel: { $ref: "channel.json" } },
    },
  };
  const channel = {
    address: "pets/{town}",
    parameters: { town: {} },
    messages: { pet: { payload: { $ref: "api.json#/components/schemas/Pet" } } },
  };
  const { project } = await contractOf(
    { ...openapi(paths, animals), openapi: "3.2.0" },
    { "events.json": asyncapi, "channel.json": channel },
  );
  const { warnings } = await generate({
    contract: project.path("api.json"),
    asyncapi: [project.path("events.json")],
    out: project.path("api"),
  });
  expect(warnings).toEqual([]);
  project.write(
    "use.ts",
    `import { type Client, type components, type Receivers, type Senders, validators } from "./api/index.js";
    type Schemas = components["schemas"];
    const is = <T>(value: T) => value;
    is<Schemas["Shape"]>({ type: "round", size: 1 });
    is<Schemas["Account"]>({ note: null });
    const pet = validators.Pet.parse({ kind: "cat", lives: 9 });
    if (pet.kind === "cat") console.log(is<number | undefined>(pet.lives), validators.Pet.is({ kind: "fish" }));
    export async function use(client: Client, senders: Senders, receivers: Receivers) {
      const result = await client.logIn({ body: { password: "p" } });
      is<string>(result.ok ? result.body.id : result.body.error);
      // @ts-expect-error a response has no write-only field
      if (result.ok) is(result.body.password);
      for await (const { data } of client.shapesStream()) is<"round" | "square">(data.type);
      is<string>((await client.find({ body: "a" })).body);
      await receivers.onPet(pet, { town: "a" });
      // @ts-expect-error the tag is not in the mapping
      await senders.announce({ kind: "Cat" }, { town: "a" });
    }`,
  );
  expect(await compile(project)).toBe("");
  expect((await runProgram(process.execPath, withTsx("use.ts"), { cwd: project.root })).stdout).toBe("9 false\n");
});

test.for([
  ["{ type: string }", "{ type: String }", "21:23", 'there is no type "String"', { type: "string" }],
  [
    "{ type: string }",
    '{ type: string, maxLength: "5" }',
    "21:42",
    "a limit is quoted",
    { type: "string", maxLength: 5 },
  ],
  ["{ type: string }", "{ type: string, enum: [1.0] }", "21:38", "not quoted", { type: "string", enum: ["1.0"] }],
  ["{ type: string }", '{ pattern: "(?i)a(" }', "21:26", "a pattern is not checked", {}],
  ["{ type: string }", "{ type: string, required: true }", "21:9", '"required: true" belongs', { type: "string" }],
  ["{ type: string }", '{ type: integer, enum: ["1"] }', "21:39", "is quoted", { type: "integer", enum: [1] }],
  [
    "{ type: string }",
    "{ type: array, enum: [a] }",
    "21:30",
    "an enum is on an array",
    { type: "array", items: { enum: ["a"] } },
  ],
  ["{ type: string }", "string", "21:15", "only the name of a type", text],
  ["  /notes", "  notes", "4:3", "does not start with a slash", text],
  ["200:", "200 OK:", "10:9", "words after its number", text],
  ["{ type: string }", '{ $dynamicRef: "#a" }', "21:30", "$dynamicRef is not supported", {}],
] as const)("%s as %s gets one warning, and work goes on", async ([from, to, place, message, schema]) => {
  const { contract, warnings } = await loadContract({
    contract: createProject().write("api.yaml", notesApi.replace(from, to)),
  });
  expect(warnings).toEqual([expect.stringContaining(`api.yaml:${place}  warning: `)]);
  expect([warnings[0].includes(message), (contract.schemas.Note as any).properties.text]).toEqual([true, schema]);
});

test("a schema that is made of itself loses that reference, and keeps its other rules", async () => {
  const ring = { A: { allOf: [ref("B")] }, B: { allOf: [ref("A"), text] } };
  const { contract, warnings } = await contractOf(openapi({}, ring));
  expect(warnings).toEqual([expect.stringContaining('the schema "A" is made of itself')]);
  const fits = (name: string, value: unknown) => !Validator.for(contract.schemas, "request").check(refTo(name), value);
  expect([fits("A", "a"), fits("A", 1), fits("B", "a"), fits("B", 1)]).toEqual([true, false, true, false]);
});

test("a file as people save it reads the same as a clean one", async () => {
  const untidy = notesApi
    .replace("3.1.0", "3.1")
    .replace('"1"', "1")
    .replace("{ name: id, in: path,", "{ <<: &base { name: id, in: path },");
  const project = createProject({
    "clean.yaml": notesApi,
    "My API/API.YML": Buffer.from(`\uFEFF${untidy.replaceAll("\n", "\r\n")}`, "utf16le"),
  });
  const [clean, saved] = await Promise.all(
    ["clean.yaml", "My API/API.YML"].map((name) => loadContract({ contract: project.path(name) })),
  );
  expect(saved).toEqual(clean);
});

test("a reference to a URL is fetched only when that is allowed, and an $anchor needs no pointer", async () => {
  const requested: string[] = [];
  const files: any = {
    "/a/one.json": { $ref: "two.json#leaf" },
    "/a/two.json": { $defs: { x: { $anchor: "leaf", type: "boolean" } } },
  };
  const server = createServer(
    ({ url = "" }, response) => (
      requested.push(url),
      response.writeHead(files[url] ? 200 : 404).end(JSON.stringify(files[url]))
    ),
  ).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  const at = (name: string) =>
    openapi({}, { A: { $ref: `http://127.0.0.1:${(server.address() as AddressInfo).port}/a/${name}` } });
  await expect(contractOf(at("one.json"))).rejects.toThrow("--allow-remote-refs");
  expect(requested).toEqual([]);
  expect((await contractOf(at("one.json"), {}, { allowRemoteRefs: true })).contract.schemas).toEqual({
    A: { type: "boolean" },
  });
  await expect(contractOf(at("gone.json"), {}, { allowRemoteRefs: true })).rejects.toThrow(
    /api.json:\d+:\d+ .* cannot be fetched: the server answered 404/,
  );
});

function overlaid(document: string, overlay: string) {
  const documents = new DocumentSet();
  const root = documents.openRoot(document);
  applyOverlay(documents.open(overlay), [root], documents);
  return root.value;
}

const timetable = () => ({
  openapi: "3.1.0",
  info: { title: "Ferries", version: "1" },
  servers: [
    { url: "/summer", description: "Summer" },
    { url: "/winter", description: "Winter" },
  ],
  paths: {
    "/crossings": {
      get: {
        summary: "Old",
        responses: {
          200: json(object({ pier: { ...text, example: "A" }, cars: { type: "integer" } })),
          503: { description: "" },
        },
      },
    },
    "/fares": {
      get: { responses: { 204: { description: "" }, 503: { description: "" }, default: { description: "" } } },
    },
  },
});
const crossingOf = ({ paths }: any) => paths["/crossings"].get.responses[200].content["application/json"].schema;

test.for<[string, object[], (document: any) => unknown]>([
  [
    "adds a field",
    [{ target: "$.info", update: { contact: { name: "Pier" } } }],
    ({ info }) => (info.contact = { name: "Pier" }),
  ],
  [
    "replaces one field and adds another",
    [{ target: "$.paths['/crossings'].get", update: { summary: "New", description: "More" } }],
    ({ paths }) => Object.assign(paths["/crossings"].get, { summary: "New", description: "More" }),
  ],
  [
    "merges into the root",
    [{ target: "$", update: { info: { "x-tide": "low" } } }],
    ({ info }) => (info["x-tide"] = "low"),
  ],
  [
    "removes a scalar",
    [{ target: "$..properties['pier'].example", remove: true }],
    (it) => delete crossingOf(it).properties.pier.example,
  ],
  [
    "removes matches at any depth",
    ["503", "default"].map((status) => ({ target: `$.paths..responses['${status}']`, remove: true })),
    ({ paths }) => {
      delete paths["/crossings"].get.responses[503];
      paths["/fares"].get.responses = { 204: { description: "" } };
    },
  ],
  [
    "removes the members that a filter selects",
    [{ target: "$.paths..properties[?(@.type == 'integer')]", remove: true }],
    (it) => delete crossingOf(it).properties.cars,
  ],
  [
    "needs all three conditions of a filter",
    [{ target: "$.paths.*.get.responses[?@.description && @.nothing && @.content]", remove: true }],
    () => undefined,
  ],
  [
    "compares with a fraction",
    [
      { target: "$.servers[1]", update: { "x-share": 0.5, "x-name": "0.5" } },
      { target: "$.servers[?@['x-share'] == 0.5 && @['x-name'] == '0.5']", remove: true },
    ],
    ({ servers }) => servers.pop(),
  ],
  [
    "moves a path by copying it",
    [
      { target: "$.paths", update: { "/prices": {} } },
      { target: "$.paths['/prices']", copy: "$.paths['/fares']" },
      { target: "$.paths['/fares']", remove: true },
    ],
    ({ paths }) => ((paths["/prices"] = paths["/fares"]), delete paths["/fares"]),
  ],
  [
    "removes an item of an array",
    [{ target: "$.servers[?( @.description == 'Summer' )]", remove: true }],
    ({ servers }) => servers.shift(),
  ],
  [
    "replaces an array in two steps",
    [
      { target: "$.servers", remove: true },
      { target: "$", update: { servers: [{ url: "/trial" }] } },
    ],
    (it) => (it.servers = [{ url: "/trial" }]),
  ],
])("an overlay %s", ([, actions, change]) => {
  const { write } = createProject();
  const expected = timetable();
  change(expected);
  const overlay = write("overlay.json", JSON.stringify({ overlay: "1.0.0", actions }));
  expect(overlaid(write("api.json", JSON.stringify(timetable())), overlay)).toEqual(expected);
});

test("the Overlay specification's compliant sets give their expected output", (context) => {
  const folder = corpusFile(context, "overlay-sets");
  for (const name of readdirSync(folder)) {
    const file = (base: string) => join(folder, name, `${base}.yaml`);
    expect(overlaid(file("openapi"), file("overlay")), name).toEqual(parse(readFileSync(file("output"), "utf8")));
  }
});

async function expectValidAnswers(file: string) {
  // The sweep knows no dialect's rules. test/mock/semp/vendor.test.ts sweeps the SEMP documents by theirs.
  const { contract } = await loadContract({ contract: file, dialect: "rest" });
  const mock = await launchMock({ contract });
  onTestFinished(() => mock.stop());
  expect(
    (await sweep(contract, mock.url)).flatMap(({ problem }) => problem ?? []),
    file,
  ).toEqual([]);
}

test("every operation of our own contracts answers validly", async () => {
  const swagger = campusFiles(["config", "monitor", "action"]).openapi;
  for (const file of [...[...ownOpenApi, ...ownAsyncApi].map(ownContract), ...swagger]) await expectValidAnswers(file);
});

test("every operation of every OpenAPI contract in the corpus answers validly", async (context) => {
  const rows = readFileSync(corpusFile(context, "index.tsv"), "utf8").trim().split("\n").slice(1);
  for (const [, entry] of rows.map((row) => row.split("\t"))) await expectValidAnswers(corpusFile(context, entry));
}, 120_000);

test("an overlay changes only the place that it targets, even where that is a YAML alias", async () => {
  const project = createProject({
    "api.yaml": `${notesApi}    A: &shared { type: string }\n    B: *shared\n`,
    "overlay.yaml": "overlay: 1.0.0\nactions: [{ target: $.components.schemas.B, update: { minLength: 1 } }]",
  });
  const { schemas } = (
    await loadContract({ contract: project.path("api.yaml"), overlay: [project.path("overlay.yaml")] })
  ).contract;
  expect([schemas.A, schemas.B]).toEqual([text, { ...text, minLength: 1 }]);
});

test.for([
  ["https://a.example/v1/", "/v1"],
  ["a.example/v1", "/v1"],
  ["localhost:8080", ""],
  ["v1.0", "/v1.0"],
  ["./", ""],
])("the server %s has the base path %j", async ([url, basePath]) => {
  expect((await contractOf(openapi({}, {}, { servers: [{ url }] }))).contract.basePath).toBe(basePath);
});
