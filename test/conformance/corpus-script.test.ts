import { expect, test } from "vitest";
import { drawSample, tryEach } from "../../scripts/directory/run-sample.js";
import { json, object, openapi, text } from "../support/contracts.js";
import { withTsx } from "../support/compile.js";
import { runProgram } from "../support/processes.js";
import { createProject } from "../support/project.js";

const ok = { responses: { 200: json(text) } };
const impossible = { ...json(object({ a: { type: "integer", minimum: 2, maximum: 1 } }, ["a"])), required: true };
const files = {
  "api/a.json": JSON.stringify(openapi({ "/a": { get: ok, post: { ...ok, requestBody: impossible }, trace: ok } })),
  "api/b/broken.json": "{",
  "api/c.json": JSON.stringify(openapi({ "/c": { post: ok } })),
};

test("a seed gives the same sample, with no name twice", () => {
  const folder = createProject(files).path("api");
  expect(drawSample(folder, 9, "1").toSorted()).toEqual(["a.json", "b/broken.json", "c.json"]);
  expect(drawSample(folder, 2, "1")).toEqual(drawSample(folder, 3, "1").slice(0, 2));
});

test("the script counts apart what says nothing of the mock", async () => {
  const args = [...withTsx("scripts/corpus.ts"), createProject(files).path("."), "--sample", "3"];
  const { code, stdout } = await runProgram(process.execPath, args);
  expect([code, ...stdout.trimEnd().split("\n").slice(-5)]).toEqual([
    1,
    "Contracts that load: 2 of 3",
    "Valid requests that get a declared success: 2 of 2 (100.00%)",
    "Apart from those: 1 with no valid request found, 1 unsendable, 0 that declare no success",
    "Operations that get a declared success: 2 of 4 (50.00%)",
    "Verify passes on 1, has nothing that it may check on 1, and fails on 1",
  ]);
});

test("a contract that takes too long does not stop the run", async () => {
  const causes = [];
  for await (const { failures } of tryEach(createProject(files).path("api"), ["a.json", "c.json"], 0.001))
    causes.push(failures.map(({ cause }) => cause));
  expect(causes).toEqual([["no end within 0.001 s"], ["no end within 0.001 s"]]);
});
