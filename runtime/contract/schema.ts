/** JSON Schema 2020-12. Only the keywords that livespec itself reads are spelled out. */
export interface SchemaObject {
  $ref?: string;
  type?: string | string[];
  format?: string;
  const?: unknown;
  enum?: unknown[];
  properties?: Record<string, Schema>;
  additionalProperties?: Schema;
  required?: string[];
  items?: Schema;
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
  readOnly?: boolean;
  writeOnly?: boolean;
  [keyword: string]: unknown;
}

export type Schema = SchemaObject | boolean;
export type NamedSchemas = Readonly<Record<string, Schema>>;

const refPrefix = "#/components/schemas/";

export function refTo(name: string): SchemaObject & { $ref: string } {
  return { $ref: refPrefix + name.replaceAll("~", "~0").replaceAll("/", "~1") };
}

export function refName(ref: string): string {
  return ref.slice(refPrefix.length).replaceAll("~1", "/").replaceAll("~0", "~");
}

/**
 * One view of a schema with its `$ref` and `allOf` folded in, for reading fields and types.
 * It is no substitute for validation: where two parts set one keyword, the nearer wins.
 */
export function flatten(schema: Schema | undefined, schemas: NamedSchemas, open: readonly string[] = []): SchemaObject {
  if (typeof schema !== "object") return {};
  const { $ref, allOf = [], ...own } = schema;
  const parts = allOf.map((part) => flatten(part, schemas, open));
  if ($ref !== undefined && !open.includes($ref)) {
    parts.unshift(flatten(schemas[refName($ref)], schemas, [...open, $ref]));
  }
  return parts.length === 0 ? own : [...parts, own].reduce(merge);
}

function merge(left: SchemaObject, right: SchemaObject): SchemaObject {
  const merged = { ...left, ...right };
  if (left.required && right.required) merged.required = [...new Set([...left.required, ...right.required])];
  if (left.properties && right.properties) {
    const properties = new Map(Object.entries(left.properties));
    for (const [name, schema] of Object.entries(right.properties)) {
      const earlier = properties.get(name);
      properties.set(name, earlier === undefined ? schema : { allOf: [earlier, schema] });
    }
    merged.properties = Object.fromEntries(properties);
  }
  return merged;
}

/** The declared fields of an object schema, each flattened. */
export function fieldsOf(schema: Schema | undefined, schemas: NamedSchemas): Map<string, SchemaObject> {
  const properties = Object.entries(flatten(schema, schemas).properties ?? {});
  return new Map(properties.map(([name, field]) => [name, flatten(field, schemas)]));
}

/** Like `flatten`, but for a union it gives the first branch of the wanted type, as in `anyOf: [list, null]`. */
export function flattenAs(type: string, schema: Schema | undefined, schemas: NamedSchemas): SchemaObject {
  const { oneOf, anyOf, ...common } = flatten(schema, schemas);
  const branch = (oneOf ?? anyOf)?.find((each) => typesOf(each, schemas).includes(type));
  return branch === undefined ? common : merge(common, flatten(branch, schemas));
}

/** The fields of an object schema and of all its branches, as they are written. */
export function allFieldsOf(schema: Schema | undefined, schemas: NamedSchemas): Map<string, Schema> {
  const { properties, oneOf, anyOf } = flatten(schema, schemas);
  const holders = [properties, ...(oneOf ?? anyOf ?? []).map((branch) => flatten(branch, schemas).properties)];
  const fields = new Map<string, Schema>();
  for (const [name, field] of holders.flatMap((each) => Object.entries(each ?? {})))
    if (!fields.has(name)) fields.set(name, field);
  return fields;
}

/** The JSON types that a schema names. Empty when it names none. */
export function typesOf(schema: Schema | undefined, schemas: NamedSchemas, depth = 0): string[] {
  const flat = flatten(schema, schemas);
  if (flat.type !== undefined) return [flat.type].flat();
  const values = "const" in flat ? [flat.const] : flat.enum;
  if (values) return [...new Set(values.map(jsonTypeOf))];
  // Branches can refer to each other in a circle.
  const branches = depth < 4 ? (flat.oneOf ?? flat.anyOf ?? []) : [];
  return [...new Set(branches.flatMap((branch) => typesOf(branch, schemas, depth + 1)))];
}

export function jsonTypeOf(value: unknown): string {
  if (value === null) return "null";
  if (typeof value === "bigint") return "number";
  return Array.isArray(value) ? "array" : typeof value;
}

/** How each keyword holds its subschemas. */
export const subschemaKeywords: ReadonlyMap<string, "one" | "list" | "map"> = new Map([
  ...["items", "additionalProperties", "unevaluatedProperties", "unevaluatedItems", "propertyNames", "contains"]
    .concat("not", "if", "then", "else", "contentSchema")
    .map((keyword) => [keyword, "one"] as const),
  ...["allOf", "anyOf", "oneOf", "prefixItems"].map((keyword) => [keyword, "list"] as const),
  ...["properties", "patternProperties", "dependentSchemas"].map((keyword) => [keyword, "map"] as const),
]);

/** A copy of a schema with `change` applied to each of its direct subschemas. */
export function mapSubschemas(schema: SchemaObject, change: (subschema: Schema) => Schema): SchemaObject {
  const copy = { ...schema };
  for (const [keyword, value] of Object.entries(schema)) {
    const holds = subschemaKeywords.get(keyword);
    if (holds === "one") copy[keyword] = change(value as Schema);
    if (holds === "list") copy[keyword] = (value as Schema[]).map((each) => change(each));
    if (holds === "map") {
      const entries = Object.entries(value as Record<string, Schema>);
      copy[keyword] = Object.fromEntries(entries.map(([name, each]) => [name, change(each)]));
    }
  }
  return copy;
}
