import { percentDecode } from "../contract/path-template.js";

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
