import type { OpenAPI3 } from "openapi-typescript";
import type { NamedSchemas } from "../../runtime/contract/schema.js";
import type { JsonObject } from "../../runtime/json.js";
import { readCache, sha256, writeCache } from "../cache.js";

export async function renderTypes(document: JsonObject): Promise<string> {
  const key = ["types", sha256(JSON.stringify(document))];
  const cached = readCache(key);
  if (typeof cached === "string") return cached;

  const { default: openapiTypescript, astToString } = await import("openapi-typescript");
  const nodes = await openapiTypescript(structuredClone(document) as unknown as OpenAPI3, {
    silent: true,
    // A field with a default may still be left out of a request.
    defaultNonNullable: false,
    // A bare `type: object` allows any fields, not none.
    emptyObjectsUnknown: true,
  });
  const { aliasRecursiveTypes } = await import("./recursive-types.js");
  const types = astToString(aliasRecursiveTypes(nodes, (document.components as { schemas: NamedSchemas }).schemas));
  writeCache(key, types);
  return types;
}
