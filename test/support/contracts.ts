import { onTestFinished } from "vitest";
import { loadContract } from "../../generator/index.js";
import { launchMock } from "../../mock/server/launch-mock.js";
import type { MockOptions } from "../../mock/server/mock-options.js";
import { apiAt } from "./api.js";
import { createProject } from "./project.js";

export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
export const json = (schema: unknown, more = {}) => ({
  description: "",
  content: { "application/json": { schema, ...more } },
});
export const text = { type: "string" };
export const object = (properties: object, required: string[] = [], more = {}) => ({
  type: "object",
  properties,
  required,
  ...more,
});
export const inPath = (name: string, schema: object = text) => ({ name, in: "path", required: true, schema });
export const openapi = (paths: object, schemas: object = {}, more = {}) => ({
  openapi: "3.1.0",
  info: { title: "Test", version: "1" },
  paths,
  components: { schemas },
  ...more,
});

/** Reads a document that is given as an object, with any files beside it. */
export async function contractOf(document: object, files: Record<string, object> = {}, options = {}) {
  const texts = Object.entries({ "api.json": document, ...files }).map(([name, content]) => [
    name,
    JSON.stringify(content, null, 1),
  ]);
  const project = createProject(Object.fromEntries(texts));
  return { project, ...(await loadContract({ contract: project.path("api.json"), ...options })) };
}

/** A mock of a document or of a file, for one test. */
export async function mockOf(source: object | string, options: Partial<MockOptions> = {}) {
  const { contract } = await (typeof source === "string" ? loadContract({ contract: source }) : contractOf(source));
  const mock = await launchMock({ contract, ...options });
  onTestFinished(() => mock.stop());
  return { ...apiAt(mock.url), mock, contract };
}
