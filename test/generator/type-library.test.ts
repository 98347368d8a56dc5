// The generator loads three of openapi-typescript's inner modules, to spare itself the linter that the entry brings.
import openapiTS, { astToString } from "openapi-typescript";
import { expect, test } from "vitest";
import { printTypes } from "../../generator/emit/print-types.js";
import manifest from "../../package.json" with { type: "json" };
import { inPath, json, object, openapi, ref, text } from "../support/contracts.js";

test("the inner modules print what the public entry does", async () => {
  const document = openapi(
    {
      "/pets/{id}": {
        get: { operationId: "getPet", parameters: [inPath("id")], responses: { 200: json(ref("Pet")) } },
      },
    },
    {
      Pet: { oneOf: [ref("Cat"), ref("Dog")] },
      Cat: object({ kind: { const: "cat" }, lives: { type: "integer", default: 9 } }, ["kind"]),
      Dog: object({ kind: { const: "dog" }, tags: { type: "array", items: text }, extra: { type: "object" } }, [
        "kind",
      ]),
    },
  );
  const options = { silent: true, emptyObjectsUnknown: true, defaultNonNullable: false };
  expect(printTypes(JSON.stringify(document))).toBe(astToString(await openapiTS(document as any, options)));
});

test("an install cannot bring another minor version, whose modules may differ", () => {
  expect(manifest.dependencies["openapi-typescript"]).toMatch(/^~\d+\.\d+\.\d+$/);
});
