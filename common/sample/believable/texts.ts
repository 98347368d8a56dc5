import { getOwn } from "../../../runtime/base/json.js";
import type { SchemaObject } from "../../../runtime/contract/schema.js";
import type { SeededRandom } from "../seeded-random.js";
import { type Place, ruleFor } from "./place.js";
import * as make from "./text-makers.js";
import { alphabets, characters, type Maker, slugOf, text } from "./text-makers.js";
import { byExample, byFormat, byName, byNameAlone } from "./text-rules.js";

const initials = characters(alphabets.lowerCase, 3);
/** For a schema with little room, which would otherwise get an address that may be someone's. */
const shorter = new Map<Maker, Maker>([
  [make.email, text`${initials}@${make.domain}`],
  [make.url, text`https://${make.domain}`],
  [make.imageUrl, text`https://${make.domain}`],
  [make.hostname, make.domain],
  [make.phone, make.localPhone],
]);

/** Texts for a field of this name and format, the best first. Any of them may break the schema. */
export function* believableTexts(
  schema: SchemaObject,
  place: Place,
  random: SeededRandom,
  example: unknown,
): Generator<string> {
  const maker = makerFor(schema, place, typeof example === "string" && example !== "string" ? example : "");
  const made = maker(random, place);
  const { maxLength = Infinity } = schema as Record<string, number | undefined>;
  const whole = made.length > maxLength ? made.slice(0, maxLength + 1).replace(/ \S*$/, "") : made;
  yield whole;
  const short = shorter.get(maker);
  if (short) yield short(random, place);
  // A pattern most often asks for an identifier's spelling.
  else yield* [slugOf(whole), slugOf(whole).replaceAll("-", "")].flatMap((each) => [each, each.toUpperCase()]);
}

function makerFor({ format = "" }: SchemaObject, place: Place, example: string): Maker {
  const named = ruleFor(byName, place);
  const formed = getOwn(byFormat, format) ?? byExample.find(([looks]) => looks.test(example))?.[1];
  if (formed === make.url && named === make.imageUrl) return named;
  return formed ?? named ?? (example === "" ? (ruleFor(byNameAlone, place) ?? make.slug) : inFormOf(example));
}

/** `ord_7Kq2` gives `ord_3Xb9`: the runs that hold a digit change, and the words stay. */
function inFormOf(example: string): Maker {
  // Other digits in an address could make it someone's.
  if (/(\d+\.){3}\d|::|:\/\/|@/.test(example)) return () => example;
  const { digits, lowerCase, upperCase } = alphabets;
  return (random) =>
    example.replace(/[a-z\d]+/gi, (run) => {
      // A version or a unit, as in `v1` and `utf8`, is a word too.
      if (!/\d/.test(run) || /^([a-z]+\d{1,3}|v\d+[a-z]+\d)$/i.test(run)) return run;
      const kinds = [digits, /^[\da-f]+$/.test(run) ? "abcdef" : lowerCase, upperCase];
      return run.replace(/./g, (old, at: number) => {
        const alphabet = kinds.find((each) => each.includes(old)) ?? old;
        return characters(at === 0 && old !== "0" ? alphabet.replace("0", "") : alphabet, 1)(random);
      });
    });
}
