import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { contract } from "../../generated/subman/contract.js";
import { pointerOf } from "../../generator/documents/bundle.js";
import { repoRoot } from "../support/project.js";
import { startSubman, submanFolder } from "../support/subman.js";

/** Each example in a document, with the keys that lead to its schema. */
function* examplesIn(node: any, path: string[] = []): Generator<[string[], unknown]> {
  if (typeof node !== "object" || node === null) return;
  if ("example" in node) yield [[...path, "schema"], node.example];
  for (const example of node.examples ?? [])
    yield node.payload ? [[...path, "payload"], example.payload] : [path, example];
  for (const [key, child] of Object.entries(node))
    if (!key.startsWith("example")) yield* examplesIn(child, [...path, key]);
}

test("the contract has 92 operations, 15 channels and 15 collections", () => {
  expect([contract.operations.length, contract.channels.length, contract.collections.length]).toEqual([92, 15, 15]);
  expect(contract.channels.filter(({ stream }) => !stream?.itemOperation)).toEqual([]);
});

// Plain Ajv on the files as they are, so that a fault in our own reading cannot hide one in them.
test.for(["openapi.yaml", "asyncapi.yaml"])("every example in %s is valid against its schema", (name) => {
  const read = (file: string) => parse(readFileSync(join(submanFolder, file), "utf8"));
  const ajv = addFormats.default(new Ajv2020({ strict: false }));
  for (const file of ["openapi.yaml", "asyncapi.yaml"]) ajv.addSchema(read(file), file);
  const examples = [...examplesIn(read(name))];
  expect(examples.length).toBeGreaterThan(20);
  for (const [path, example] of examples) {
    const validate = ajv.getSchema(name + pointerOf(path))!;
    expect(validate(example) || validate.errors, path.join("/")).toBe(true);
  }
});

test("the fixtures have something in every collection", async () => {
  const { store } = (await startSubman()).mock;
  const addresses = [...store.directory.at().select([], "sub")].map((located) => store.tree.addressOf(located));
  const filled = new Set(
    addresses.flatMap((address) => (address && "id" in address ? address.resource.collection.path : [])),
  );
  expect(filled).toEqual(new Set(contract.collections.map(({ path }) => path)));
});

test("no resource of SubMan is named in code, and none of SEMP outside its dialect", () => {
  const files = ["cli", "common", "conformance", "generator", "mock", "runtime", "templates"].flatMap((folder) =>
    readdirSync(join(repoRoot, folder), { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile()),
  );
  const subman = /[/"]realm["/]|[/"]subscriber["/]|subscriber(Id|Group)|accessDevice|qinq|svlan/i;
  const naming = files.filter(({ parentPath, name }) => {
    const text = readFileSync(join(parentPath, name), "utf8");
    return subman.test(text) || (!parentPath.endsWith("dialects/semp") && /msgVpn|queueName/i.test(text));
  });
  expect(naming.map(({ name }) => name)).toEqual([]);
});
