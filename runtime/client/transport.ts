import { getOwn, preview } from "../base/json.js";
import type { Contract, Operation, Parameter, ParameterLocation } from "../contract/contract.js";
import { concreteType, mediaKindOf, preferredType } from "../contract/media.js";
import { fillTemplate } from "../contract/path-template.js";
import type { AnyInput, ClientOptions } from "./client-types.js";
import { encodeParameter, textOf } from "./encode-parameter.js";

export interface PreparedRequest {
  url: string;
  method: string;
  headers: Record<string, string>;
  body?: RequestInit["body"];
}

/** Turns a method's input into an HTTP request, and sends it. */
export class Transport {
  readonly #base: string;

  constructor(
    contract: Contract,
    private readonly options: ClientOptions,
  ) {
    const base = options.baseUrl.replace(/\/+$/, "");
    this.#base = /^(\w+:\/\/[^/]*)?$/.test(base) ? base + contract.basePath : base;
  }

  prepare(operation: Operation, input: AnyInput): PreparedRequest {
    const encodeAll = (location: ParameterLocation, values: Record<string, unknown> = {}): [string, string][] =>
      Object.entries(values)
        .filter(([, value]) => value !== undefined)
        .map(([name, value]) => [name, encodeParameter(parameterOf(operation, location, name), value)]);
    const pairs = (encoded: [string, string][]): string[] =>
      encoded.flatMap(([, text]) => (text ? text.split("&") : []));

    const path = fillTemplate(operation.path, (name) => pathValue(operation, name, getOwn(input.path ?? {}, name)));
    const query = pairs(encodeAll("query", input.query)).join("&");
    const cookie = pairs(encodeAll("cookie", input.httpCookies)).join("; ");
    const { body, contentType } = encodeBody(operation, input.body);
    return {
      url: this.#base + path + (query && `?${query}`),
      method: operation.method,
      body,
      headers: {
        ...(contentType && { "content-type": contentType }),
        ...(cookie && { cookie }),
        ...Object.fromEntries(encodeAll("header", input.headers)),
      },
    };
  }

  async send({ url, method, body, ...request }: PreparedRequest, signal?: AbortSignal): Promise<Response> {
    const { headers: common, credentials, fetch: send = fetch } = this.options;
    const headers = new Headers(typeof common === "function" ? await common() : common);
    for (const [name, value] of Object.entries(request.headers)) headers.set(name, value);
    return send(url, { method, headers, body, signal, credentials });
  }
}

function parameterOf({ parameters }: Operation, location: ParameterLocation, name: string): Parameter {
  return parameters.find((each) => each.in === location && each.name === name) ?? { name, in: location, schema: true };
}

function pathValue(operation: Operation, name: string, value: unknown): string {
  const text = value === undefined ? "" : encodeParameter(parameterOf(operation, "path", name), value);
  // URL parsing would drop such a segment, and the request would reach another resource.
  const vanishes = /(^|\/)\.{0,2}(\/|$)/.test(text) && operation.path.split("/").includes(`{${name}}`);
  if (value === undefined || vanishes)
    throw new TypeError(`${operation.name}: path.${name} cannot be ${preview(value)}`);
  return text;
}

function encodeBody(operation: Operation, body: unknown): { body?: RequestInit["body"]; contentType?: string } {
  const type = preferredType(operation.body?.content ?? {});
  if (body === undefined || type === undefined) return {};
  const contentType = concreteType(type);
  const kind = mediaKindOf(type);
  if (kind === "json") return { contentType, body: JSON.stringify(body) };
  if (kind === "text" || kind === "binary") return { contentType, body: body as RequestInit["body"] };

  const fields = Object.entries(body as object).flatMap(([name, value]: [string, unknown]) =>
    [value].flat().flatMap((item): [string, unknown][] => (item === undefined ? [] : [[name, item]])),
  );
  if (kind === "form") {
    return {
      contentType,
      body: new URLSearchParams(fields.map(([name, item]): [string, string] => [name, textOf(item)])),
    };
  }
  // fetch sets the Content-Type itself, with the boundary.
  const form = new FormData();
  for (const [name, item] of fields) form.append(name, item instanceof Blob ? item : textOf(item));
  return { body: form };
}
