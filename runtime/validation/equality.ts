// Ajv compares objects by calling their `valueOf` and `toString`, and throws when a value has fields of those names.
import { toJson } from "../base/exact-json.js";
import { isObject } from "../base/json.js";
import { type Check, failure } from "./check.js";

/** The Contract holds an integer beyond 2^53 rounded, so a bigint is rounded to compare. */
export function listedCheck(keyword: "const" | "enum", values: unknown[]): Check {
  const allowed = new Set(values.map((value) => canonicalText(value, Number)));
  const params = keyword === "const" ? { allowedValue: values[0] } : { allowedValues: values };
  return (value, place) =>
    allowed.has(canonicalText(value, Number)) ? undefined : failure(place, keyword, "is not an allowed value", params);
}

/** It takes one pass, where Ajv compares each pair. */
export const uniqueItemsCheck: Check = (value, place) => {
  if (!Array.isArray(value) || value.length < 2) return undefined;
  const scalars = new Map<unknown, number>();
  const others = new Map<unknown, number>();
  for (const [index, item] of value.entries()) {
    const isScalar = typeof item !== "object" && typeof item !== "bigint";
    const seen = isScalar ? scalars : others;
    const key: unknown = isScalar ? item : canonicalText(item);
    const first = seen.get(key);
    if (first !== undefined)
      return failure(
        place,
        "uniqueItems",
        `must NOT have duplicate items (items ## ${first} and ${index} are identical)`,
      );
    seen.set(key, index);
  }
  return undefined;
};

/** JSON with the keys in order, so that equal values give the same text. */
export function canonicalText(value: unknown, readBigint: (value: bigint) => unknown = BigInt): string {
  const canonical = (member: unknown): unknown => {
    if (typeof member === "bigint") return readBigint(member);
    return isObject(member) ? Object.fromEntries(Object.entries(member).sort(([a], [b]) => (a < b ? -1 : 1))) : member;
  };
  return toJson(value, undefined, canonical);
}
