import { getOwn, type JsonObject, pointerKeys } from "../../../runtime/base/json.js";
import { decodeOnce } from "../../../runtime/contract/path-template.js";

type Part = Partial<Record<"header" | "query" | "path", JsonObject>> & { body: unknown };

/** A request and its answer, as OpenAPI's runtime expressions see them. Header names are in lower case. */
export interface Exchange {
  url: string;
  method: string;
  statusCode: number;
  request: Part;
  response: Part;
}

const embedded = /\{(\$[^{}]*)\}/g;

/** The URL that a callback's key names. Undefined when the exchange lacks a part of it, as with an optional field. */
export function evaluateUrl(template: string, exchange: Exchange): string | undefined {
  if (template.startsWith("$")) return evaluate(template, exchange);
  if ([...template.matchAll(embedded)].some(([, each = ""]) => evaluate(each, exchange) === undefined))
    return undefined;
  return template.replace(embedded, (_, expression: string, at: number) => {
    const value = evaluate(expression, exchange) ?? "";
    return template.slice(0, at).includes("?") ? encodeURIComponent(value.toWellFormed()) : value;
  });
}

function evaluate(expression: string, exchange: Exchange): string | undefined {
  const value = valueOf(expression.trim(), exchange);
  return ["string", "number", "bigint", "boolean"].includes(typeof value) && value !== "" ? String(value) : undefined;
}

function valueOf(expression: string, exchange: Exchange): unknown {
  const [, whole] = /^\$(url|method|statusCode)$/.exec(expression) ?? [];
  if (whole) return exchange[whole as "url" | "method" | "statusCode"];
  const [, side, place, rest = ""] =
    /^\$(request|response)\.(header|query|path|body)[.#]?(.*)$/s.exec(expression) ?? [];
  if (!side) return undefined;
  const part = exchange[side as "request" | "response"];
  if (place !== "body")
    return getOwn(part[place as "header" | "query" | "path"] ?? {}, place === "header" ? rest.toLowerCase() : rest);
  // Real documents also write `body#url` and `body.url`.
  return pointerKeys(decodeOnce(rest).replace(/^(?=[^/])/, "/")).reduce(
    (holder, key) => (typeof holder === "object" && holder !== null ? getOwn(holder as JsonObject, key) : undefined),
    part.body,
  );
}
