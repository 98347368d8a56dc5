import { memoizeByText } from "../../../runtime/base/memoize.js";
import type { SchemaObject } from "../../../runtime/contract/schema.js";
import type { SchemaReader } from "../schema-reader.js";
import type { SeededRandom } from "../seeded-random.js";
import { believableNumber } from "./numbers.js";
import { type Place, type Rule, ruleFor } from "./place.js";
import { believableTexts } from "./texts.js";

export interface Wish {
  reader: SchemaReader;
  random: SeededRandom;
  /** One of the contract's own values, whose form to follow. */
  example?: unknown;
  isMinimal: boolean;
}

/** A client that believes these asks for another page for ever, or hides the record. */
const flags: Rule<boolean>[] = [[/\b(has (more|next)( page)?|truncated|deleted)$/, false]];
const limits = "format pattern minLength maxLength minimum maximum exclusiveMinimum exclusiveMaximum multipleOf".split(
  " ",
);
/** Thousands of fields share a few sets of limits, and each object is compiled once. */
const sharedSchema = memoizeByText((json) => JSON.parse(json) as SchemaObject);

/** A scalar that suits its field's name and format. Undefined when the schema allows no such value. */
export function believable(type: string, schema: SchemaObject, place: Place, wish: Wish): unknown {
  if (type === "boolean") return ruleFor(flags, place);
  const { reader, random, example } = wish;
  const candidates =
    type === "string"
      ? believableTexts(schema, place, random, example)
      : [believableNumber(schema, type === "integer", place, random, wish)];
  const limited = sharedSchema(JSON.stringify({ ...schema, type }, ["type", ...limits]));
  for (const value of candidates) if (value !== undefined && reader.accepts(limited, value)) return value;
  return undefined;
}
