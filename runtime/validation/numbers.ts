// Ajv knows no bigint: it would refuse one as an integer, and pass it over at every limit.
import { isObject } from "../base/json.js";
import type { SchemaObject } from "../contract/schema.js";
import { type Check, failure } from "./check.js";

const typeTests: Record<string, (value: unknown) => boolean> = {
  integer: (value) => Number.isInteger(value) || typeof value === "bigint",
  number: (value) => Number.isFinite(value) || typeof value === "bigint",
  string: (value) => typeof value === "string",
  boolean: (value) => typeof value === "boolean",
  null: (value) => value === null,
  array: Array.isArray,
  object: isObject,
};

export function typeCheck(type: string | string[]): Check {
  const tests = [type].flat().flatMap((each) => typeTests[each] ?? []);
  return (value, place) =>
    tests.some((test) => test(value)) ? undefined : failure(place, "type", `must be ${String(type)}`, { type });
}

const comparisons = { maximum: "<=", minimum: ">=", exclusiveMaximum: "<", exclusiveMinimum: ">" };

const formatTests = new Map<unknown, (value: bigint) => boolean>([
  ["int32", (value) => BigInt.asIntN(32, value) === value],
  // JavaScript prints both ends of the range as these digits, so a contract's example of one comes out that way.
  ["int64", (value) => BigInt.asIntN(64, value) === value || (value < 0n ? -value : value) === 9223372036854776000n],
]);

/** Holds a bigint to a schema's limits and format. Undefined for a schema that has neither. */
export function bigintRangeCheck(schema: SchemaObject): Check | undefined {
  const fitsFormat = formatTests.get(schema.format);
  const limits = Object.entries(comparisons).flatMap(([keyword, comparison]) => {
    const limit = schema[keyword];
    return typeof limit === "number" ? [{ keyword, comparison, limit }] : [];
  });
  if (!fitsFormat && limits.length === 0) return undefined;
  return (value, place) => {
    if (typeof value !== "bigint") return undefined;
    const broken = limits.find(({ comparison, limit }) => !isWithin(Number(value), comparison, limit));
    if (broken) return failure(place, broken.keyword, `must be ${broken.comparison} ${broken.limit}`);
    return fitsFormat?.(value) === false
      ? failure(place, "format", `must match format "${String(schema.format)}"`)
      : undefined;
  };
}

/** The Contract holds a limit beyond 2^53 rounded, so a value that rounds to the same may be on either side, and passes. */
function isWithin(rounded: number, comparison: string, limit: number): boolean {
  if (rounded === limit) return comparison.endsWith("=") || !Number.isSafeInteger(limit);
  return comparison.startsWith("<") === rounded < limit;
}
