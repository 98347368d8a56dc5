import { isObject, type JsonObject } from "../../../../runtime/base/json.js";
import type { FilterRule } from "../../../../runtime/contract/contract.js";
import { parseJsonOrKeep } from "../../../../runtime/wire/coerce.js";
import { textOf } from "./compare.js";

/** One condition. With no `values`, the key must be there, or with `not` must not. */
export interface Term {
  key: string;
  match?: FilterRule["match"];
  values?: string[];
}

const operators: Record<string, FilterRule["match"]> = {
  ...{ "!=": "not", ne: "not", notin: "not", "~": "contains", co: "contains", sw: "prefix" },
  ...{ ">": "gt", gt: "gt", ">=": "gte", ge: "gte", "<": "lt", lt: "lt", "<=": "lte", le: "lte" },
};
const term =
  /([!-]?)([\w./]+(?:-[\w./]+)*(?:\[[^\]]*\])?)(?:\s*(==?|!=|[<>]=?|[:~]|(?<=\s)(?:eq|ne|gt|ge|lt|le|co|sw|in|notin)(?=[\s(]))\s*("[^"]*"|'[^']*'|\([^)]*\)|[^\s,;]*))?/g;
const maxTerms = 100;

/** `{ "Name": "colour", "Values": ["red"] }`, as one of a list. */
function termOf(given: JsonObject): Term | [] {
  const [key, values] = [/^(name|key|field)$/i, /^values?$/i].map(
    (names) => Object.entries(given).find(([name]) => names.test(name))?.[1],
  );
  // With a third member, it may be any comparison.
  const isPlain = typeof key === "string" && values !== undefined && Object.keys(given).length === 2;
  return isPlain ? { key, values: [values].flat().map(textOf) } : [];
}

/** A JSON map of keys to their values, or conditions such as `a=b,c!=d`, `e in (f,g)`, `h:"i j"` and `k eq 'l' and m gt 1`. */
export function termsOf(selector: unknown): Term[] {
  const map =
    typeof selector === "string" && selector.trimStart().startsWith("{") ? parseJsonOrKeep(selector) : selector;
  if (Array.isArray(map) && map.every(isObject)) return map.slice(0, maxTerms).flatMap(termOf);
  if (isObject(map)) {
    return Object.entries(map)
      .slice(0, maxTerms)
      .flatMap(([key, given]) => {
        const values = (isObject(given) ? Object.keys(given) : [given].flat()).map(textOf);
        // A record must have every label, and one of any other values.
        return values.some((value) => value.includes("="))
          ? values.map((value) => ({ key, values: [value] }))
          : { key, values };
      });
  }
  const unquoted = (text: string): string => text.trim().replace(/^(["'])(.*)\1$/s, "$2");
  const found = [...[selector].flat().map(textOf).join().slice(0, 10_000).matchAll(term)].slice(0, maxTerms);
  return found.flatMap(([, sign, name = "", operator, value = ""]): Term | [] => {
    const key = name.replace(/\[["']?(.*?)["']?\]$/, ".$1");
    if (operator === undefined) return /^and$/i.test(key) ? [] : { key, match: sign === "" ? undefined : "not" };
    const values = value.startsWith("(") ? value.slice(1, -1).split(",") : [value];
    return { key, match: operators[operator] ?? (sign === "" ? undefined : "not"), values: values.map(unquoted) };
  });
}
