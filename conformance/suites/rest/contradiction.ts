import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import { filterKeys, getOwn } from "../../../runtime/base/json.js";
import { mapSubschemas, refName, type Schema, type SchemaObject } from "../../../runtime/contract/schema.js";

const maxDepth = 8;

/** Why no value at all can satisfy a schema. It gives only what it can prove, since no server is then blamed. */
export function contradictionIn(schema: Schema, reader: SchemaReader, subject: string, depth = 0): string | undefined {
  if (schema === false) return `${subject} may have no value`;
  if (depth > maxDepth) return undefined;
  const parts = partsOf(schema, reader, new Set());
  const { enum: choices } = reader.flat(schema);
  if (choices?.every((choice) => !reader.accepts(schema, choice))) return `${subject} refuses every value of its enum`;

  for (const { oneOf = [] } of parts) {
    const spellings = oneOf.map((branch) => JSON.stringify(withoutNotes(targetOf(branch, reader))));
    if (spellings.length > 1 && new Set(spellings).size === 1) return `${subject} has one schema twice in its oneOf`;
  }
  const isOnly = (...types: string[]): boolean =>
    parts.some(({ type }) => type !== undefined && [type].flat().every((each) => types.includes(each)));
  const bounds = [
    { low: "minimum", high: "maximum", applies: isOnly("integer", "number") },
    { low: "minLength", high: "maxLength", applies: isOnly("string") },
    { low: "minItems", high: "maxItems", applies: isOnly("array") },
  ];
  for (const { low, high, applies } of bounds) {
    const isCrossed = parts.some((one) => parts.some((other) => Number(one[low]) > Number(other[high])));
    if (applies && isCrossed) return `${subject} has a ${low} above its ${high}`;
  }

  if (!isOnly("object")) return undefined;
  const { properties = {}, required = [] } = reader.flat(schema);
  for (const name of required.filter((each) => !reader.flat(getOwn(properties, each)).writeOnly)) {
    const forbids = ({ additionalProperties, patternProperties, properties: own = {} }: SchemaObject): boolean =>
      additionalProperties === false && patternProperties === undefined && !Object.hasOwn(own, name);
    if (parts.some(forbids)) return `${subject}.${name} is required, and additionalProperties forbids it`;
    const inside = contradictionIn(getOwn(properties, name) ?? true, reader, `${subject}.${name}`, depth + 1);
    if (inside !== undefined) return inside;
  }
  return undefined;
}

/** What a schema refers to, if it does nothing else. */
function targetOf(schema: Schema, { schemas }: SchemaReader): Schema {
  const isBare = typeof schema === "object" && Object.keys(schema).length === 1;
  return (isBare && schema.$ref !== undefined ? schemas[refName(schema.$ref)] : undefined) ?? schema;
}

function withoutNotes(schema: Schema): Schema {
  if (typeof schema === "boolean") return schema;
  return mapSubschemas(
    filterKeys(schema, (keyword) => !/^(title|description|examples?|default|x-.*)$/.test(keyword)),
    withoutNotes,
  );
}

/** The schemas that a value must satisfy all at once. */
function partsOf(schema: Schema | undefined, reader: SchemaReader, seen: Set<Schema>): SchemaObject[] {
  if (typeof schema !== "object" || seen.has(schema)) return [];
  seen.add(schema);
  const target = schema.$ref === undefined ? undefined : reader.schemas[refName(schema.$ref)];
  return [schema, ...[target, ...(schema.allOf ?? [])].flatMap((part) => partsOf(part, reader, seen))];
}
