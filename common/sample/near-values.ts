import { isNumeric, parseExactNumber, toJson } from "../../runtime/base/exact-json.js";
import type { Schema } from "../../runtime/contract/schema.js";
import { sample } from "./sample.js";
import type { SchemaReader } from "./schema-reader.js";

/** A server may connect to it, so its host must stay as it is. */
export function isAddress(value: unknown): boolean {
  return typeof value === "string" && /:\/\/|^(localhost|[\d.]{7,15})$/.test(value);
}

/** Text of a length in code points. It keeps as much of `text` as fits, and is padded in a way that the schema takes. */
export function resized(
  text: string,
  length: number,
  end: string,
  accepts: (text: string) => boolean,
  [least, most]: [number, number],
): string {
  const ways = [text.at(-1) ?? "x", "x", "0", "X"].flatMap((filler) =>
    [false, true].map((isInFront) => (size: number): string => {
      const tail = size > 0 ? Array.from(end).slice(-size) : [];
      const kept = Array.from(text).slice(0, size - tail.length);
      const padding = (/\w/.test(filler) ? filler : "x").repeat(size - tail.length - kept.length);
      return (isInFront ? [padding, ...kept, ...tail] : [...kept, padding, ...tail]).join("");
    }),
  );
  const nearestAllowed = Math.max(least, Math.min(most, length));
  return (ways.find((way) => accepts(way(nearestAllowed))) ?? ways[0])?.(length) ?? text;
}

/** Exact for integers of any size, and free of binary noise for decimals. */
export function plus(value: number | bigint, amount: number): number | bigint {
  return Number.isInteger(Number(value)) && Number.isInteger(amount)
    ? parseExactNumber(String(BigInt(value) + BigInt(amount)))
    : Number((Number(value) + amount).toPrecision(15));
}

/** Items differ as far as their schema allows, since a server may keep a list as a set. */
export function listOf(size: number, present: unknown, schema: Schema, reader: SchemaReader): unknown[] {
  const { items = true } = reader.flat(schema);
  const { enum: choices = [], format = "" } = reader.flat(items);
  const given: unknown[] = Array.isArray(present) ? present : [];
  const first = given[0] ?? sample(items, reader, "examples", "0");
  const found = new Map([...given, first, ...choices].map((each) => [toJson(each), each]));
  for (let index = 1; found.size < size && index <= 2 * size; index++) {
    const near = isAddress(first)
      ? [`${String(first)}/${index}`]
      : typeof first === "string"
        ? [`${first}${index}`, `${index}${first}`]
        : isNumeric(first)
          ? [plus(first, index)]
          : [];
    // A random address could be somebody's, and the server might call it.
    const mayBeRandom = typeof first !== "object" && !isAddress(first) && !/ur[il]|iri|host|email|ip/.test(format);
    const next =
      near.find((each) => reader.accepts(items, each)) ??
      (mayBeRandom ? sample(items, reader, "random", String(index)) : first);
    found.set(toJson(next), next);
  }
  const distinct = [...found.values()];
  return Array.from({ length: size }, (_, index) => distinct[index] ?? first);
}
