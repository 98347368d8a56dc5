import { generateSync } from "json-schema-faker";
import type { SchemaObject } from "../../runtime/contract/schema.js";
import { compileStoredPattern } from "../../runtime/validation/pattern.js";
import type { SeededRandom } from "./seeded-random.js";

const plainTexts: Record<string, string> = {
  "date-time": "2026-01-01T12:00:00Z",
  date: "2026-01-01",
  time: "12:00:00Z",
  email: "user@example.com",
  uri: "https://example.com/",
  hostname: "example.com",
  ipv4: "192.0.2.1",
  ipv6: "2001:db8::1",
};
/** Formats that the library does not know, or gets wrong. */
const fixedTexts: Record<string, string> = {
  byte: "c3RyaW5n",
  url: "https://example.com/",
  duration: "PT1H",
  "iso-time": "12:00:00Z",
  "iso-date-time": "2026-01-01T12:00:00Z",
  "uri-template": "https://example.com/{id}",
  "json-pointer": "/a",
  regex: "a",
};
/** Other spellings, for a pattern or a length that narrows the format. */
const variantTexts: Record<string, string[]> = {
  "date-time": [".000Z", "+00:00", ".000+00:00", ".000000Z", ".0000000Z"].map((end) => `2026-01-01T12:00:00${end}`),
};
const maxTextLength = 10_000;

export function sampleText(schema: SchemaObject, random: SeededRandom, isRandom: boolean): string {
  const {
    format = "",
    pattern,
    minLength = 0,
    maxLength = Infinity,
  } = schema as SchemaObject & { pattern?: string; minLength?: number; maxLength?: number };
  const fits = (text: string): boolean =>
    text.length >= minLength && text.length <= maxLength && (pattern === undefined || matches(text, pattern));
  // The library follows either a pattern or a format, and pads text to a length whatever that does to the format.
  const isNarrowed = pattern !== undefined || minLength > 1;
  const plain = isRandom && !(isNarrowed && format in variantTexts) ? undefined : plainTexts[format];
  const usual = fixedTexts[format] ?? plain;
  const known = usual === undefined ? undefined : [usual, ...(variantTexts[format] ?? [])].find(fits);
  if (known !== undefined) return known;
  if (usual !== undefined && pattern === undefined && !isRandom) return usual;
  const shortest = Math.min(Math.max(minLength, 1), maxLength, maxTextLength);
  if (!isRandom && pattern === undefined && format !== "uuid")
    return "string".padEnd(shortest, "x").slice(0, maxLength);
  const bounds = {
    minLength: shortest,
    ...(maxLength < Infinity && { maxLength: Math.min(maxLength, shortest + 200) }),
  };
  const seed = random.below(2 ** 31);
  if (pattern === undefined) return generate({ ...bounds, format: format || undefined }, seed);
  const readable = withoutUnicodeEscapes(pattern);
  const text = generate({ ...bounds, pattern: readable }, seed);
  if (fits(text)) return text;
  // The library pads and cuts without regard to the pattern, and passes over a lookahead, as in a rule for passwords.
  const unbounded = generate({ pattern: readable }, seed);
  return [...stretched(unbounded, shortest), "Str1ng-x".padEnd(shortest, "x")].find(fits) ?? text;
}

function generate(keywords: object, seed: number): string {
  try {
    return String(generateSync({ type: "string", ...keywords }, { seed }));
  } catch {
    return "string";
  }
}

/** The text, with each of its last characters in turn repeated up to a length. */
function stretched(text: string, length: number): string[] {
  if (text.length >= length) return [text];
  return Array.from({ length: Math.min(text.length, 20) }, (_, index) => {
    const at = text.length - 1 - index;
    return text.slice(0, at) + text.charAt(at).repeat(length - text.length) + text.slice(at);
  });
}

function matches(text: string, pattern: string): boolean {
  return compileStoredPattern(pattern).test(text);
}

/** The library reads `\u002F` as the text `u002F`. */
function withoutUnicodeEscapes(pattern: string): string {
  return pattern.replace(/\\(?:u([0-9A-F]{4})|x([0-9A-F]{2})|.)/gis, (whole, long?: string, short?: string) => {
    const code = long ?? short;
    if (code === undefined) return whole;
    return String.fromCharCode(parseInt(code, 16)).replace(/[\\^$.*+?()[\]{}|/-]/, "\\$&");
  });
}

export function sampleNumber(
  schema: SchemaObject,
  isInteger: boolean,
  random: SeededRandom,
  isRandom: boolean,
): number {
  const {
    minimum = -Infinity,
    maximum = Infinity,
    exclusiveMinimum = -Infinity,
    exclusiveMaximum = Infinity,
    multipleOf,
  } = schema as Record<string, number | undefined>;
  const step = multipleOf ?? 1;
  // Counted in steps, so that any choice is a multiple.
  const low = Math.max(Math.ceil(minimum / step), Math.floor(exclusiveMinimum / step) + 1);
  const high = Math.min(Math.floor(maximum / step), Math.ceil(exclusiveMaximum / step) - 1);
  if (low > high) return (Math.max(minimum, exclusiveMinimum) + Math.min(maximum, exclusiveMaximum)) / 2;
  const nearestZero = Math.min(Math.max(0, low), high);
  const steps = isRandom
    ? Math.max(low, Math.min(nearestZero, high - 1000)) + random.below(Math.min(high - low + 1, 1000))
    : nearestZero;
  const value = Number((steps * step).toPrecision(15));
  return Number.isInteger(step) ? steps * step : isInteger ? Math.round(value) : value;
}
