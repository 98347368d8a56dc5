import type { SchemaObject } from "../../../runtime/contract/schema.js";
import type { SeededRandom } from "../seeded-random.js";
import { momentAt, momentNames } from "./moments.js";
import { type Place, type Rule, ruleFor } from "./place.js";

type Range = readonly [low: number, high: number, decimals?: number];
/** `money` is in cents where the field is an integer. */
type Kind = Range | "money" | "seconds" | "milliseconds";

const ids: Range = [1000, 99_999];
const kinds: Rule<Kind>[] = [
  [/\bid$/, ids],
  [/\b(at|date|timestamp|epoch|created|updated) (ms|milli|millisecond)$/, "milliseconds"],
  [/\b(timeout|ttl|duration|interval|delay|elapsed|(response|wait|processing|cpu) time|expire in)$/, [5, 300]],
  [momentNames, "seconds"],
  [/\b(epoch|unix)$/, "seconds"],
  [/\b(lat|latitude)$/, [-60, 70, 5]],
  [/\b(lng|lon|longitude)$/, [-180, 180, 5]],
  [/\bport( number)?$/, [1024, 9999]],
  [/\b(pet|cat|dog|animal)\.age$/, [1, 15]],
  [/\bage$/, [18, 80]],
  [/\bexp\w* year$/, [2032, 2036]],
  [/\byear$/, [1990, 2025]],
  [/\bmonth$/, [1, 12]],
  [/\bday$/, [1, 28]],
  [/\bhour$/, [0, 23]],
  [/\b(minute|second)$/, [1, 59]],
  [/\b(rating|star|priority|level|rank)$/, [1, 5, 1]],
  [/\b(percent|percentage|progress|score)$|\bpercent off$/, [0, 100, 1]],
  [/\b(ratio|rate|probability|confidence)$/, [0, 1, 2]],
  [/\b(price|amount|cost|balance|fee|subtotal|tax|cent)$|\bamount [^.]+$|\b(order|invoice|cart)\.total$/, "money"],
  [/\b(quantity|qty|replica|version|revision|generation|attempt|retry)$/, [1, 10]],
  [/\b(limit|page size|per page)$/, [10, 50]],
  [/(^|\.)page( number)?$/, [1, 1]],
  [/\b(offset|skip|exit code)$/, [0, 0]],
  [/\b(width|height)$/, [100, 1200]],
  [/\b(size|byte|length)$/, [1024, 500_000]],
  [/\btemperature$/, [0, 35, 1]],
  [/\b(error|problem)\.(status|code|status code)$/, [400, 400]],
  [/\b(status code|http status)$/, [200, 200]],
];
const otherwise: Range = [1, 100, 2];

/**
 * A number for a field of this name, within the schema's bounds. Undefined when the two do not meet.
 * With `isMinimal`, only for ids and times, where zero would be nonsense.
 */
export function believableNumber(
  schema: SchemaObject,
  isInteger: boolean,
  place: Place,
  random: SeededRandom,
  { example, isMinimal }: { example?: unknown; isMinimal: boolean },
): number | undefined {
  const kind = /^(unix|epoch|timestamp)/.test(schema.format ?? "") ? "seconds" : ruleFor(kinds, place);
  if (isMinimal && kind !== ids && kind !== "seconds" && kind !== "milliseconds") return undefined;
  const near = typeof example === "number" ? example : undefined;
  if (kind === "seconds" || kind === "milliseconds") {
    const moment = momentAt(place, random) * (kind === "milliseconds" || (near ?? 0) > 1e11 ? 1000 : 1);
    return within([moment, moment], schema, random);
  }
  if (kind === "money") return within(isInteger ? [500, 50_000] : [5, 500, 2], schema, random);
  const [low, high, decimals] = kind ?? (near === undefined ? otherwise : around(near));
  return within([low, high, isInteger ? 0 : decimals], schema, random);
}

function around(example: number): Range {
  const spread = Math.abs(example) / 2;
  return [example - spread, example + spread, Number.isInteger(example) ? 0 : 2];
}

function within([low, high, decimals = 0]: Range, schema: SchemaObject, random: SeededRandom): number | undefined {
  const { minimum = low, maximum = high, multipleOf } = schema as Record<string, number | undefined>;
  const step = multipleOf ?? 10 ** -decimals;
  const first = Math.ceil(Math.max(low, minimum) / step);
  const last = Math.floor(Math.min(high, maximum) / step);
  return first > last ? undefined : Number(((first + random.below(last - first + 1)) * step).toPrecision(15));
}
