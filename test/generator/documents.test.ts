import { readdirSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { loadContract } from "../../generator/index.js";
import { notesApi, notesEvents } from "../support/notes-api.js";
import { createProject } from "../support/project.js";

const overlay = (action: string) => `overlay: 1.0.0\nactions:\n  - ${action}\n`;

function load(files: Record<string, string | Buffer>) {
  const config =
    "openapi: api.yaml\n" +
    ["asyncapi", "overlay"].map((key) => (files[`${key}.yaml`] ? `${key}: ${key}.yaml\n` : "")).join("");
  return loadContract({ contract: createProject({ "livespec.yaml": config, "api.yaml": notesApi, ...files }).root });
}

test.for([
  ["schemas/Note", "schemas/Noet", '14:31  $ref "#/components/schemas/Noet" points at nothing. Did you mean "Note"?'],
  ["#/components/schemas/Note", "gone.yaml", '14:31  $ref "gone.yaml" points at'],
  ["#/components/schemas/Note", "https://example.org/n.yaml", '14:31  $ref "https://example.org/n.yaml" is a URL'],
  [
    "      type: object",
    '      $ref: "#/components/schemas/Note"',
    '14:31  $ref "#/components/schemas/Note" leads back to itself',
  ],
  ["3.1.0", "4.0.0", "1:10  OpenAPI 4.0.0 is not supported"],
  [
    "      operationId: getNote",
    "      summary: a\n      summary: b",
    "7:7  invalid YAML or JSON: Map keys must be unique",
  ],
  ["operationId: ", "operationId:\u00a0", "6:19  invalid YAML or JSON: this is a no-break space"],
  ["      operationId", "<<<<<<< HEAD\n      operationId", "6:1  invalid YAML or JSON: this line is left from a merge"],
  [notesApi, `\`\`\`yaml\n${notesApi}\`\`\`\n`, "1:1  invalid YAML or JSON: this line is a Markdown code fence"],
  [notesApi, "", "1:1  the file must hold a YAML or JSON mapping"],
])("a document with %j as %j gets its place and cause", async ([from, to, message]) => {
  await expect(load({ "api.yaml": notesApi.replace(from, to) })).rejects.toThrow(`api.yaml:${message}`);
});

test.for<[string, string | Buffer, string]>([
  ["asyncapi.yaml", notesEvents.replace("schemas/Note", "schemas/Nope"), "9:26  $ref"],
  ["asyncapi.yaml", notesApi, "1:1  this is an OpenAPI document"],
  ["overlay.yaml", overlay("target: $.["), "3:13  the target is not valid JSONPath"],
  [
    "overlay.yaml",
    overlay("target: $.paths\n    update:\n      /notes: { x-livespec: { ids: {} } }"),
    '5:31  "ids" is not a known key. Did you mean "id"?',
  ],
  ["livespec.yaml", "opnapi: api.yaml", '1:1  "opnapi" is not a known key. Did you mean "openapi"?'],
  ["livespec.yaml", "openapi: gone.yaml", "1:10  "],
  ["livespec.yaml", "out: x", "1:1  no document is named"],
  ["api.yaml", Buffer.from(notesApi.replace("The note", "Caf\xe9"), "latin1"), "11:27  this byte is not UTF-8"],
])("a broken %s gets its place and cause (%#)", async ([name, content, message]) => {
  await expect(load({ [name]: content })).rejects.toThrow(`${name}:${message}`);
});

test("a flaw with an evident meaning gets one warning, from the cache too", async () => {
  const { root } = createProject({ "api.yaml": notesApi.replace("parameters:", "paramters:") });
  const expected = [
    expect.stringMatching(/api\.yaml:7:7 {2}warning: "paramters" is not understood.*Did you mean "parameters"/),
    expect.stringMatching(/api\.yaml:5:5 {2}warning: \{id\} in \/notes\/\{id\} is not declared/),
  ];
  for (let run = 0; run < 2; run++)
    expect((await loadContract({ contract: `${root}/api.yaml` })).warnings).toEqual(expected);
});

test("a channel binds to its GET operation, and its payload stays a reference", async () => {
  const { contract } = await load({ "asyncapi.yaml": notesEvents });
  expect(contract.channels).toMatchObject([
    { name: "note", messages: [{ event: "changed", schemaName: "Note" }], stream: { operation: "getNote" } },
  ]);
});

test("several OpenAPI documents share a base path and keep their own schemas", async () => {
  const at = (base: string) => notesApi.replace("paths:", `servers: [{ url: /api/${base} }]\npaths:`);
  const project = createProject({ "old.yaml": at("v1"), "new.yaml": at("v2") });
  const { contract } = await loadContract({ openapi: [project.path("old.yaml"), project.path("new.yaml")] });
  expect(contract.basePath).toBe("/api");
  expect(contract.operations.map(({ path, responses }) => [path, responses[200].content["application/json"]])).toEqual([
    ["/v1/notes/{id}", { $ref: "#/components/schemas/Note" }],
    ["/v2/notes/{id}", { $ref: "#/components/schemas/NewNote" }],
  ]);
});

test("the cache notices a change in a file that is only referred to, and survives damage", async () => {
  const project = createProject({
    "api.yaml": notesApi.replace("{ type: string }", "{ $ref: text.yaml }"),
    "text.yaml": "type: string",
  });
  vi.stubEnv("LIVESPEC_CACHE_DIR", project.path("cache"));
  onTestFinished(() => void vi.unstubAllEnvs());
  const text = async () => (await loadContract({ contract: project.path("api.yaml") })).contract.schemas.Text;
  expect(await text()).toEqual({ type: "string" });
  project.write("text.yaml", "type: number");
  expect(await text()).toEqual({ type: "number" });
  const [entry] = readdirSync(project.path("cache"));
  writeFileSync(project.path(`cache/${entry}`), `${"0".repeat(64)}\n{"sources":{}}`);
  expect(await text()).toEqual({ type: "number" });
});
