import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { compile } from "../support/compile.js";
import { corpusFile } from "../support/outside.js";
import { ownContract, ownOpenApi } from "../support/own-contracts.js";
import { createProject } from "../support/project.js";

test("handlers, events and the client refuse what the contract does not allow", async () => {
  const sample = readFileSync(new URL("typing.sample.ts", import.meta.url));
  expect(await compile(createProject({ "sample.ts": sample }))).toBe("");
});

async function expectStrictCode(contracts: string[]) {
  const project = createProject();
  for (const [index, contract] of contracts.entries()) {
    const { written } = await generate({
      contract,
      out: project.path(`${index}/api`),
      skeleton: project.path(`${index}/server`),
    });
    for (const file of written) expect(readFileSync(file, "utf8"), file).not.toMatch(/[:<|] ?any\b/);
  }
  expect(await compile(project)).toBe("");
}

test("our own contracts compile under strict, with their skeletons and no any", () =>
  expectStrictCode(ownOpenApi.map(ownContract)));

test("realworld and petstore3 compile under strict, with their skeletons and no any", (context) =>
  expectStrictCode(["realworld/openapi.yml", "petstore3/openapi.yaml"].map((entry) => corpusFile(context, entry))));

test("text from a contract stays text, and clashing names become distinct", async () => {
  const nasty = '*/ " ` ${x} \\ \n {{y}} \u2028';
  const ok = (schema: object) => ({ 200: { description: nasty, content: { "application/json": { schema } } } });
  const document = {
    openapi: "3.0.3",
    info: { title: nasty, version: "1" },
    paths: {
      "/a`$/{id}/b/{n}": {
        get: { operationId: "get-it", summary: nasty, responses: ok({ $ref: "#/components/schemas/A" }) },
      },
      "/a`$/{id}": {
        get: { operationId: "GetIt", responses: ok({ $ref: "other.json#/A" }) },
        put: { operationId: "GetIt", responses: ok({}) },
      },
      "/index": {
        get: { responses: { "2XX": { description: "" }, default: { description: "" } } },
        put: { operationId: "constructor", responses: ok({}) },
      },
    },
    components: {
      schemas: {
        A: {
          type: "object",
          properties: { [nasty]: { enum: [nasty] }, ["__proto__"]: { type: "string", nullable: true } },
        },
      },
    },
  };
  const project = createProject({
    "api.json": JSON.stringify(document),
    "other.json": JSON.stringify({ A: { type: "array", items: { $ref: "#/A" } } }),
    "data.yaml": `# ${nasty.replace("\n", "")}\n`,
  });
  await generate({
    contract: project.path("api.json"),
    fixtures: project.path("data.yaml"),
    out: project.path("api"),
    skeleton: project.path("server"),
  });
  const { contract } = await import(project.path("api/contract.ts"));
  expect(contract.title).toBe(nasty);
  expect(contract.operations.map(({ name }: any) => name)).toEqual([
    "getIt",
    "getIt2",
    "getIt3",
    "getIndex",
    "constructor2",
  ]);
  expect(Object.keys(contract.schemas)).toEqual(["A", "OtherA"]);
  expect(Object.keys(contract.schemas.A.properties)).toEqual([nasty, "__proto__"]);
  expect(await compile(project)).toBe("");
});
