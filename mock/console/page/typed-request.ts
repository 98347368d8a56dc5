import { parseExactJson, toJson } from "../../../runtime/base/exact-json.js";
import { preview } from "../../../runtime/base/json.js";
import { Transport } from "../../../runtime/client/transport.js";
import type { Condition } from "../../../runtime/contract/contract.js";
import { mediaKindOf } from "../../../runtime/contract/media.js";
import type { ExampleParameter, OperationDetail } from "./api.js";

export interface TypedRequest {
  method: string;
  url: string;
  /** With names in lower case. */
  headers: Record<string, string>;
  body?: string;
}

interface Typed {
  valueOf(parameter: ExampleParameter): string;
  headers: string;
  body: string;
}

/** What a form's fields stand for. Nothing is validated, since a refusal is worth trying too. */
export function typedRequest(
  baseUrl: string,
  { name, method, path, example }: OperationDetail,
  typed: Typed,
): TypedRequest {
  const valuesIn = (location: ExampleParameter["in"]): Record<string, unknown> =>
    Object.fromEntries(
      example.parameters
        .filter((parameter) => parameter.in === location && (location === "path" || typed.valueOf(parameter) !== ""))
        .map((parameter) => [parameter.name, valueIn(typed.valueOf(parameter), parameter)]),
    );
  const prepared = new Transport("", { baseUrl }).prepare(
    {
      ...{ name, method, path, responses: {} },
      parameters: example.parameters.map((parameter) => ({ ...parameter, schema: true })),
      conditions: example.conditions as Condition[] | undefined,
    },
    { path: valuesIn("path"), query: valuesIn("query"), headers: valuesIn("header"), httpCookies: valuesIn("cookie") },
  );
  const given = [...Object.entries(prepared.headers), ...headersIn(typed.headers)];
  const headers = Object.fromEntries(given.map(([header, value]) => [header.toLowerCase(), value]));
  const body = typed.body === "" ? undefined : bodyForSending(typed.body, headers["content-type"]);
  return { method, url: prepared.url, headers, body };
}

/** A form is easier to read with a field on each line. */
export function bodyForEditing(text: string, type = ""): string {
  if (mediaKindOf(type) === "form") return text.replaceAll("&", "\n").replace(/%5[BD]/g, decodeURIComponent);
  return text.replaceAll("\r\n", "\n");
}

function bodyForSending(text: string, type = ""): string {
  if (mediaKindOf(type) === "form") return text.trim().replaceAll("\n", "&");
  return mediaKindOf(type) === "multipart" ? text.replaceAll("\n", "\r\n") : text;
}

function valueIn(text: string, { type, style }: ExampleParameter): unknown {
  if (style !== "json" && !(/array|object/.test(type) && /^[[{]/.test(text))) return text;
  try {
    return parseExactJson(text);
  } catch {
    return text;
  }
}

function headersIn(text: string): [string, string][] {
  const lines = text.split("\n").filter((line) => line.trim() !== "");
  return lines.map((line) => {
    const [, name, value = ""] = /^\s*([\w!#$%&'*+.^`|~-]+):(.*)$/.exec(line) ?? [];
    if (name === undefined) throw new Error(`A header must read Name: value, but is ${preview(line)}`);
    // Base64 has no colon, so these are a name and a password that are still to be encoded.
    const basic = /^authorization$/i.test(name) ? /^\s*Basic (.*:.*)/.exec(value)?.[1] : undefined;
    return [name, basic ? `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(basic)))}` : value.trim()];
  });
}

export function curlLine({ method, url, headers, body }: TypedRequest, isStream: boolean): string {
  const isImplied = method === (body === undefined ? "GET" : "POST");
  return [
    "curl",
    isStream && "-N",
    /[[\]{}]/.test(url) && "-g",
    method === "HEAD" ? "-I" : !isImplied && `-X ${quoted(method)}`,
    quoted(url),
    ...Object.entries(headers).map(([name, value]) => `-H ${quoted(`${name}: ${value}`)}`),
    body !== undefined && `--data-raw ${quoted(onOneLine(body, headers["content-type"]))}`,
  ]
    .filter(Boolean)
    .join(" ");
}

function onOneLine(body: string, type = ""): string {
  try {
    return mediaKindOf(type) === "json" ? toJson(parseExactJson(body)) : body;
  } catch {
    return body;
  }
}

function quoted(text: string): string {
  if (/^[\w/:.@%+,-]+$/.test(text)) return text;
  // A carriage return would not survive being copied.
  if (text.includes("\r"))
    return `$'${text.replace(/[\\']/g, "\\$&").replaceAll("\r", "\\r").replaceAll("\n", "\\n")}'`;
  return `'${text.replaceAll("'", "'\\''")}'`;
}
