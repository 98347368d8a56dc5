import { getOwn, isObject, pointerKeys } from "../../../runtime/base/json.js";
import type { Fill, ResponseSpec } from "../../../runtime/contract/contract.js";

export type Facts = Partial<Record<Fill, unknown>>;

/** A body with each known fact in the places that its response has for it. */
export function withFills(body: unknown, response: ResponseSpec | undefined, facts: Facts): unknown {
  let filled = body;
  for (const [pointer, fill] of Object.entries(response?.fills ?? {}))
    if (facts[fill] !== undefined) filled = withValue(filled, pointerKeys(pointer), facts[fill]);
  return filled;
}

/** What is missing on the way is made: a list for the key `0`, and else an object. */
function withValue(holder: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  if (key === "0" && !isObject(holder)) {
    const [first, ...others] = Array.isArray(holder) ? (holder as unknown[]) : [];
    return [withValue(first, rest, value), ...others];
  }
  if (Array.isArray(holder)) return holder;
  const members = isObject(holder) ? holder : {};
  return { ...members, [key]: withValue(getOwn(members, key), rest, value) };
}
