const [quote, backslash, openArray, closeArray, openObject, closeObject] = Array.from('"\\[]{}', (each) =>
  each.charCodeAt(0),
);

/** Far above any real value, and far below the depth at which validating or printing one overflows the stack. */
export const maxSafeDepth = 1000;

/** Far below the depth at which validating or printing a value would overflow the stack. */
export const maxBodyDepth = 100;

/** It reads the text, because parsing a few megabytes of `[` would already take hundreds. */
export function isNestedOver(json: string, limit: number): boolean {
  if (json.length <= limit || !/^\s*[[{]/.test(json)) return false;
  let depth = 0;
  for (let at = 0; at < json.length; at++) {
    const code = json.charCodeAt(at);
    if (code === quote) {
      for (at++; at < json.length && json.charCodeAt(at) !== quote; at++) if (json.charCodeAt(at) === backslash) at++;
    } else if (code === closeArray || code === closeObject) depth--;
    else if ((code === openArray || code === openObject) && ++depth > limit) return true;
  }
  return false;
}

export const overflowProblem = "is a number beyond 1.8e308, the largest that can be kept";

/** The path to a number such as `1e999`, which parses to Infinity and would be printed as null. */
export function pathToOverflow(value: unknown): string[] | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? undefined : [];
  if (typeof value !== "object" || value === null) return undefined;
  for (const key of Array.isArray(value) ? value.keys() : Object.keys(value)) {
    const path = pathToOverflow(Reflect.get(value, key));
    if (path) return [String(key), ...path];
  }
  return undefined;
}
