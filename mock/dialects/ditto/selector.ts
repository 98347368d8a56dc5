import { getOwn, isObject, type JsonObject, pointerKeys, preview, setOwn } from "../../../runtime/base/json.js";
import { CodedError } from "../../../runtime/wire/http-error.js";
import { deepMerge, type Pointer } from "./pointer.js";

/** The selected members of an object. `true` selects all of a member. */
export type Selector = Map<string, Selector | true>;

export const maxSelectorDepth = 100;
const maxLength = 64 * 1024;

/** D10 */
export function parseSelector(text: string): Selector {
  const fail = (problem: string): never => {
    throw new CodedError(400, "json.fieldselector.invalid", `The field selector ${preview(text)} ${problem}`);
  };
  if (text.length > maxLength) fail(`is over ${maxLength} characters long`);
  const tokens = text
    .split(/([(),])/)
    .map((token) => token.trim())
    .filter(Boolean);
  let at = 0;

  const readList = (into: Selector, depth: number): void => {
    do {
      const path = tokens[at++] ?? ",";
      const keys = pointerKeys(`/${path.replace(/^\/|\/$/g, "")}`);
      if (/^[(),]$/.test(path) || keys.includes("")) fail("has an empty path");
      if (depth + keys.length > maxSelectorDepth) fail(`is nested over ${maxSelectorDepth} levels deep`);
      if (tokens[at] !== "(") descend(into, keys.slice(0, -1)).set(keys.at(-1) ?? "", true);
      else {
        at++;
        readList(descend(into, keys), depth + keys.length);
        if (tokens[at++] !== ")") fail("lacks a closing parenthesis");
      }
    } while (tokens[at] === "," && ++at);
  };
  const selector: Selector = new Map();
  readList(selector, 0);
  if (at < tokens.length) fail(`has a stray ${preview(tokens[at])}`);
  return selector;
}

/** What is added below a member that is selected whole makes no difference, so it goes into a map that is dropped. */
function descend(selector: Selector, keys: Pointer): Selector {
  return keys.reduce((parent, key) => {
    const child = parent.get(key) ?? new Map<string, Selector | true>();
    parent.set(key, child);
    return child === true ? new Map<string, Selector | true>() : child;
  }, selector);
}

/** `at` is where the object lies in its Thing, for `features/*` (D11). Without it, a star is a name like any other. */
export function project(object: JsonObject, selector: Selector, at?: Pointer): JsonObject {
  const spansFeatures = at?.length === 1 && at[0] === "features";
  const projected: JsonObject = {};
  for (const [name, below] of selector) {
    for (const key of spansFeatures && name === "*" ? Object.keys(object) : [name]) {
      const value = getOwn(object, key);
      if (below === true && value !== undefined) setOwn(projected, key, value);
      if (below === true || !isObject(value)) continue;
      const nested = project(value, below, at?.length === 0 ? [key] : undefined);
      const earlier = getOwn(projected, key);
      if (Object.keys(nested).length > 0)
        setOwn(projected, key, isObject(earlier) ? deepMerge(earlier, nested) : nested);
    }
  }
  return projected;
}

/** Whether a change may concern a selected part. `patch` narrows a change to the members that it names. */
export function overlaps(selector: Selector | true | undefined, [key, ...rest]: Pointer, patch?: unknown): boolean {
  if (selector === undefined || selector === true) return selector === true;
  if (key !== undefined) return overlaps(selector.get(key), rest, patch);
  if (!isObject(patch)) return selector.size > 0;
  return Object.entries(patch).some(
    ([name, value]) => name.startsWith("{{") || overlaps(selector.get(name), [], value),
  );
}
