import { getOwn, preview } from "../base/json.js";
import type { Parameter } from "../contract/contract.js";
import { styleOf } from "../contract/parameter-style.js";
import { decodeOnce, percentDecode } from "../contract/path-template.js";
import { allFieldsOf, flattenAs, type NamedSchemas } from "../contract/schema.js";
import { factsOf } from "../contract/schema-facts.js";
import type { Direction } from "../validation/check.js";
import { compileStoredPattern } from "../validation/pattern.js";
import { parseJsonOrKeep } from "./coerce.js";
import { gather, type Raw, ValueDecoder } from "./decode-value.js";
import { HttpError } from "./http-error.js";
import { formDecode, type RawQuery } from "./raw-query.js";

/** Turns the raw values of one location into a parameter's typed value, or undefined when it is absent. */
export type ParameterReader = (raw: RawQuery) => unknown;

export interface ReaderContext {
  schemas: NamedSchemas;
  direction: Direction;
  /** Whether a name belongs to something else. A free-form object takes all others. */
  isClaimed?: (name: string) => boolean;
  /** What an error calls the location. */
  subject?: string;
}

const delimiters: Record<string, RegExp> = {
  spaceDelimited: /%20|[+ ]/,
  pipeDelimited: /%7C|\|/i,
  tabDelimited: /%09|\t/,
};
const headerDelimiters: Record<string, string> = { spaceDelimited: " ", pipeDelimited: "|", tabDelimited: "\t" };

/** Which names an object spreads over, besides the parameter's own: each with its name inside the object. */
export function spreadOf(
  parameter: Parameter,
  { schemas, isClaimed }: ReaderContext,
): ((key: string) => string | undefined) | undefined {
  const { name, schema } = parameter;
  const { style, explode } = styleOf(parameter);
  const { types, flat } = factsOf(schema, schemas);
  if (style === "deepObject")
    return (key) =>
      key.startsWith(`${name}[`) && key.endsWith("]") ? key.slice(name.length + 1).replace("]", "") : undefined;
  if (style !== "form" || !explode || !(types.includes("object") || flat.properties)) return undefined;
  const fields = allFieldsOf(schema, schemas);
  const { patternProperties, additionalProperties = fields.size === 0 && !patternProperties } = flattenAs(
    "object",
    schema,
    schemas,
  );
  const patterns = Object.keys(patternProperties ?? {}).map(compileStoredPattern);
  const isFree = (key: string): boolean =>
    isClaimed !== undefined &&
    key !== name &&
    (additionalProperties !== false || patterns.some((each) => each.test(key))) &&
    !isClaimed(key);
  return (key) => {
    const field = key.replace(/\[.*/s, "");
    return fields.has(key) || fields.has(field) || isFree(key) ? key : undefined;
  };
}

export function parameterReader(parameter: Parameter, context: ReaderContext): ParameterReader {
  const { name, schema, required } = parameter;
  const { schemas, direction, subject = parameter.in } = context;
  const { style, explode } = styleOf(parameter);
  const { types, flat } = factsOf(schema, schemas);
  const fields = allFieldsOf(schema, schemas);
  const unescape = unescaperFor(parameter, `${subject}.${name}`);
  const spread = spreadOf(parameter, context);
  const isList = types.includes("array") || (types.length === 0 && flat.items !== undefined);
  const isObject = types.includes("object") || (types.length === 0 && flat.properties !== undefined);
  const isScalar = !(isList || isObject) || types.some((type) => type !== "array" && type !== "object");
  const objectOf = (pairs: [string, string][]): Raw =>
    gather(
      pairs.map(([key, value]) => [key, unescape(value)]),
      (key) => fields.has(key),
    );
  const itemOf = (text: string, [inner, ...deeper]: string[] = parameter.innerStyles ?? []): Raw =>
    inner === undefined ? unescape(text) : splitBy(text, inner, parameter).map((item) => itemOf(item, deeper));

  /** Each way to take the values under its own name, the likeliest first. */
  function readingsOf(values: readonly string[], decoder: ValueDecoder): unknown[] {
    const [first = ""] = values;
    const text = (): string => unescape(withoutPrefix(first, parameter));
    if (style === "json") return [parseJsonOrKeep(text()), text()];
    if (style === "pointer") return [(flat.format === "json-pointer" ? "/" : "") + text()];
    const readings: unknown[] = [];
    if (required && values.length === 1 && (isList || isObject) && !types.includes("string") && text() === "")
      readings.push(decoder.member("", schema, true));
    if (isList)
      readings.push(
        decoder.decode(
          values.flatMap((value) => split(value, parameter)).map((item) => itemOf(item)),
          schema,
        ),
      );
    if (values.length > 1) return readings;
    if (isObject && !spread) {
      const pairs = pairUp(split(first, parameter), explode);
      readings.push(decoder.decode(objectOf(pairs.map(([key, value]) => [unescape(key), value])), schema));
    }
    if (isScalar) readings.push(decoder.decode(text(), schema));
    // Some clients escape the commas too, and one that has a header's text beyond Latin-1 must escape that.
    if (isList && /%2C/i.test(first)) readings.push(decoder.decode(text().split(","), schema));
    if (parameter.in === "header" && first.includes("%")) readings.push(decoder.decode(decodeOnce(text()), schema));
    return readings.length > 0 ? readings : [decoder.decode(text(), schema)];
  }

  return (raw) => {
    const decoder = new ValueDecoder(schemas, direction);
    if (spread) {
      const pairs = [...raw].flatMap(([key, values]) => {
        const field = spread(key);
        return field === undefined ? [] : values.map((value): [string, string] => [field, value]);
      });
      // `a[]=1&a[]=2` is a list.
      if (pairs.length > 0 && pairs.every(([field]) => field === ""))
        return decoder.decode(
          pairs.map(([, value]) => unescape(value)),
          schema,
        );
      if (pairs.length > 0) return decoder.decode(objectOf(pairs), schema);
    }
    const given = raw.get(name);
    if (given?.[0] === undefined) return undefined;
    if (
      parameter.allowEmptyValue &&
      given[0] === "" &&
      !types.includes("string") &&
      !(required && (isList || isObject))
    )
      return types.includes("boolean") || undefined;
    const canRepeat = isList && style !== "json";
    // A browser may hold one cookie for several paths.
    const values = parameter.in === "cookie" && !canRepeat ? given.slice(-1) : given;
    if (values.length > 1 && !canRepeat) throw new HttpError(400, `${subject}.${name} must be given once`);
    return decoder.best(readingsOf(values, decoder), schema);
  };
}

function unescaperFor({ in: location }: Parameter, subject: string): (raw: string) => string {
  if (location === "header") return (raw) => raw.trim();
  if (location === "cookie") return decodeOnce;
  const decode = location === "query" ? formDecode : percentDecode;
  return (raw) => {
    const text = decode(raw);
    if (text !== undefined) return text;
    throw new HttpError(400, `${subject} is not valid percent-encoded UTF-8: ${preview(raw)}`);
  };
}

function splitBy(list: string, style: string, { in: location }: Parameter): string[] {
  return list === ""
    ? []
    : list.split(getOwn<string | RegExp>(location === "header" ? headerDelimiters : delimiters, style) ?? ",");
}

function withoutPrefix(raw: string, { name, style }: Parameter): string {
  if (style !== "label" && style !== "matrix") return raw;
  const prefixes = style === "label" ? ["."] : [`;${name}=`, `;${name}`, ";"];
  return raw.slice(prefixes.find((prefix) => raw.startsWith(prefix))?.length ?? 0);
}

/** Splits before decoding, so that an encoded delimiter stays inside its item. */
function split(raw: string, parameter: Parameter): string[] {
  const { style, explode } = styleOf(parameter);
  if ((explode || style === "deepObject") && (parameter.in === "query" || parameter.in === "cookie")) return [raw];
  if (explode && style === "matrix") {
    const own = `${parameter.name}=`;
    return raw
      .split(";")
      .slice(1)
      .map((item) => (item.startsWith(own) ? item.slice(own.length) : item));
  }
  const list = withoutPrefix(raw, parameter);
  return explode && style === "label" && list !== "" ? list.split(".") : splitBy(list, style, parameter);
}

/** From `a=1`, `b=2` when exploded, else from `a`, `1`, `b`, `2`. */
function pairUp(items: string[], exploded: boolean): [string, string][] {
  if (!exploded) return items.flatMap((key, index) => (index % 2 ? [] : [[key, items[index + 1] ?? ""] as const]));
  return items.map((item) => {
    const [key = "", ...value] = item.split("=");
    return [key, value.join("=")];
  });
}
