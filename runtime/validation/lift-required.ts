import { mapValues } from "../base/json.js";
import { flatten, type NamedSchemas, refName, type Schema, type SchemaObject } from "../contract/schema.js";

/** A request need not have a field with the first, nor a response one with the second. */
export type Mark = "readOnly" | "writeOnly";

/** Holds a `$ref` that was replaced by a changed copy of its target. */
export const copiedRef = "x-livespec-copied-ref";
/** Holds the branches of a changed `oneOf` as they were written. The changed ones may overlap where these did not. */
export const writtenOneOf = "x-livespec-written-one-of";

/** With `$ref` and `dependentSchemas`, these hold the schemas that make demands of the same value. */
const lists = ["allOf", "anyOf", "oneOf"] as const;
const outcomes = ["then", "else"] as const;
const relevant = ["required", "properties", "dependentSchemas", ...lists, ...outcomes];

/**
 * Takes a schema's marked fields out of each `required` that applies to the same value. A part that marks a field itself
 * is left to its own turn. Returns the very schema if nothing changes. The validator and the types both follow this.
 */
export function liftRequired(schema: SchemaObject, mark: Mark, schemas: NamedSchemas): SchemaObject {
  const lift = (whole: SchemaObject, names: string[], open: Schema[]): SchemaObject => {
    if (names.length === 0) return whole;
    const liftPart = (part: Schema): Schema => {
      if (typeof part === "boolean" || open.includes(part)) return part;
      const own = markedFields(part, mark, schemas);
      return lift(
        part,
        names.filter((name) => !own.has(name)),
        [...open, part],
      );
    };
    const changes: SchemaObject = {};
    const set = (keyword: string, lifted: object): void => {
      const written = Object.values(whole[keyword] as object);
      if (Object.values(lifted).some((part, index) => part !== written[index])) changes[keyword] = lifted;
    };

    if (whole.required?.some((name) => names.includes(name)))
      changes.required = whole.required.filter((name) => !names.includes(name));
    for (const keyword of lists) if (whole[keyword]) set(keyword, whole[keyword].map(liftPart));
    if (changes.oneOf) changes[writtenOneOf] = whole[writtenOneOf] ?? whole.oneOf;
    if (whole.dependentSchemas) set("dependentSchemas", mapValues(whole.dependentSchemas as NamedSchemas, liftPart));
    for (const keyword of outcomes) {
      const lifted = liftPart((whole[keyword] as Schema | undefined) ?? true);
      if (typeof lifted === "object" && lifted !== whole[keyword]) changes[keyword] = lifted;
    }

    const { $ref, ...rest } = whole;
    const target = ($ref === undefined ? undefined : schemas[refName($ref)]) ?? true;
    const copy = liftPart(target);
    if (copy !== target)
      return { ...rest, ...changes, allOf: [copy, ...(changes.allOf ?? whole.allOf ?? [])], [copiedRef]: $ref };
    return Object.keys(changes).length === 0 ? whole : { ...whole, ...changes };
  };
  if (!relevant.some((keyword) => keyword in schema)) return schema;
  return lift(schema, [...markedFields(schema, mark, schemas)], [schema]);
}

/** The fields that have the mark, in the schema itself or in every branch of it. */
export function markedFields(schema: Schema, mark: Mark, schemas: NamedSchemas): Set<string> {
  const { properties = {}, oneOf, anyOf } = flatten(schema, schemas);
  const own = Object.keys(properties).filter((name) => flatten(properties[name], schemas)[mark] === true);
  let shared: string[] | undefined;
  for (const branch of oneOf ?? anyOf ?? []) {
    if (shared?.length === 0) break;
    if (typeof branch === "object" && branch.type === "null") continue;
    const marked = markedFields(branch, mark, schemas);
    shared = (shared ?? [...marked]).filter((name) => marked.has(name));
  }
  return new Set([...own, ...(shared ?? [])]);
}
