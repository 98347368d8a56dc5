import { isNumeric, toJson } from "../../../../runtime/base/exact-json.js";
import { getOwn, isObject } from "../../../../runtime/base/json.js";

export function textOf(value: unknown): string {
  return typeof value === "string" ? value : value === undefined ? "" : toJson(value);
}

const namingKeys = /^([gs]?id|uuid|name|login|username|slug|key|number|email|title|code|value)$/i;

/**
 * Whether a field is, or has, what a query names. A list has each of its items, a nested record is named by its id or
 * name, and a map by `key` or `key=value`.
 */
export function holds(value: unknown, wanted: string): boolean {
  if (Array.isArray(value)) return value.some((item) => holds(item, wanted));
  if (!isObject(value)) return value !== undefined && textOf(value) === wanted;
  const [key = "", member] = wanted.split(/=(.*)/s);
  const isInMap = member === undefined ? Object.hasOwn(value, key) : holds(getOwn(value, key), member);
  return isInMap || Object.entries(value).some(([name, each]) => namingKeys.test(name) && textOf(each) === wanted);
}

const isoDate = /^\d{4}-\d\d-\d\d/;

/** Numbers and times by their size, and anything else as text. What is absent comes first. */
export function compare(a: unknown, b: unknown): number {
  if (a === undefined || a === null || b === undefined || b === null)
    return Number(a !== undefined && a !== null) - Number(b !== undefined && b !== null);
  const [x, y] = isNumeric(a) && isNumeric(b) ? [a, b] : comparable(textOf(a), textOf(b));
  return x < y ? -1 : x > y ? 1 : 0;
}

function comparable(a: string, b: string): [number, number] | [string, string] {
  const timeOf = (text: string): number =>
    isoDate.test(text) || text.endsWith(" GMT") ? Date.parse(text) / 1000 : NaN;
  const [x = NaN, y = NaN] = [a, b].map((text) => (/^-?\d{1,15}(\.\d+)?$/.test(text) ? Number(text) : timeOf(text)));
  return Number.isNaN(x) || Number.isNaN(y) ? [a.toLowerCase(), b.toLowerCase()] : [x, y];
}
