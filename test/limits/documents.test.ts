import { truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { capped, mebibyte, nested } from "../support/capped.js";
import { json, openapi, ref, text } from "../support/contracts.js";
import { notesApi } from "../support/notes-api.js";
import { runCli, runProgram } from "../support/processes.js";
import { createProject } from "../support/project.js";

const times = <T>(count: number, make: (index: number) => T) =>
  Array.from({ length: count }, (_, index) => make(index));
const lines = (count: number, make: (index: number) => string) => times(count, make).join("\n") + "\n";

/** Each level holds the one before it nine times. */
const aliasBomb = `x-0: &a0 [lol]\n${lines(30, (n) => `x-${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`)}]`)}`;
const mergeBomb = `x-0: &a {${times(2000, (n) => `k${n}: 1`)}}\n${lines(5000, (n) => `x-${n + 1}: {<<: *a}`)}`;
/** The quick parser does not take a tag, so the full one gets the file. */
const tagged = `${notesApi}x-tag: !own a\n`;

/** Schemas that each lead to the next, and then to text. */
function linked(count: number, link: (next: object) => object) {
  const schemas = Object.fromEntries(times(count, (n) => [`S${n}`, link(ref(`S${n + 1}`))]));
  const paths = { "/a": { get: { responses: { 200: json(ref("S0")) } } } };
  return JSON.stringify(openapi(paths, { ...schemas, [`S${count}`]: text }));
}

const copiedPaths = JSON.stringify(
  openapi(
    Object.fromEntries(times(1000, (n) => [`/a${n}`, { $ref: "#/x-item" }])),
    {},
    { "x-item": { get: { tags: Array(1000).fill("a"), responses: {} } } },
  ),
);

const cases: Record<string, [content: string, outcome: string]> = {
  "large.yaml": ["", "over 64 MB, the limit for a document"],
  "values.json": [`[${"0,".repeat(5_000_000)}0]`, "more than 5,000,000 values"],
  "values.yaml": ["- 0\n".repeat(5_000_001), "more than 5,000,000 values"],
  "deep.json": [`{"a":${nested(100_000)}}`, "nested more than 256 deep"],
  "deep.yaml": [`a: ${nested(100_000)}`, "nested more than 256 deep"],
  "deep-block.yaml": [`${"- ".repeat(100_000)}a`, "nested more than 256 deep"],
  "aliases.yaml": [notesApi + aliasBomb, "aliases expand the file"],
  "aliases-tagged.yaml": [tagged + aliasBomb, "aliases expand the file"],
  "long-alias.yaml": [`x-a: &a ${"x".repeat(mebibyte)}\nx-b: [${Array(20).fill("*a")}]`, "aliases expand the file"],
  "merges.yaml": [notesApi + mergeBomb, "aliases expand the file"],
  "cycle.yaml": ["a: &a [*a]", "inside its own anchor"],
  "chain.json": [linked(1000, (next) => next), "more than 100 references"],
  "extends.json": [linked(40, (next) => ({ allOf: [next, next] })), "more than 2,000 schemas"],
  "unions.json": [linked(40, (next) => ({ anyOf: [next, next] })), "more than 100,000 schemas"],
  "copies.json": [copiedPaths, "limit of 250,000 copied values"],
  "deep-enough.yaml": [`${notesApi}x-a: ${nested(250)}`, "loaded"],
  "many-aliases.yaml": [`${notesApi}x-a: &a { b: c }\nx-b: [${Array(20_000).fill("*a")}]`, "loaded"],
  "long-enough.json": [linked(90, (next) => ({ allOf: [next] })), "loaded"],
};

const loadEach = `
import { InputError, loadContract } from "livespec";
for (const contract of process.argv.slice(1)) {
  const refusal = (error) => (error instanceof InputError ? error.message : Promise.reject(error));
  console.log(await loadContract({ contract }).then(() => contract + " loaded", refusal));
}`;

test("a document past a limit is refused by name, and one just inside is read", async () => {
  const names = Object.keys(cases);
  const project = createProject(Object.fromEntries(names.map((name) => [name, cases[name][0]])));
  truncateSync(project.path("large.yaml"), 2 ** 32);
  const { stdout, ...ending } = await runProgram(process.execPath, ["--input-type=module", "-e", loadEach, ...names], {
    cwd: project.root,
    env: { ...capped.env, LIVESPEC_CACHE_DIR: project.path("cache") },
  });
  expect(ending).toEqual({ code: 0, stderr: "" });
  expect(stdout.trimEnd().split("\n")).toEqual(
    names.map((name) => expect.stringMatching(`^${name}.*${cases[name][1]}`)),
  );
});

test("fixtures past a limit stop the mock from starting", async () => {
  const project = createProject({ "large.json": "", "aliases.yaml": aliasBomb });
  truncateSync(project.path("large.json"), 2 ** 32);
  const start = (name: string) =>
    runCli(["mock", "subman", "--port", "0", "--ldap-port", "0", "--fixtures", project.path(name)], capped);
  expect(await Promise.all([start("large.json"), start("aliases.yaml")])).toMatchObject([
    { code: 2, stderr: expect.stringContaining("over 500 MB") },
    { code: 2, stderr: expect.stringContaining("aliases expand the file") },
  ]);
});
