import type { GlobalContext, OpenAPI3 } from "openapi-typescript";
import type { JsonObject } from "../../runtime/base/json.js";
import { bytesKeyword, type NamedSchemas } from "../../runtime/contract/schema.js";
import { directTypes } from "./directed-types.js";
import { aliasRecursiveTypes } from "./recursive-types.js";
import { astToString, resolveRef, scanDiscriminators, transformSchema, ts } from "./type-libraries.js";

/**
 * Calls the library's transform itself. Its usual entry would first lint and bundle a document that we have already
 * checked and bundled, and its walk overflows the stack on a long chain of references.
 */
export function printTypes(json: string): string {
  const directed = JSON.parse(json) as JsonObject;
  directTypes(directed);
  const document = structuredClone(directed) as unknown as OpenAPI3;
  // An option that is left out is off. So a field with a default may still be left out of a request.
  const context: Partial<GlobalContext> = {
    silent: true,
    // A bare `type: object` allows any fields, not none.
    emptyObjectsUnknown: true,
    transform: (schema) =>
      schema.format === "binary" && schema.type === "string"
        ? ts.factory.createTypeReferenceNode(bytesKeyword in schema ? "Uint8Array" : "Blob")
        : undefined,
    discriminators: scanDiscriminators(document, { silent: true }),
    injectFooter: [],
    resolve: ($ref) => resolveRef(document, $ref, { silent: true }),
  };
  const nodes = transformSchema(document, context as GlobalContext);
  return astToString(aliasRecursiveTypes(nodes, (directed.components as { schemas: NamedSchemas }).schemas));
}
