import { filterKeys, isObject, type JsonObject } from "../../runtime/base/json.js";
import type { SchemaObject } from "../../runtime/contract/schema.js";

/** Keywords of OpenAPI 3.0 and older JSON Schema drafts, respelled as 2020-12 has them. Subschemas are untouched. */
export function upgradeKeywords(schema: JsonObject): JsonObject {
  if (!mayBeOld(schema)) return schema;
  const upgraded = { ...schema };
  for (const [exclusive, bound] of [
    ["exclusiveMinimum", "minimum"],
    ["exclusiveMaximum", "maximum"],
  ] as const) {
    if (typeof schema[exclusive] !== "boolean") continue;
    upgraded[exclusive] = schema[exclusive] ? schema[bound] : undefined;
    if (schema[exclusive]) upgraded[bound] = undefined;
  }
  if (Array.isArray(schema.items)) {
    Object.assign(upgraded, { prefixItems: schema.items, items: schema.additionalItems, additionalItems: undefined });
  }
  if (isObject(schema.dependencies)) {
    upgraded.dependentRequired = filterKeys(schema.dependencies, (_, value) => Array.isArray(value));
    upgraded.dependentSchemas = filterKeys(schema.dependencies, (_, value) => !Array.isArray(value));
    upgraded.dependencies = undefined;
  }
  if (schema.type === "file") Object.assign(upgraded, { type: "string", format: "binary" });
  if (schema["x-nullable"] === true) upgraded.nullable = true;
  if (typeof schema.discriminator === "string") upgraded.discriminator = { propertyName: schema.discriminator };
  return filterKeys(upgraded, (_, value) => value !== undefined);
}

function mayBeOld(schema: JsonObject): boolean {
  const keywords = ["exclusiveMinimum", "exclusiveMaximum", "dependencies", "x-nullable", "discriminator"];
  return schema.type === "file" || Array.isArray(schema.items) || keywords.some((keyword) => keyword in schema);
}

/** The schema, widened to accept null. */
export function withNull(schema: SchemaObject): SchemaObject {
  const isComposed = ["$ref", "allOf", "anyOf", "oneOf", "const"].some((keyword) => keyword in schema);
  if (isComposed) {
    const isAnnotation = (keyword: string): boolean =>
      /^(description|readOnly|writeOnly|deprecated|default|x-.*)$/.test(keyword);
    const assertions = filterKeys(schema, (keyword) => !isAnnotation(keyword));
    return { ...filterKeys(schema, isAnnotation), anyOf: [assertions, { type: "null" }] };
  }
  return {
    ...schema,
    ...(schema.type !== undefined && { type: [...new Set([schema.type, "null"].flat())] }),
    ...(schema.enum && { enum: [...new Set([...schema.enum, null])] }),
  };
}
