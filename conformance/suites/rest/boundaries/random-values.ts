import { isAddress, listOf } from "../../../../common/sample/near-values.js";
import { sample } from "../../../../common/sample/sample.js";
import type { SchemaReader } from "../../../../common/sample/schema-reader.js";
import { typesOf } from "../../../../runtime/contract/schema.js";
import type { Random } from "../../../runner/random.js";
import type { Change } from "./change.js";
import { edgesOf, unicode } from "./edges.js";
import type { Field } from "./fields.js";
import { survivesAsText } from "./probes.js";

/** No dot, `@` or colon, so that no text is an address that a server might call. */
const alphabets = ["abcdefghijklmnopqrstuvwxyz0123456789", "az09 _-'\"%&+=,;?#*()[]{}\\", `az${unicode}éжש`].map(
  (each) => Array.from(each),
);

/** New values for most of the fields. Each comes with the changes that make room for it. */
export function randomChanges(fields: Field[], reader: SchemaReader, random: Random): Change[][] {
  return fields
    .filter(() => random.below(4) > 0)
    .flatMap((field) => {
      const { keys, usual, before, schema, isText } = field;
      const make = randomValue(field, reader, random);
      const value = make(usual);
      if (isText && value !== undefined && !survivesAsText(field, value, reader.accepts(schema, value), reader))
        return [];
      return [[...before, { keys, make: (present: unknown) => make(present ?? usual) }]];
    });
}

function randomValue(field: Field, reader: SchemaReader, random: Random): Change["make"] {
  const { schema, usual, keys, isRequired } = field;
  const pick = <T>(items: T[]): T | undefined => items[random.below(Math.max(items.length, 1))];
  const flat = reader.flat(schema);
  const types = typesOf(schema, reader.schemas);
  if (!isRequired && random.below(8) === 0) return () => undefined;
  // An edge of the whole body would undo too many of the other choices.
  if ((keys.length > 1 && random.below(6) === 0) || flat.enum || types.includes("boolean")) {
    const valid = edgesOf(field, reader).filter(({ make }) => reader.accepts(schema, make(usual)));
    return pick(valid)?.make ?? ((present) => present);
  }
  if (Array.isArray(usual)) {
    const size = Number(flat.minItems ?? 0) + random.below(6);
    return (present) => listOf(size, present, schema, reader);
  }
  if (typeof usual === "number") {
    const reach = 10 ** (1 + random.below(9));
    const low = Number(flat.minimum ?? flat.exclusiveMinimum ?? Math.min(0, Number(flat.maximum ?? reach) - reach));
    const high = Number(flat.maximum ?? flat.exclusiveMaximum ?? low + reach);
    const step = Number(flat.multipleOf ?? (types.includes("integer") ? 1 : 0.25));
    const value = Number(
      (Math.round((low + ((high - low) * random.below(2 ** 30)) / 2 ** 30) / step) * step).toPrecision(15),
    );
    return () => value;
  }
  if (typeof usual !== "string" || isAddress(usual) || (flat.format !== undefined && flat.format !== "uuid"))
    return (present) => present;
  if (flat.pattern !== undefined || flat.format !== undefined) {
    const text = sample(schema, reader, "random", String(random.below(2 ** 30)));
    return (present) => (/[.@:]/.test(String(text)) ? present : text);
  }
  // Outside a body, punctuation may part the items of a list.
  const letters =
    pick(keys[0] === "body" || (keys[0] === "query" && keys.length === 2) ? alphabets : alphabets.slice(0, 1)) ?? [];
  // A server may trim text, so it ends in a letter.
  const end = `${Array.from({ length: random.below(24) }, () => pick(letters)).join("")}z`;
  return (present) =>
    Array.from(`${String(present)}${end}`)
      .slice(0, Number(flat.maxLength ?? Infinity))
      .join("")
      .replace(/ $/, "z");
}
