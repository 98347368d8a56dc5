import type { OpenAPI3 } from "openapi-typescript";
import type { NamedSchemas } from "../../runtime/contract/schema.js";
import type { JsonObject } from "../../runtime/json.js";
import { readCache, sha256, writeCache } from "../cache.js";
import { directTypes } from "./directed-types.js";

export async function renderTypes(document: JsonObject): Promise<string> {
  const key = ["types", sha256(JSON.stringify(document))];
  const cached = readCache(key);
  if (typeof cached === "string") return cached;

  const { default: openapiTypescript, astToString } = await import("openapi-typescript");
  const { default: ts } = await import("typescript");
  const directed = structuredClone(document);
  directTypes(directed);
  const nodes = await openapiTypescript(structuredClone(directed) as unknown as OpenAPI3, {
    silent: true,
    // A field with a default may still be left out of a request.
    defaultNonNullable: false,
    // A bare `type: object` allows any fields, not none.
    emptyObjectsUnknown: true,
    transform: (schema) =>
      schema.format === "binary" && schema.type === "string" ? ts.factory.createTypeReferenceNode("Blob") : undefined,
  });
  const { aliasRecursiveTypes } = await import("./recursive-types.js");
  const types = astToString(aliasRecursiveTypes(nodes, (directed.components as { schemas: NamedSchemas }).schemas));
  writeCache(key, types);
  return types;
}
