import { preview } from "../base/json.js";
import type { Parameter } from "../contract/contract.js";
import { styleOf } from "../contract/parameter-style.js";
import { percentDecode } from "../contract/path-template.js";
import { allFieldsOf, flatten, flattenAs, type NamedSchemas, typesOf } from "../contract/schema.js";
import { coerce, coerceObject, parseJsonOrKeep } from "./coerce.js";
import { HttpError } from "./http-error.js";
import { formDecode, type RawQuery } from "./raw-query.js";

/** Turns the raw values of one location into a parameter's typed value, or undefined when it is absent. */
export type ParameterReader = (raw: RawQuery) => unknown;

const delimiters: Record<string, RegExp> = {
  spaceDelimited: /%20|[+ ]/,
  pipeDelimited: /%7C|\|/i,
  tabDelimited: /%09/,
};

export function parameterReader(parameter: Parameter, schemas: NamedSchemas): ParameterReader {
  const { name, schema } = parameter;
  const { style, explode } = styleOf(parameter);
  const types = typesOf(schema, schemas);
  const fields = allFieldsOf(schema, schemas);
  const itemTypes = typesOf(flattenAs("array", schema, schemas).items, schemas);
  const decode = decoderFor(parameter);
  const toObject = (pairs: [string, string][]): unknown =>
    coerceObject(
      pairs.map(([key, value]) => [key, decode(value)]),
      schema,
      schemas,
    );

  if (types.includes("object") && (style === "deepObject" || (style === "form" && explode))) {
    const fieldOf = (key: string): string | undefined => {
      if (style === "form") return fields.has(key) ? key : undefined;
      return key.startsWith(`${name}[`) && key.endsWith("]") ? key.slice(name.length + 1).replace("]", "") : undefined;
    };
    return (raw) => {
      const pairs = [...raw].flatMap(([key, values]) => {
        const field = fieldOf(key);
        return field === undefined ? [] : values.map((value): [string, string] => [field, value]);
      });
      return pairs.length > 0 ? toObject(pairs) : undefined;
    };
  }

  return (raw) => {
    const values = raw.get(name);
    if (values?.[0] === undefined) return undefined;
    if (parameter.allowEmptyValue && values[0] === "" && !types.includes("string"))
      return types.includes("boolean") || undefined;
    if (style !== "json" && types.includes("array")) {
      return values.flatMap((value) => split(value, parameter)).map((item) => coerce(decode(item), itemTypes));
    }
    if (values.length > 1) throw new HttpError(400, `${parameter.in}.${name} must be given once`);
    if (style === "pointer") return (flatten(schema, schemas).format === "json-pointer" ? "/" : "") + decode(values[0]);
    if (style === "json") return parseJsonOrKeep(decode(values[0]));
    if (types.includes("object")) {
      return toObject(pairUp(split(values[0], parameter), explode).map(([key, value]) => [decode(key), value]));
    }
    return coerce(decode(withoutPrefix(values[0], parameter)), types);
  };
}

function decoderFor(parameter: Parameter): (raw: string) => string {
  if (parameter.in === "header") return (raw) => raw.trim();
  const decode = parameter.in === "query" ? formDecode : percentDecode;
  return (raw) => {
    const text = decode(raw);
    if (text !== undefined) return text;
    throw new HttpError(400, `${parameter.in}.${parameter.name} is not valid percent-encoded UTF-8: ${preview(raw)}`);
  };
}

function withoutPrefix(raw: string, { name, style }: Parameter): string {
  if (style !== "label" && style !== "matrix") return raw;
  const prefixes = style === "label" ? ["."] : [`;${name}=`, `;${name}`, ";"];
  return raw.slice(prefixes.find((prefix) => raw.startsWith(prefix))?.length ?? 0);
}

/** Splits before decoding, so that an encoded delimiter stays inside its item. */
function split(raw: string, parameter: Parameter): string[] {
  const { style, explode } = styleOf(parameter);
  if (explode && (parameter.in === "query" || parameter.in === "cookie")) return [raw];
  if (explode && style === "matrix") {
    const own = `${parameter.name}=`;
    return raw
      .split(";")
      .slice(1)
      .map((item) => (item.startsWith(own) ? item.slice(own.length) : item));
  }
  const list = withoutPrefix(raw, parameter);
  return list === "" ? [] : list.split(explode && style === "label" ? "." : (delimiters[style] ?? ","));
}

/** From `a=1`, `b=2` when exploded, else from `a`, `1`, `b`, `2`. */
function pairUp(items: string[], exploded: boolean): [string, string][] {
  if (!exploded) return items.flatMap((key, index) => (index % 2 ? [] : [[key, items[index + 1] ?? ""] as const]));
  return items.map((item) => {
    const [key = "", ...value] = item.split("=");
    return [key, value.join("=")];
  });
}
