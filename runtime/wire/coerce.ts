import { parseExactJson, parseExactNumber } from "../base/exact-json.js";
import { isNestedOver, maxSafeDepth } from "../base/json-limits.js";

const booleans = new Map([
  ["true", true],
  ["1", true],
  ["false", false],
  ["0", false],
]);

export function parseBoolean(text: string): boolean | undefined {
  return booleans.get(text.toLowerCase());
}

/** Text from a URL, header or form as the type its schema wants. Text that does not fit is left for validation. */
export function coerce(text: string, types: readonly string[]): unknown {
  if (types.includes("string")) return text;
  const numeric = types.includes("number") || types.includes("integer");
  if (numeric && /^-?(\d+(\.\d+)?|\.\d+)(e[-+]?\d+)?$/i.test(text)) return parseExactNumber(text);
  if (types.includes("boolean")) return parseBoolean(text) ?? text;
  if (types.includes("null") && (text === "" || text === "null")) return null;
  return types.includes("object") ? parseJsonOrKeep(text) : text;
}

export function parseJsonOrKeep(text: string): unknown {
  try {
    return isNestedOver(text, maxSafeDepth) ? text : parseExactJson(text);
  } catch {
    return text;
  }
}
