import { toJson } from "../base/exact-json.js";
import { isObject, type JsonObject } from "../base/json.js";
import type { Parameter } from "../contract/contract.js";
import { styleOf } from "../contract/parameter-style.js";

const delimiters: Record<string, string> = { spaceDelimited: " ", pipeDelimited: "|", tabDelimited: "\t" };

export function textOf(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return typeof value === "string" ? value : toJson(value);
}

/** HTTP carries only Latin-1 in a header, so other text is percent-encoded. */
export function asHeaderText(text: string): string {
  return /[\u0100-\uffff]/.test(text) ? text.toWellFormed().replace(/[%\x80-\u{10ffff}]/gu, encodeURIComponent) : text;
}

/** A parameter in its style: a path or header value, or `name=value` pairs joined by `&` for a query or cookie. */
export function encodeParameter(parameter: Parameter, given: unknown): string {
  const { style, explode } = styleOf(parameter);
  if (style === "pointer") return textOf(given).replace(/^\//, "").split("/").map(encodeURIComponent).join("/");
  const value = style === "json" ? asciiJson(given, parameter) : given instanceof Date ? textOf(given) : given;
  const escape = parameter.in === "header" ? asHeaderText : encodeURIComponent;
  const delimiterOf = (of: string): string => (Object.hasOwn(delimiters, of) ? escape(delimiters[of] ?? "") : ",");
  const fields = isObject(value) ? definedFields(value) : undefined;
  const isLabelList = style === "label" && explode && (fields !== undefined || Array.isArray(value));
  const encode = (item: unknown, [inner, ...deeper]: string[] = parameter.innerStyles ?? []): string => {
    if (inner !== undefined && Array.isArray(item))
      return item.map((each) => encode(each, deeper)).join(delimiterOf(inner));
    return isLabelList ? escape(textOf(item)).replaceAll(".", "%2E") : escape(textOf(item));
  };
  const name = encodeURIComponent(parameter.name);
  const named = parameter.in === "query" || parameter.in === "cookie" || style === "matrix";
  const prefix = style === "label" ? "." : style === "matrix" ? ";" : "";
  const label = named ? `${name}=` : "";
  const list = Array.isArray(value) ? (value as unknown[]) : [value];

  if ((fields ?? list).length === 0 && (explode || style === "deepObject"))
    // It would leave no trace, and a required one must.
    return parameter.required ? prefix + label : "";
  if (style === "deepObject") return bracketed(name, value, true).join("&");
  if (!explode) return prefix + label + (fields?.flat() ?? list).map((item) => encode(item)).join(delimiterOf(style));
  const items = fields
    ? fields.flatMap(([key, field]) =>
        (style === "form" ? repeated(field) : [field]).map((item) => `${encode(key)}=${encode(item)}`),
      )
    : list.map((item) => label + encode(item));
  return prefix + items.join(prefix || (named ? "&" : ","));
}

export function definedFields(object: JsonObject): [string, unknown][] {
  return Object.entries(object).filter(([, field]) => field !== undefined);
}

/** The values that a field's name is repeated with. An empty list would leave no trace, so it goes as JSON. */
function repeated(field: unknown): unknown[] {
  return Array.isArray(field) && field.length > 0 ? field : [field];
}

/** `a[b][0][c]=1`. A list of plain values inside an object repeats its name. */
function bracketed(name: string, value: unknown, isTop = false): string[] {
  const isPlain = (each: unknown): boolean => typeof each !== "object" || each === null || each instanceof Date;
  const members = isPlain(value) ? [] : definedFields(value as JsonObject);
  if (members.length === 0) return [`${name}=${encodeURIComponent(textOf(value))}`];
  const repeats = !isTop && Array.isArray(value) && value.every(isPlain) && !/%5B\d+%5D$/.test(name);
  return members.flatMap(([key, member]) =>
    bracketed(repeats ? name : `${name}%5B${encodeURIComponent(key)}%5D`, member),
  );
}

function asciiJson(value: unknown, { in: location }: Parameter): string {
  const json = toJson(value);
  const escaped = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return location === "header" ? json.replace(/[^ -~]/g, escaped) : json;
}
