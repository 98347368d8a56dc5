import { toJson } from "../../../runtime/base/exact-json.js";
import { getOwn, isObject, type JsonObject } from "../../../runtime/base/json.js";

/** The fields in which two records differ. Arrays compare as sets do, since a directory keeps values in no order. */
export function differingFields(left: JsonObject, right: JsonObject): string[] {
  const names = new Set([...Object.keys(left), ...Object.keys(right)]);
  return [...names].filter((name) => canonical(getOwn(left, name)) !== canonical(getOwn(right, name)));
}

function canonical(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(canonical).sort().join()}]`;
  if (!isObject(value)) return value === undefined ? "" : toJson(value);
  const members = Object.entries(value).map(([name, member]) => `${toJson(name)}:${canonical(member)}`);
  return `{${members.sort().join()}}`;
}
