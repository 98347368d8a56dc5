import { isObject } from "../base/json.js";
import type { Parameter } from "../contract/contract.js";
import { styleOf } from "../contract/parameter-style.js";

const delimiters: Record<string, string> = { spaceDelimited: "%20", pipeDelimited: "%7C", tabDelimited: "%09" };

export function textOf(value: unknown): string {
  if (value instanceof Date) return value.toISOString();
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** A parameter in its style: a path or header value, or `name=value` pairs joined by `&` for a query or cookie. */
export function encodeParameter(parameter: Parameter, given: unknown): string {
  const { style, explode } = styleOf(parameter);
  if (style === "pointer") return textOf(given).replace(/^\//, "").split("/").map(encodeURIComponent).join("/");
  const value = style === "json" ? JSON.stringify(given) : given instanceof Date ? textOf(given) : given;
  const encode = (item: unknown): string =>
    parameter.in === "header" ? textOf(item) : encodeURIComponent(textOf(item));
  const name = encodeURIComponent(parameter.name);
  const named = parameter.in === "query" || parameter.in === "cookie" || style === "matrix";

  const fields = isObject(value) ? Object.entries(value).filter(([, field]) => field !== undefined) : undefined;
  if (fields && style === "deepObject") {
    const pairs = fields.flatMap(([key, field]) =>
      [field].flat().map((item) => `${name}%5B${encode(key)}%5D=${encode(item)}`),
    );
    return pairs.join("&");
  }
  const prefix = style === "label" ? "." : style === "matrix" ? ";" : "";
  const label = named ? `${name}=` : "";
  if (!explode) return prefix + label + (fields?.flat() ?? [value].flat()).map(encode).join(delimiters[style] ?? ",");

  const items =
    fields?.map(([key, field]) => `${encode(key)}=${encode(field)}`) ??
    [value].flat().map((item) => label + encode(item));
  return prefix + items.join(prefix || (named ? "&" : ","));
}
