import { getOwn, isObject } from "../../runtime/base/json.js";
import { flatten, type NamedSchemas, type Schema } from "../../runtime/contract/schema.js";

// An envelope is the keys that lead from a body to the record, or the array of records, inside it.

/** `body` with the content in its place, and the rest of it kept. */
export function wrap(content: unknown, [key, ...rest]: readonly string[], body?: unknown): unknown {
  if (key === undefined) return content;
  const holder = isObject(body) ? body : {};
  return { ...holder, [key]: wrap(content, rest, getOwn(holder, key)) };
}

export function schemaInside(
  body: Schema | undefined,
  keys: readonly string[],
  schemas: NamedSchemas,
): Schema | undefined {
  return keys.reduce((holder, key) => flatten(holder, schemas).properties?.[key], body);
}
