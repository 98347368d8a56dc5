import { decodeOnce, percentDecode } from "../contract/path-template.js";
import { parseBoolean } from "./coerce.js";

/** Query values by name, still percent-encoded: some dialects read meaning into how a value is spelled. */
export type RawQuery = ReadonlyMap<string, readonly string[]>;

export const noValues: RawQuery = new Map();

export function queryOf(url: string): RawQuery {
  if (!url.includes("?")) return noValues;
  const search = url.slice(url.indexOf("?") + 1);
  const query = new Map<string, string[]>();
  for (const pair of search.split("&")) {
    if (pair === "") continue;
    const equals = pair.indexOf("=");
    const rawName = equals < 0 ? pair : pair.slice(0, equals);
    const name = formDecode(rawName) ?? rawName;
    const values = query.get(name) ?? [];
    values.push(equals < 0 ? "" : pair.slice(equals + 1));
    query.set(name, values);
  }
  return query;
}

/** Decodes as forms do, where `+` is a space. */
export function formDecode(text: string): string | undefined {
  return percentDecode(text.replaceAll("+", " "));
}

export function parseCookies(header: string | undefined): RawQuery {
  if (header === undefined) return noValues;
  const cookies = new Map<string, string[]>();
  for (const pair of header.split(";")) {
    const [name = "", value = ""] = pair.trim().split(/=(.*)/s);
    const values = cookies.get(decodeOnce(name)) ?? [];
    values.push(value);
    cookies.set(decodeOnce(name), values);
  }
  return cookies;
}

/** `1` and `true` are one value. */
export function isSameValue(raw: string | undefined, expected: string): boolean {
  const given = raw === undefined ? undefined : formDecode(raw);
  return given !== undefined && (parseBoolean(given) ?? given) === (parseBoolean(expected) ?? expected);
}
