import { isDeepStrictEqual } from "node:util";
import { toJson } from "../../../runtime/base/exact-json.js";
import { getOwn, isObject } from "../../../runtime/base/json.js";
import type { Rule } from "../../results/report.js";
import { CannotRun, Deviation } from "../../results/verdicts.js";

/** Statuses that speak of the caller and not of the request. */
const denials = [401, 403, 429];
const shownLength = 400;

/** Longer than `preview`, since two Things tend to differ near the end. */
export function show(value: unknown): string {
  const text = value === undefined ? "nothing" : toJson(value);
  return text.length > shownLength ? `${text.slice(0, shownLength)}...` : text;
}

export function expectThat(holds: boolean, expected: string, actual: unknown, rule?: Rule): asserts holds {
  if (!holds) throw new Deviation({ expected, actual: show(actual), rule });
}

export function expectEqual(actual: unknown, wanted: unknown, subject: string, rule?: Rule): void {
  expectThat(isDeepStrictEqual(actual, wanted), `${subject} to be ${show(wanted)}`, actual, rule);
}

export function requireAccess(status: number): void {
  if (denials.includes(status)) throw new CannotRun(`the server turned the caller away with ${status}`);
}

export function expectStatus({ status }: { status: number }, wanted: number, request: string, rule?: Rule): void {
  if (status === wanted) return;
  requireAccess(status);
  throw new Deviation({ expected: `status ${wanted} for ${request}`, actual: `status ${status}`, rule });
}

/** The value at a slash path, if there is one. */
export function valueAt(root: unknown, path: string): unknown {
  return path.split("/").reduce((value, key) => (isObject(value) ? getOwn(value, key) : undefined), root);
}

export const idOf = (thing: unknown): string => String(valueAt(thing, "thingId"));

export function sortById<T>(things: T[]): T[] {
  return things.toSorted((left, right) => Number(idOf(left) > idOf(right)) - Number(idOf(left) < idOf(right)));
}

export function isUtcTime(value: unknown): value is string {
  return typeof value === "string" && /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?(Z|\+00:00)$/.test(value);
}
