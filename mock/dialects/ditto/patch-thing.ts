import { createRequire } from "node:module";
import { isDeepStrictEqual } from "node:util";
import type { RE2JS } from "re2js";
import { mergePatch } from "../../../common/patch/merge-patch.js";
import { getOwn, isObject, messageOf, preview } from "../../../runtime/base/json.js";
import { CodedError } from "../../../runtime/wire/http-error.js";

/** Matching takes time in proportion to the size of the compiled pattern, and a repeat count multiplies that. */
const maxProgramSize = 2000;
const maxPatternLength = 500;
/** For a whole patch, in which many patterns may each meet many keys. A step is one instruction on one character. */
const maxSteps = 20_000_000;
const stepsToCompile = 20_000;

/** RFC 7396, after the members that a key such as `{{ ~regex~ }}` matches are deleted (D7). */
export function patchThing(target: unknown, patch: unknown): unknown {
  let steps = maxSteps;
  return mergePatch(target, patch, (members, part) => {
    for (const [key, value] of Object.entries(part)) {
      const pattern = value === null ? patternIn(key) : undefined;
      if (!pattern) continue;
      const names = Object.keys(members);
      steps -= stepsToCompile + pattern.programSize() * names.reduce((sum, name) => sum + name.length + 1, 0);
      if (steps < 0) throw unusable(key, "the patch's patterns are too much work for these keys, so split it");
      for (const name of names) if (pattern.matches(name)) Reflect.deleteProperty(members, name);
    }
  });
}

/** A patch as the change stream shows it (D15). */
export function withoutNulls(patch: unknown): unknown {
  if (!isObject(patch)) return patch ?? {};
  const members = Object.entries(patch).filter(([, value]) => value !== null);
  return Object.fromEntries(members.map(([key, value]) => [key, withoutNulls(value)]));
}

/** The smallest patch that leads from one value to another. */
export function patchBetween(before: unknown, after: unknown): unknown {
  if (!isObject(before) || !isObject(after)) return after ?? null;
  const differing = Object.keys({ ...before, ...after }).filter(
    (name) => !isDeepStrictEqual(getOwn(before, name), getOwn(after, name)),
  );
  return Object.fromEntries(differing.map((name) => [name, patchBetween(getOwn(before, name), getOwn(after, name))]));
}

function patternIn(key: string): RE2JS | undefined {
  const inner = key.startsWith("{{") && key.endsWith("}}") ? key.slice(2, -2).trim() : "";
  if (inner.length < 2 || !inner.startsWith("~") || !inner.endsWith("~")) return undefined;
  try {
    if (inner.length > maxPatternLength) throw new RangeError(`it is over ${maxPatternLength} characters long`);
    // RE2 never backtracks. Few patches need it, so it is not loaded at the start.
    const library = createRequire(import.meta.url)("re2js") as { RE2JS: typeof RE2JS };
    const pattern = library.RE2JS.compile(inner.slice(1, -1));
    if (pattern.programSize() > maxProgramSize) throw new RangeError("it repeats too much");
    return pattern;
  } catch (error) {
    throw unusable(key, messageOf(error));
  }
}

function unusable(key: string, reason: string): CodedError {
  return new CodedError(400, "json.invalid", `The regular expression in ${preview(key)} cannot be used: ${reason}`);
}
