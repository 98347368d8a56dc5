/** An escape, with what belongs to it in Unicode mode. */
const escape = String.raw`\\(?:[pP]\{[^}]*\}|[pP][LMNPSZC]|u\{[\da-fA-F]+\}|u[\da-fA-F]{4}|x[\da-fA-F]{2}|c[a-zA-Z]|k<[^>]+>|[^])`;
const outsideClass = new RegExp(String.raw`${escape}|\[(?:\\[^]|[^\\\]])*\]|\{\d+(?:,\d*)?\}|[{}\]]`, "gu");
const insideClass = new RegExp(`${escape}|[^]`, "gu");
const standsForSet = /^\\[dDsSwWpP]/;

/**
 * Real contracts have patterns that only JavaScript's older syntax allows, where `\p{L}` is the text `p{L}` and an emoji
 * is two characters. So they are respelled for Unicode mode. Throws if JavaScript cannot read the pattern.
 */
export function compilePattern(pattern: string): RegExp {
  try {
    return new RegExp(pattern, "u");
  } catch {
    try {
      return new RegExp(pattern.replace(outsideClass, respell), "u");
    } catch (error) {
      if (/\\[pP]\{/.test(pattern)) throw error;
      return new RegExp(pattern);
    }
  }
}

/** A contract that an earlier release generated may hold a pattern that `compilePattern` refuses. */
export function compileStoredPattern(pattern: string): RegExp {
  try {
    return compilePattern(pattern);
  } catch {
    return new RegExp(pattern);
  }
}

function respell(token: string): string {
  if (token.startsWith("[")) return respellClass(token);
  if (token.startsWith("\\")) return respellEscape(token);
  return token.length === 1 ? `\\${token}` : token;
}

/** In `[\w-.]` the hyphen is no range. */
function respellClass(text: string): string {
  const tokens = text.match(insideClass) ?? [];
  const isSet = (index: number): boolean => standsForSet.test(tokens[index] ?? "");
  return tokens
    .map((token, index) => {
      if (token === "-" && (isSet(index - 1) || isSet(index + 1))) return "\\-";
      return token.startsWith("\\") ? respellEscape(token) : token;
    })
    .join("");
}

function respellEscape(token: string): string {
  if (/^\\[pP][A-Z]$/.test(token)) return `${token.slice(0, 2)}{${token.slice(2)}}`;
  const isNeedless = /^\\[^\dbBdDsSwWfnrtvc]$/u.test(token);
  return isNeedless ? `\\u{${(token.codePointAt(1) ?? 0).toString(16)}}` : token;
}
