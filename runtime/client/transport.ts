import { getOwn, isObject, preview } from "../base/json.js";
import type { ClientOperation } from "../contract/client-contract.js";
import type { Content, Parameter, ParameterLocation } from "../contract/contract.js";
import {
  flatBodyKind,
  keywordsOf,
  concreteType,
  declaredType,
  isInRange,
  mediaKindOf,
  preferredType,
} from "../contract/media-types.js";
import { fillTemplate } from "../contract/path-template.js";
import { encodeParameter } from "../wire/encode-parameter.js";
import { type BodyLayout, type EncodedBody, encodePlainBody, isBytes } from "../wire/encode-plain-body.js";
import type { AnyInput, ClientOptions, Redirect } from "./client-types.js";

export interface PreparedRequest {
  url: string;
  method: string;
  headers: Record<string, string>;
  body?: RequestInit["body"];
  redirect?: Redirect;
}

export type EncodeBody = (value: unknown, layout: BodyLayout) => EncodedBody | undefined;

/** Turns a method's input into an HTTP request, and sends it. */
export class Transport {
  readonly #base: string;

  constructor(
    basePath: string,
    private readonly options: ClientOptions,
    private readonly encodeBody: EncodeBody = encodePlainBody,
  ) {
    const base = options.baseUrl.replace(/\/+$/, "");
    this.#base = /^(\w+:\/\/[^/]*)?$/.test(base) ? base + basePath : base;
  }

  prepare(operation: ClientOperation, input: AnyInput): PreparedRequest {
    const encodeAll = (location: ParameterLocation, values: Record<string, unknown> = {}): [string, string][] =>
      Object.entries(values)
        .filter(([, value]) => value !== undefined)
        .map(([name, value]) => [name, encodeParameter(parameterOf(operation, location, name), value)]);
    const pairs = (encoded: [string, string][]): string[] =>
      encoded.flatMap(([, text]) => (text ? text.split("&") : []));

    const path = fillTemplate(operation.path, (name) => pathValue(operation, name, getOwn(input.path ?? {}, name)));
    const given = { query: encodeAll("query", input.query), header: encodeAll("header", input.headers) };
    for (const { in: location, name, value = "", parameter } of operation.conditions?.toReversed() ?? []) {
      if (given[location].some(([each]) => each.toLowerCase() === name.toLowerCase())) continue;
      // A declared parameter with no fixed value is the caller's to give.
      if (value === "" && operation.parameters?.some((each) => each.in === location && each.name === name)) continue;
      const text =
        parameter === undefined
          ? encodeURIComponent(value)
          : pathValue(operation, parameter, getOwn(input.path ?? {}, parameter));
      given[location].unshift([
        name,
        location === "header" ? value : `${encodeURIComponent(name)}${text && `=${text}`}`,
      ]);
    }
    const query = pairs(given.query).join("&");
    const isType = ([name]: [string, string]): boolean => name.toLowerCase() === "content-type";
    const cookie = pairs(encodeAll("cookie", input.httpCookies)).join("; ");
    const { body, contentType } = requestBody(operation, input.body, given.header.find(isType)?.[1], this.encodeBody);
    return {
      url: this.#base + path + (query && `?${query}`),
      method: operation.method,
      body,
      redirect: input.redirect,
      headers: {
        ...(cookie && { cookie }),
        ...Object.fromEntries(given.header.filter((header) => contentType === undefined || !isType(header))),
        ...(contentType && { "content-type": contentType }),
      },
    };
  }

  async send({ url, method, body, ...request }: PreparedRequest, signal?: AbortSignal): Promise<Response> {
    const { credentials, fetch: send = fetch } = this.options;
    return send(url, {
      method,
      headers: await this.headersWith(request.headers),
      body,
      signal,
      credentials,
      redirect: request.redirect ?? this.options.redirect,
    });
  }

  /** The client's headers, and a request's own over them. */
  async headersWith(own: Record<string, string>): Promise<Headers> {
    const { headers: common } = this.options;
    const headers = new Headers(typeof common === "function" ? await common() : common);
    for (const [name, value] of Object.entries(own)) headers.set(name, value);
    return headers;
  }
}

function parameterOf({ parameters }: ClientOperation, location: ParameterLocation, name: string): Parameter {
  return parameters?.find((each) => each.in === location && each.name === name) ?? { name, in: location, schema: true };
}

function pathValue(operation: ClientOperation, name: string, value: unknown): string {
  const text = value === undefined ? "" : encodeParameter(parameterOf(operation, "path", name), value);
  // URL parsing would drop such a segment, and the request would reach another resource.
  const vanishes = /(^|\/)\.{0,2}(\/|$)/.test(text) && operation.path.split("/").includes(`{${name}}`);
  if (value === undefined || vanishes)
    throw new TypeError(`${operation.name}: path.${name} cannot be ${preview(value)}`);
  // The server cuts `{name}.{extension}` at the last dot.
  return operation.path.includes(`}.{${name}}`) ? text.replaceAll(".", "%2E") : text;
}

/** In the media type that the caller names, or else in the first that can carry the value. */
function requestBody(
  { name, body: declared }: ClientOperation,
  value: unknown,
  chosen: string | undefined,
  encodeBody: EncodeBody,
): { body?: RequestInit["body"]; contentType?: string } {
  const { content = {}, encoding = {} } = declared ?? {};
  const preferred = preferredType(content);
  if (value === undefined || preferred === undefined) return {};
  const type = (chosen === undefined ? typeFor(value, content) : declaredType(content, chosen)) ?? preferred;
  const layout = { type, schema: content[type] ?? true, schemas: {}, encoding: getOwn(encoding, type) };
  const kind = flatBodyKind(type, layout.schema);
  const isAsChosen =
    chosen !== undefined && (typeof value === "string" ? mediaKindOf(chosen) !== "json" : kind !== "multipart");
  const encoded = encodeBody(value, isAsChosen && typeof value === "string" ? { ...layout, type: chosen } : layout);
  // Any other object, such as a stream or a buffer, is for `fetch` to read.
  if (!encoded && isObject(value) && Object.getPrototypeOf(value) === Object.prototype)
    throw new TypeError(`${name}: the body must be a string or bytes for ${type}`);
  const { body = value, contentType = concreteType(type, true) } = encoded ?? {};
  const isKept =
    chosen !== undefined && kind !== "multipart" && (typeof value !== "string" || (kind === "json" && !isAsChosen));
  return { body: body as RequestInit["body"], contentType: isKept ? chosen : contentType };
}

function typeFor(value: unknown, content: Content): string | undefined {
  const ofKind = (kinds: RegExp): string[] =>
    Object.keys(content).filter((type) => kinds.test(flatBodyKind(type, content[type])));
  if (isBytes(value)) {
    const types = ofKind(/binary|blob/);
    return types.find((type) => value instanceof Blob && isInRange(value.type, type)) ?? types[0];
  }
  if (isObject(value)) return Object.values(value).flat().some(isBytes) ? ofKind(/multipart/)[0] : undefined;
  const types = keywordsOf(content[preferredType(content) ?? ""]).type ?? [];
  return typeof value === "string" && types.length > 0 && !types.includes("string") ? ofKind(/text/)[0] : undefined;
}
