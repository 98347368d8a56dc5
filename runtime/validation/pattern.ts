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

export interface Matcher {
  test(text: string): boolean;
  /** Ajv tells its patterns apart by this. */
  toString(): string;
}

/** For checking values. A contract that an earlier release generated may hold a pattern that `compilePattern` refuses. */
export function compileStoredPattern(pattern: string): Matcher {
  let native: RegExp;
  try {
    native = compilePattern(pattern);
  } catch {
    native = new RegExp(pattern);
  }
  return (repeatsAmbiguously(pattern) ? withoutBacktracking(native) : undefined) ?? native;
}

/** As `([\w/]*)*` does. To refuse a text, JavaScript would try every way to divide it among the repeats. */
export function repeatsAmbiguously(pattern: string): boolean {
  const outline = pattern.replace(/\\[pPu]\{[^}]*\}|\\[^]|\[(?:\\[^]|[^\\\]])*\]/g, "a").replace(/\{\d+,\}/g, "+");
  return [...outline.matchAll(/\((?:\?:)?([^()]*)\)[*+]/g)].some(([, group = ""]) =>
    group.split("|").some((choice) => /[*+]/.test(choice) && /^(?:[^*+?][*+?]\??)+$/.test(choice)),
  );
}

/** What is used of re2js, which standalone code must compile without. */
interface Re2 {
  translateRegExp(source: string): string;
  compile(source: string): { matcher(text: string): { find(): boolean } };
}

/** Undefined for a pattern that RE2 cannot run, such as one that looks ahead. Few need it, so it loads on demand. */
function withoutBacktracking(native: RegExp): Matcher | undefined {
  // A browser cannot load it on demand, and an import of node:module would keep this file from bundling for one.
  const modules = (globalThis as { process?: Partial<NodeJS.Process> }).process?.getBuiltinModule?.("node:module");
  if (!modules) return undefined;
  let library: Re2;
  try {
    library = (modules.createRequire(import.meta.url)("re2js") as { RE2JS: Re2 }).RE2JS;
  } catch {
    console.warn(`The pattern ${native.source} can take very long to refuse a text. To avoid that: npm install re2js`);
    return undefined;
  }
  try {
    const linear = library.compile(library.translateRegExp(native.source));
    return { test: (text) => linear.matcher(text).find(), toString: () => native.toString() };
  } catch {
    return undefined;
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
