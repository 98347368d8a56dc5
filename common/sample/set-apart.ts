import { getOwn, isObject } from "../../runtime/base/json.js";
import type { Schema, SchemaObject } from "../../runtime/contract/schema.js";
import type { SchemaReader } from "./schema-reader.js";

const maxDepth = 4;
const oddValues = [null, false, "?", 0.5];

/**
 * A value that fits one branch of a `oneOf`, changed until the other refuses it. It is the last resort for branches that
 * overlap, such as open objects with no required field. Undefined when no such change is found.
 */
export function setApart(
  value: unknown,
  [own, other]: [Schema, Schema],
  reader: SchemaReader,
  make: (schema: Schema) => unknown,
  depth = 0,
): unknown {
  const isApart = (each: unknown): boolean => reader.accepts(own, each) && !reader.accepts(other, each);
  const found = [value, ...(depth > 0 ? oddValues : [])].find(isApart);
  if (found !== undefined || depth === maxDepth) return found;
  const inside = (pick: (flat: SchemaObject) => Schema | undefined): unknown => {
    const [mine = true, theirs = true] = [own, other].map((schema) => pick(reader.flat(schema)));
    if (JSON.stringify(mine) === JSON.stringify(theirs)) return undefined;
    return setApart(make(mine), [mine, theirs], reader, make, depth + 1);
  };
  if (Array.isArray(value)) {
    const item = inside(({ items }) => items);
    return item !== undefined && isApart([item]) ? [item] : undefined;
  }
  if (!isObject(value)) return undefined;
  for (const name of [...Object.keys(reader.flat(other).properties ?? {}), "key1"]) {
    const field = inside(
      ({ properties = {}, additionalProperties }) => getOwn(properties, name) ?? additionalProperties,
    );
    if (field !== undefined && isApart({ ...value, [name]: field })) return { ...value, [name]: field };
  }
  return undefined;
}
