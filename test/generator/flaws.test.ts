import { expect, test } from "vitest";
import { generate, loadContract } from "../../generator/index.js";
import { compile } from "../support/compile.js";
import { contractOf, json, object, openapi, ref, text } from "../support/contracts.js";
import { notesApi, notesEvents } from "../support/notes-api.js";
import { createProject } from "../support/project.js";

function load(files: Record<string, string>) {
  const others = ["asyncapi", "overlay"].map((key) => (files[`${key}.yaml`] ? `${key}: ${key}.yaml\n` : ""));
  const config = `openapi: api.yaml\n${others.join("")}`;
  return loadContract({ contract: createProject({ "livespec.yaml": config, "api.yaml": notesApi, ...files }).root });
}

const errorsOf = (loading: Promise<unknown>) =>
  loading.then(
    () => [],
    ({ message }: Error) => message.split("\n").map((line) => line.replace(/^\S*\//, "")),
  );
const note = (field: unknown) => ({ type: "object", required: ["text"], properties: { text: field } });

test.for<[string, string, string, unknown]>([
  ["type: string", "type: any", '21:23  warning: there is no type "any"', note({})],
  ["type: string", "type: strng", '21:23  warning: "type" must be one of string, number', note({})],
  ["type: string", "type: string, maxLength: long", '21:42  warning: "maxLength" must be of type integer', note(text)],
  ["type: string", 'readOnly: "true"', '21:27  warning: "readOnly" is the text "true"', note({ readOnly: true })],
  ["{ type: string }", "words", '21:15  warning: "text" must be a mapping', note(true)],
  ["[text]", "text", '19:17  warning: "required" must be a list, and is read as a list of one', note(text)],
  ["type: string", "not: { type: any }", "21:30  warning: there is no type", note({})],
  ["type: string", "oneOf: [{ type: any }, { type: string }]", "21:33  warning: ", note({ anyOf: [{}, text] })],
])("in a schema, %j as %j gets one warning", async ([from, to, warning, schema]) => {
  const { contract, warnings } = await load({ "api.yaml": notesApi.replace(from, to) });
  expect([warnings, contract.schemas.Note]).toEqual([[expect.stringContaining(`api.yaml:${warning}`)], schema]);
});

const anyId = { parameters: [{ name: "id", schema: text }] };

test.for<[string, string, string, object]>([
  [
    "in: path",
    "in: Path",
    '8:27  warning: "Path" is read as "path"',
    { parameters: [{ schema: { type: "integer" } }] },
  ],
  ["in: path", "in: body", '8:27  warning: "in" must be one of', anyId],
  ["name: id, ", "", '8:11  warning: "name" must be text, but is missing. So parameters[0] is left out.', anyId],
  ["200:", "20:", '10:9  warning: "20" is not a status', { responses: { default: {} } }],
  [
    "application/json",
    "json",
    '13:13  warning: "json" is not',
    { responses: { 200: { content: { "application/json": ref("Note") } } } },
  ],
])("in an operation, %j as %j is read past", async ([from, to, warning, operation]) => {
  const { contract, warnings } = await load({ "api.yaml": notesApi.replace(from, to) });
  expect(warnings[0]).toContain(`api.yaml:${warning}`);
  expect(contract.operations).toMatchObject([operation]);
});

const uploads = `swagger: "2.0"
info: { title: Uploads, version: "1" }
consumes: [multipart/form-data]
paths:
  /photos:
    post:
      parameters: [{ name: file, in: formData, type: file }]
      responses: { 201: { description: Stored } }
  /scans:
    post:
      produces: [text/csv, spreadsheet]
      parameters:
        - { name: file, in: formData, type: file }
        - { name: size, in: query, type: any }
      responses: { 201: { description: Stored, schema: { type: string } } }
`;

test("Swagger may have one form twice, and its flaws keep their places", async () => {
  const { contract, warnings } = await load({ "api.yaml": uploads });
  expect(warnings).toEqual([
    expect.stringContaining('api.yaml:11:28  warning: "spreadsheet" is not a media type'),
    expect.stringContaining('api.yaml:14:42  warning: there is no type "any"'),
  ]);
  const form = {
    "multipart/form-data": { type: "object", properties: { file: { type: "string", format: "binary" } } },
  };
  expect(contract.operations.map(({ body }) => body?.content)).toEqual([form, form]);
  expect(contract.operations[1].responses[201].content).toEqual({ "text/csv": text });
});

test("the types leave out what the model does, and compile", async () => {
  const get = {
    operationId: "list",
    parameters: [
      { name: "a", in: "nowhere", required: true },
      { name: "b", in: "query", required: "true", schema: text },
    ],
    responses: { 200: json(object({ size: { type: "any" }, name: text }, ["name"])), fine: json(text) },
  };
  const { project } = await contractOf(openapi({ "/a": { get, put: 5 } }, { Unused: ref("Gone") }));
  await generate({ contract: project.path("api.json"), out: project.path("api") });
  project.write(
    "use.ts",
    `import type { Client } from "./api/index.js";
    export async function use(client: Client): Promise<string> {
      // @ts-expect-error b is required
      await client.list({ query: {} });
      return (await client.list({ query: { b: "b" } })).body.name;
    }`,
  );
  expect(await compile(project)).toBe("");
});

test("many warnings of one kind are one line with a count, and a few keep their own words", async () => {
  const withIds = (count: number) =>
    openapi(
      Object.fromEntries(Array.from({ length: count }, (_, n) => [`/a${n}/{id}`, { get: { responses: { 204: {} } } }])),
    );
  expect((await contractOf(withIds(40))).warnings).toEqual([
    expect.stringMatching(/\{id\} in \/a0\/\{id\} is not declared.* This is the first of 40 like it\.$/),
  ]);
  expect((await contractOf(withIds(2))).warnings).toEqual([
    expect.stringMatching(/\/a0\/.* string\.$/),
    expect.stringMatching(/\/a1\/.* string\.$/),
  ]);
});

test("all that is fatal is listed in one run", async () => {
  const api = notesApi
    .replace("{ name: id,", '{ $ref: "#/nothing" }\n        - { name: id,')
    .replace("{ type: string }", "{ $ref: gone.yaml }\n        tag: { $ref: broken.yaml }");
  const overlay = `overlay: 1.1.0
actions:
  - { target: "$.[", remove: true }
  - { target: $.info, copy: $.nothing }
  - { target: $.paths.*, update: { x-livespec: { ids: {}, slug: a } } }
`;
  expect((await errorsOf(load({ "api.yaml": api, "overlay.yaml": overlay, "broken.yaml": "a: [" }))).sort()).toEqual([
    expect.stringMatching(/^api.yaml:22:23 {2}\$ref "gone.yaml" points at/),
    'api.yaml:23:22  $ref "broken.yaml" points at a file that cannot be read.',
    'api.yaml:8:19  $ref "#/nothing" points at nothing.',
    expect.stringMatching(/^broken.yaml:1:\d+ {2}invalid YAML/),
    expect.stringMatching(/^overlay.yaml:3:15 {2}the target is not valid JSONPath/),
    'overlay.yaml:4:29  "copy" must match one value, but $.nothing matches nothing.',
    expect.stringMatching(/^overlay.yaml:5:50 {2}"ids" is not a known key/),
    expect.stringMatching(/^overlay.yaml:5:59 {2}"slug" is not a known key/),
  ]);
});

test("a reference to nothing is a warning where nothing that is served needs it", async () => {
  const { contract, warnings } = await load({ "api.yaml": `${notesApi}    Spare: { items: { $ref: "#/gone" } }\n` });
  expect(warnings).toEqual([expect.stringContaining('22:29  warning: $ref "#/gone" points at nothing')]);
  expect(contract.schemas).toMatchObject({ Spare: { items: ref("Unresolved") }, Unresolved: true });
});

const changed = { event: "changed", schemaName: "Note" };
const withExamples = (examples: string) => `${notesEvents}        examples: ${examples}\n`;
const withPayload = (payload: string) => notesEvents.replace(/payload: .*/, `payload: ${payload}`);
const untyped = { event: "changed", schemaName: expect.not.stringMatching(/^Note$/) };

test.for<[string, string, string | undefined, object | undefined]>([
  ["a patch version", notesEvents.replace("3.0.0", "3.0.1"), undefined, changed],
  ["a payload of true", withPayload("true"), undefined, untyped],
  [
    "a Protobuf payload",
    withPayload('{ schemaFormat: application/vnd.google.protobuf, schema: "message A {}" }'),
    "9:34",
    untyped,
  ],
  ["a named example", withExamples("[{ First: { payload: { text: a } } }]"), "10:22", { examples: [{ text: "a" }] }],
  ["a mapping of examples", withExamples("{ first: { payload: { text: a } } }"), "10:9", { examples: [{ text: "a" }] }],
  ["an unknown component", `${notesEvents}components: { ornaments: {} }\n`, "10:15", changed],
  ["an operation with no channel", `${notesEvents}operations: { a: { action: send } }\n`, "10:15", changed],
  ["a summary that is a list", notesEvents.replace("address:", "summary: [5]\n    address:"), "5:5", changed],
  ["an unknown version", notesEvents.replace("3.0.0", "1.2.0"), "1:11", undefined],
])("AsyncAPI with %s loads, beside its REST half", async ([, events, place, message]) => {
  const { contract, warnings } = await load({ "asyncapi.yaml": events });
  expect(warnings.filter((each) => !each.includes("does not serve"))).toEqual(
    place ? [expect.stringContaining(`asyncapi.yaml:${place}  warning: `)] : [],
  );
  expect(contract.operations).toMatchObject([{ name: "getNote" }]);
  expect(contract.channels.flatMap(({ messages }) => messages)).toMatchObject(message ? [message] : []);
});

test.for(['"message A {}"', "{ $ref: a.proto }"])(
  "in AsyncAPI 2, the Protobuf payload %s is untyped",
  async (payload) => {
    const { contract, warnings } = await load({
      "a.proto": 'syntax = "proto3";\nmessage A {\n  string a = 1; // b: c: d\n}',
      "asyncapi.yaml": `asyncapi: 2.6.0
info: { title: Notes, version: "1" }
channels:
  /notes/{id}:
    parameters: { id: {} }
    subscribe: { message: { schemaFormat: application/vnd.google.protobuf, payload: ${payload} } }
`,
    });
    expect(warnings).toEqual([expect.stringContaining("payloads in application/vnd.google.protobuf are not read")]);
    expect(contract.schemas[contract.channels[0].messages[0].schemaName]).toEqual({});
  },
);

test("a path's own servers get a warning only if they differ from the document's", async () => {
  const servers = [{ url: "https://example.org/v1" }];
  const warningsOf = async (own: object[]) => {
    const document = { ...openapi({ "/a": { servers: own, get: { responses: { 200: json(text) } } } }), servers };
    return (await load({ "api.yaml": JSON.stringify(document) })).warnings;
  };
  expect(await warningsOf(servers)).toEqual([]);
  expect(await warningsOf([{ url: "https://files.example.org/v1" }])).toEqual([expect.stringContaining("are ignored")]);
});
