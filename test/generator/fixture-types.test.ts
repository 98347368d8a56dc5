import { expect, test } from "vitest";
import { generate } from "../../generator/index.js";
import { compile } from "../support/compile.js";
import { contractOf, json, object, openapi, ref, text } from "../support/contracts.js";

test("fixtures compile where one collection's path type covers another's", async () => {
  const item = (name: string) => ({ get: { responses: { 200: json(ref(name)) } } });
  const { project } = await contractOf(
    openapi(
      {
        "/shops/{shop}/notes/{id}": item("ShopNote"),
        "/shops/{shop}/toys/{toy}/notes/{id}": item("ToyNote"),
        "/shops/main/notes/{id}": item("MainNote"),
      },
      {
        ShopNote: object({ id: text }),
        ToyNote: object({ id: { type: "integer" } }),
        MainNote: object({ id: { type: "boolean" } }),
      },
    ),
  );
  await generate({ contract: project.path("api.json"), out: project.path("api") });
  project.write(
    "use.ts",
    `import type { Fixtures } from "./api/index.js";
    export const right: Fixtures = { "/shops/a/notes": [{ id: "n" }], "/shops/a/toys/b/notes": [{ id: 1 }] };
    // @ts-expect-error
    export const wrong: Fixtures = { "/shops/a/toys/b/notes": [{ id: "n" }] };`,
  );
  expect(await compile(project)).toBe("");
});
