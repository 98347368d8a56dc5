import { getOwn, isObject, type JsonObject, pointerTo, setOwn } from "../../../runtime/base/json.js";

/** The keys that lead from a Thing to one of its parts. */
export type Pointer = readonly string[];

export function formatPointer(pointer: Pointer): string {
  return pointerTo(pointer) || "/";
}

/** A copy with the value set, or removed if it is undefined. Objects on the way are created (D5). */
export function withValueAt(root: unknown, [key, ...rest]: Pointer, value: unknown): unknown {
  if (key === undefined) return value;
  const copy: JsonObject = isObject(root) ? { ...root } : {};
  const child = withValueAt(getOwn(copy, key), rest, value);
  if (child === undefined) Reflect.deleteProperty(copy, key);
  else setOwn(copy, key, child);
  return copy;
}

/** Objects are merged, and `over` wins anywhere else. */
export function deepMerge(under: JsonObject, over: JsonObject): JsonObject {
  const merged = { ...under };
  for (const [key, value] of Object.entries(over)) {
    const below = getOwn(under, key);
    setOwn(merged, key, isObject(below) && isObject(value) ? deepMerge(below, value) : value);
  }
  return merged;
}
