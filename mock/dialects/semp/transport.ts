import type { IncomingMessage } from "node:http";
import { promisify } from "node:util";
import { gzip } from "node:zlib";
import type { FastifyInstance, FastifyRequest } from "fastify";
import { didYouMean } from "../../../common/input/did-you-mean.js";
import { preview } from "../../../runtime/base/json.js";
import type { Contract } from "../../../runtime/contract/contract.js";
import { segmentsOf } from "../../../runtime/contract/path-template.js";
import { queryOf } from "../../../runtime/http/raw-query.js";
import { refuse } from "./refuse.js";
import type { Route } from "./route.js";

const overrideHeader = "x-http-method-override";

/** Serves a private base under its public name too (S1), and lets a POST stand for another method (S8). */
export function rewriter({ basePath, apis = {} }: Contract): (request: IncomingMessage) => string {
  const aliases = Object.values(apis).map((prefix) => {
    const base = basePath + prefix;
    return { base, alias: base.replace(/__private_(\w+)__$/, "$1") };
  });
  return (request) => {
    const method = String(request.headers[overrideHeader]).trim().toUpperCase();
    if (request.method === "POST" && /^(GET|PUT|PATCH|DELETE)$/.test(method)) request.method = method;
    const { url = "/" } = request;
    const found = aliases.find(({ alias }) => url.startsWith(alias) && /^([/?]|$)/.test(url.slice(alias.length)));
    return found ? found.base + url.slice(found.alias.length) : url;
  };
}

/** What SEMP refuses and a validating server would let pass. */
export function checkRequest({ operation, path, baseLength }: Route, request: FastifyRequest): void {
  const { url, headers, method, body } = request;
  const override = headers[overrideHeader];
  if (method === "POST" && override !== undefined && String(override).trim().toUpperCase() !== method)
    refuse("NOT_SUPPORTED", `X-Http-Method-Override names no method of SEMP: ${preview(override)}`);

  const given = segmentsOf(url.replace(/\?.*/s, "")).slice(baseLength);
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
  if (operation.body && Buffer.isBuffer(body) && body.length > 0 && headers["content-type"] === undefined)
    refuse("PARSE_ERROR", "header.Content-Type must be application/json");
}

/** S7 */
export function compressAnswers(app: FastifyInstance): void {
  app.addHook("onSend", async (request, reply, payload) => {
    if (typeof payload !== "string" || !acceptsGzip(request.headers["accept-encoding"])) return payload;
    void reply
      .header("content-encoding", "gzip")
      .header("vary", [reply.getHeader("vary") ?? [], "Accept-Encoding"].flat().join(", "));
    return promisify(gzip)(payload, { level: 1 });
  });
}

function acceptsGzip(header = ""): boolean {
  const codings = header.toLowerCase().replaceAll(" ", "").split(",");
  const chosen =
    codings.find((coding) => /^gzip(;|$)/.test(coding)) ?? codings.find((coding) => coding.startsWith("*"));
  return chosen !== undefined && !/;q=0(\.0*)?$/.test(chosen);
}
