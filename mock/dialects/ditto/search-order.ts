import { toJson } from "../../../runtime/base/exact-json.js";
import type { JsonObject } from "../../../runtime/base/json.js";
import { jsonTypeOf } from "../../../runtime/contract/schema.js";
import { comparableTime, timeFields } from "./instant.js";
import { order } from "./rql/compile.js";
import { valuesOf } from "./rql/properties.js";
import type { SortKey } from "./search-options.js";

/** A Thing's value for each sort key. */
export type Rank = unknown[];

/** D33 promises nothing across types. This is MongoDB's order, which Ditto's index has. */
const typesInOrder = ["null", "number", "string", "object", "array", "boolean"];

export function rankOf(thing: JsonObject, keys: SortKey[]): Rank {
  return keys.map(({ property }) => {
    const value = valuesOf(thing, property)[0] ?? null;
    return timeFields.includes(property[0] ?? "") ? comparableTime(value) : value;
  });
}

export function compareRanks(left: Rank, right: Rank, keys: SortKey[]): number {
  for (const [index, { direction }] of keys.entries()) {
    const difference = compareValues(left[index] ?? null, right[index] ?? null);
    if (difference !== 0) return difference * direction;
  }
  return 0;
}

function compareValues(left: unknown, right: unknown): number {
  if (jsonTypeOf(left) === jsonTypeOf(right) && typeof left !== "object") return order(left, right);
  const byType = typesInOrder.indexOf(jsonTypeOf(left)) - typesInOrder.indexOf(jsonTypeOf(right));
  return byType || order(toJson(left), toJson(right));
}
