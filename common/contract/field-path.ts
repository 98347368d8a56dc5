import { getOwn, isObject, type JsonObject, pointerKeys, pointerTo, unwrap } from "../../runtime/base/json.js";
import type { FieldPath } from "../../runtime/contract/contract.js";
import { wrap } from "./envelope.js";

export function keysOf(path: FieldPath): string[] {
  return path.startsWith("/") ? pointerKeys(path) : [path];
}

export function fieldPathOf(keys: readonly string[]): FieldPath {
  const [first = "/"] = keys;
  return keys.length === 1 && !first.startsWith("/") ? first : pointerTo(keys);
}

export function lastKeyOf(path: FieldPath): string {
  return keysOf(path).at(-1) ?? "";
}

export function valueAt(record: Readonly<JsonObject>, path: FieldPath): unknown {
  return path.startsWith("/") ? unwrap(record, pointerKeys(path)) : getOwn(record, path);
}

export function withValueAt(record: Readonly<JsonObject>, path: FieldPath, value: unknown): JsonObject {
  return wrap(value, keysOf(path), record) as JsonObject;
}

/** An object that is left empty goes too. */
export function withoutValueAt(record: Readonly<JsonObject>, path: FieldPath): JsonObject {
  const [key = "", ...below] = keysOf(path);
  const { [key]: member, ...others } = record;
  if (below.length === 0) return others;
  if (!isObject(member)) return record;
  const rest = withoutValueAt(member, fieldPathOf(below));
  return Object.keys(rest).length === 0 ? others : { ...record, [key]: rest };
}
