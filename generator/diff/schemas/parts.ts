import { filterKeys, getOwn } from "../../../runtime/base/json.js";
import { memoizeByObject } from "../../../runtime/base/memoize.js";
import {
  mapSubschemas,
  type NamedSchemas,
  refName,
  type Schema,
  type SchemaObject,
  subschemaKeywords,
} from "../../../runtime/contract/schema.js";

/** The keywords that mean something to a client. The rest only document. */
export const meaningfulKeywords: ReadonlySet<string> = new Set([
  ...subschemaKeywords.keys(),
  ...["$ref", "type", "enum", "const", "format", "pattern", "multipleOf", "uniqueItems", "required"],
  ...["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "dependentRequired"],
  ...["Length", "Items", "Properties", "Contains"].flatMap((what) => [`min${what}`, `max${what}`]),
  ...["contentMediaType", "contentEncoding", "readOnly", "writeOnly", "default", "x-extensible-enum"],
]);
const composing = /^(\$ref|allOf|anyOf|oneOf|not|if|then|else|dependentSchemas|dependentRequired)$/;

/** The part that `false` is. */
export const nothing: SchemaObject = { not: {} };

/** The schema that a part was cut from. */
export const sources = new WeakMap<SchemaObject, SchemaObject>();
/** For a condition that stands for `dependentRequired` or `dependentSchemas`: the field that it depends on. */
export const triggers = new WeakMap<SchemaObject, string>();

/**
 * Cuts a schema into parts that must all hold, with `$ref` and `allOf` followed. Each is one union, one `if`, one `not`,
 * or plain keywords. However a schema is spread over components, its parts say the same.
 */
export const partsIn = memoizeByObject((schemas: NamedSchemas) => {
  const partsOf = (schema: Schema | undefined): SchemaObject[] =>
    typeof schema === "object" ? cut(schema) : schema === false ? [nothing] : [];
  const cut = memoizeByObject((schema: SchemaObject): SchemaObject[] => {
    const { $ref, allOf = [], anyOf, oneOf, not } = schema;
    if (not === true || (typeof not === "object" && not !== null && Object.keys(not).length === 0)) return [nothing];
    const plain = filterKeys(schema, (keyword) => meaningfulKeywords.has(keyword) && !composing.test(keyword));
    const own: SchemaObject[] = [
      ...(Object.keys(plain).length > 0 ? [plain] : []),
      ...(oneOf ? [{ oneOf }] : []),
      ...(anyOf ? [{ anyOf }] : []),
      ...(not === undefined || not === false ? [] : [{ not }]),
      ...conditionsOf(schema),
    ];
    for (const part of own) sources.set(part, schema);
    const target = $ref === undefined ? undefined : getOwn(schemas, refName($ref));
    return [...new Set([...own, ...[target, ...allOf].flatMap(partsOf)])];
  });
  return partsOf;
});

function conditionsOf(schema: SchemaObject): SchemaObject[] {
  const dependents = [
    ...Object.entries((schema.dependentRequired ?? {}) as Record<string, string[]>).map(
      ([name, required]) => [name, { required }] as const,
    ),
    ...Object.entries((schema.dependentSchemas ?? {}) as NamedSchemas),
  ].map(([name, then]) => {
    const condition = { if: { type: "object", required: [name] }, then };
    triggers.set(condition, name);
    return condition;
  });
  const stated = filterKeys(schema, (keyword) => /^(if|then|else)$/.test(keyword));
  return "if" in stated && Object.keys(stated).length > 1 ? [stated, ...dependents] : dependents;
}

const copiesIn = memoizeByObject((schemas: NamedSchemas) => {
  const copy = (schema: Schema, depth: number): Schema => {
    if (typeof schema === "boolean") return schema;
    const { $ref, ...own } = mapSubschemas(schema, (each) => copy(each, depth));
    if ($ref === undefined || depth === 0) return own;
    return { ...own, allOf: [copy(getOwn(schemas, refName($ref)) ?? true, depth - 1), ...(own.allOf ?? [])] };
  };
  return memoizeByObject((schema: SchemaObject) => copy(schema, 2));
});

/**
 * A copy with no references, to use beside the schemas of the other version. Past two of them it allows anything. It is
 * the same object each time, or a recursive schema would give new shapes for ever.
 */
export function writtenOut(schema: Schema, schemas: NamedSchemas): Schema {
  return typeof schema === "boolean" ? schema : copiesIn(schemas)(schema);
}
