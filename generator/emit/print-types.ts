import type { GlobalContext, OpenAPI3 } from "openapi-typescript";
import type { Node, PropertySignature, TypeNode } from "typescript";
import type { JsonObject } from "../../runtime/base/json.js";
import { bytesKeyword } from "../../runtime/contract/media.js";
import type { NamedSchemas, Schema, SchemaObject } from "../../runtime/contract/schema.js";
import { directTypes } from "./directed-types.js";
import { replaceSchemas } from "./document-schemas.js";
import { aliasRecursiveTypes } from "./recursive-types.js";
import { SchemaTypes } from "./schema-types.js";
import { library, resolveRef, transformSchema, ts } from "./type-libraries.js";
import { field } from "./type-nodes.js";

/**
 * The library lays out paths, operations and components, and we give it each schema's type. This calls its transform
 * itself. Its usual entry would first lint and bundle a document that we have already checked and bundled, and its walk
 * overflows the stack on a long chain of references.
 */
export function printTypes(json: string): string {
  const document = JSON.parse(json) as JsonObject & { components: { schemas: NamedSchemas } };
  directTypes(document);
  const { schemas } = document.components;
  const types = new SchemaTypes(schemas, fileType);

  // The library asks `transform` only about a schema that has a `type` and nothing that it would read first.
  replaceSchemas(document, (schema) => ({ type: "object", standsFor: schema }));
  document.components.schemas = {};
  const context: Partial<GlobalContext> = {
    silent: true,
    transform: (schema) => ("standsFor" in schema ? types.of(schema.standsFor as Schema) : undefined),
    injectFooter: [],
    resolve: ($ref) => resolveRef(document, $ref, { silent: true }),
  };
  const nodes = transformSchema(document as unknown as OpenAPI3, context as GlobalContext);

  const members = Object.entries(schemas).map(([name, schema]) => {
    const member = field(name, types.of(schema), true);
    library.addJSDocComment(schema as object, member);
    return member;
  });
  if (members.length > 0) Object.assign(schemasMember(nodes), { type: ts.factory.createTypeLiteralNode(members) });
  return library.astToString([...nodes, ...aliasRecursiveTypes(members, schemas)]);
}

function fileType(schema: SchemaObject): TypeNode | undefined {
  return schema.format === "binary" && schema.type === "string"
    ? ts.factory.createTypeReferenceNode(bytesKeyword in schema ? "Uint8Array" : "Blob")
    : undefined;
}

function schemasMember(nodes: Node[]): PropertySignature {
  const components = nodes.filter(ts.isInterfaceDeclaration).find(({ name }) => name.text === "components");
  const member = components?.members
    .filter(ts.isPropertySignature)
    .find(({ name }) => ts.isIdentifier(name) && name.text === "schemas");
  if (!member) throw new TypeError("openapi-typescript printed no components.schemas");
  return member;
}
