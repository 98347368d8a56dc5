import { sample } from "../../../common/sample/sample.js";
import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import { toJson } from "../../../runtime/base/exact-json.js";
import { filterKeys, getOwn, type JsonObject, setOwn } from "../../../runtime/base/json.js";
import type { Contract, ResponseSpec } from "../../../runtime/contract/contract.js";
import { type HttpRequest, rootOf, withoutQuery } from "../../../runtime/http/http-message.js";
import { ownHeadersOf } from "../../../runtime/wire/response-headers.js";
import { challenges } from "../../edges/http/credentials.js";
import type { Filler } from "./fills.js";

export interface HeaderContext {
  contract: Contract;
  request: HttpRequest;
  status: number;
  filler: Filler;
  /** Values that the mock has worked out, for declared headers and others. */
  known: Record<string, string | undefined>;
}

const httpDate = (): string[] => [new Date().toUTCString()];

/** Headers that HTTP itself acts on, each with values that work, best first. `example` is the contract's own, if any. */
const working: Record<string, (context: HeaderContext, example: unknown) => unknown[]> = {
  "access-control-allow-origin": ({ request }) => [request.headers.origin, "*"],
  "access-control-allow-credentials": () => ["true", true],
  "content-encoding": () => ["identity"],
  location: (context, example) => locations(context, example),
  "content-location": (context, example) => locations(context, example),
  "set-cookie": ({ contract }, example) => {
    const { name = "session" } = Object.values(contract.securitySchemes).find((each) => each.in === "cookie") ?? {};
    // A browser drops a cookie that names another host's domain.
    const given = [example].flat().filter((each) => typeof each === "string" && each.includes("=")) as string[];
    const lines = given.length > 0 ? given.map((line) => line.replace(/;\s*domain=[^;]*/i, "")) : [`${name}=1; Path=/`];
    return [lines, lines[0]];
  },
  link: ({ request }) => [`<${rootOf(request)}${withoutQuery(request.originalUrl)}>; rel="self"`],
  etag: (_, example) => [example, '"1"'],
  "last-modified": (_, example) => [example, ...httpDate()],
  expires: (_, example) => [example, ...httpDate()],
  "retry-after": (_, example) => [example, 1, "1"],
  "cache-control": (_, example) => [example, "no-store"],
  "content-disposition": (_, example) => [example, "attachment"],
  "content-language": (_, example) => [example, "en"],
  "www-authenticate": (_, example) => [example, challenges.bearer],
};

/** On the mock's own origin, so that no client is sent to the real API. A redirect must lead to something that answers. */
function locations({ request, status }: HeaderContext, example: unknown): string[] {
  const url = typeof example === "string" && /^(\/|https?:)/.test(example) ? URL.parse(example, rootOf(request)) : null;
  const usual = status >= 300 && status < 400 ? "/_livespec/health" : withoutQuery(request.originalUrl);
  const path = url ? url.pathname.replace(/^\/+/, "/") + url.search + url.hash : usual;
  const forms = [rootOf(request) + path, (request.prefix ?? "") + path];
  return example === path ? forms.reverse() : forms;
}

/** A value for each header that a response declares. */
export function sampleHeaders(
  response: ResponseSpec,
  context: HeaderContext,
  reader: SchemaReader,
  seed: string,
): JsonObject {
  const headers: JsonObject = filterKeys(context.known, (_, value) => value !== undefined);
  for (const { name, schema, example, required, style } of ownHeadersOf(response)) {
    const lowerCase = name.toLowerCase();
    const fact = getOwn(context.known, lowerCase) ?? context.filler.header(name, schema);
    // These describe the body's bytes or the next page, and a client would act on them.
    const isActedOn = fact === null || (fact === undefined && /^(content-(encoding|range|md5)|link)$/.test(lowerCase));
    if (!required && isActedOn) continue;
    const flat = reader.flat(schema);
    const isValid = (value: unknown): boolean => value !== undefined && reader.accepts(schema, value);
    const own = [example, flat.example, ...[flat.examples ?? []].flat(), flat.default].find(isValid);
    const value =
      [fact === null ? "" : fact, ...(getOwn(working, lowerCase)?.(context, own) ?? []), own].find(isValid) ??
      sample(schema, reader, "examples", `${seed} ${name}`);
    const printable = (each: unknown): unknown => (typeof each === "string" ? each.replace(/\p{Cc}/gu, " ") : each);
    const isText = style === "json" && typeof value === "string";
    setOwn(headers, lowerCase, isText ? toJson(value) : Array.isArray(value) ? value.map(printable) : printable(value));
  }
  return headers;
}
