import { promisify } from "node:util";
import { gzip } from "node:zlib";
import { didYouMean } from "../../../common/input/did-you-mean.js";
import { weightIn } from "../../../runtime/base/accept.js";
import { preview } from "../../../runtime/base/json.js";
import type { Contract } from "../../../runtime/contract/contract.js";
import { segmentsOf } from "../../../runtime/contract/path-template.js";
import type { RoutedCall } from "../../../runtime/http/call.js";
import { type HttpRequest, varyBy, withoutQuery } from "../../../runtime/http/http-message.js";
import type { Interceptor } from "../../../runtime/http/interceptor.js";
import { queryOf } from "../../../runtime/wire/raw-query.js";
import { refuse } from "./refuse.js";
import type { Route } from "./route.js";

const overrideHeader = "x-http-method-override";

/** Serves a private base under its public name too (S1), and lets a POST stand for another method (S8). */
export function rewriteRequests({ basePath, apis = {} }: Contract): Interceptor<HttpRequest> {
  const aliases = Object.values(apis).map((prefix) => {
    const base = basePath + prefix;
    return { base, alias: base.replace(/__private_(\w+)__$/, "$1") };
  });
  return (request, next) => {
    const method = String(request.headers[overrideHeader]).trim().toUpperCase();
    if (request.method === "POST" && /^(GET|PUT|PATCH|DELETE)$/.test(method)) request.method = method;
    const { url } = request;
    const found = aliases.find(({ alias }) => url.startsWith(alias) && /^([/?]|$)/.test(url.slice(alias.length)));
    if (found) request.url = found.base + url.slice(found.alias.length);
    return next(request);
  };
}

/** What SEMP refuses and a validating server would let pass. */
export function checkRequest({ operation, path, baseLength }: Route, { request, bytes }: RoutedCall): void {
  const { url, headers, method } = request;
  const override = headers[overrideHeader];
  if (method === "POST" && override !== undefined && String(override).trim().toUpperCase() !== method)
    refuse("NOT_SUPPORTED", `X-Http-Method-Override names no method of SEMP: ${preview(override)}`);

  if (method !== "GET" && headers["sol-session"] !== undefined)
    refuse("NOT_SUPPORTED", "header.Sol-Session is for Solace's own use, and what it does to a write is not published");

  const given = segmentsOf(withoutQuery(url)).slice(baseLength);
  for (const [index, template] of segmentsOf(path).entries()) {
    if (given[index]?.split(",").length !== template.split(",").length)
      refuse(
        "INVALID_PATH",
        `${preview(given[index])} does not have the form ${template}. Write a comma in an id as %2C`,
      );
  }

  const declared = operation.parameters.filter((each) => each.in === "query").map(({ name }) => name);
  for (const name of queryOf(url).keys()) {
    if (!declared.includes(name))
      refuse("INVALID_PARAMETER", `${preview(name)} is not a query parameter here.${didYouMean(name, declared)}`);
    if (name === "opaquePassword" && request.protocol !== "https")
      refuse("NOT_ALLOWED", "opaquePassword needs HTTPS. Start the mock with --tls-cert and --tls-key");
  }
  if (operation.body && bytes && headers["content-type"] === undefined)
    refuse("PARSE_ERROR", "header.Content-Type must be application/json");
}

/** S7 */
export const compressAnswers: Interceptor<HttpRequest> = async (request, next) => {
  const response = await next(request);
  const { body, headers } = response;
  if (typeof body !== "string" || !weightIn(request.headers["accept-encoding"] ?? "", "gzip", "*")) return response;
  varyBy(response, "Accept-Encoding");
  return {
    ...response,
    headers: { ...headers, "content-encoding": "gzip" },
    body: await promisify(gzip)(body, { level: 1 }),
  };
};
