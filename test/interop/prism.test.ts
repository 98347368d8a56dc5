import { join } from "node:path";
import { expect, test } from "vitest";
import { apiAt } from "../support/api.js";
import { startPrism } from "../support/prism.js";
import { submanFolder } from "../support/subman.js";

test("Prism loads the SubMan document and serves it", async () => {
  const prism = await startPrism("mock", join(submanFolder, "openapi.yaml"));
  expect(prism.output.stdout.match(/(GET|POST|PUT|PATCH|DELETE) +http:/g)).toHaveLength(92);
  const response = await apiAt(prism.url).get("/realm", { authorization: "Bearer any", accept: "application/json" });
  expect(response).toMatchObject({ status: 200, body: [{ id: expect.any(String) }] });
});
