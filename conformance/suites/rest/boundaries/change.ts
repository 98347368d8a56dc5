import { filterKeys, getOwn, isObject } from "../../../../runtime/base/json.js";
import type { AnyInput } from "../../../../runtime/client/client-types.js";
import { isBytes } from "../../../../runtime/wire/encode-body.js";

/** The way from a request's input to one of its values, such as `["body", "tags", 0]`. */
export type Keys = readonly (string | number)[];

/** The new value is made from the present one, since each create has marks of its own. `undefined` leaves it out. */
export interface Change {
  keys: Keys;
  make(present: unknown): unknown;
}

export function valueAt(root: unknown, keys: Keys): unknown {
  return keys.reduce<unknown>((holder, key) => {
    if (typeof key === "number") return Array.isArray(holder) ? holder[key] : undefined;
    return isObject(holder) ? getOwn(holder, key) : undefined;
  }, root);
}

export function applyChanges(input: AnyInput, changes: readonly Change[]): AnyInput {
  return changes.reduce<unknown>((root, change) => changed(root, change.keys, change), input) as AnyInput;
}

function changed(holder: unknown, [key, ...rest]: Keys, change: Change): unknown {
  if (key === undefined) return change.make(holder);
  // An earlier change may have taken the place away.
  if (typeof key === "number" ? !Array.isArray(holder) || key >= holder.length : !isObject(holder)) return holder;
  const value = changed(valueAt(holder, [key]), rest, change);
  if (Array.isArray(holder)) return holder.toSpliced(Number(key), 1, ...(value === undefined ? [] : [value]));
  return filterKeys({ ...(holder as object), [key]: value }, (_, each) => each !== undefined);
}

/** Everything inside a value, each holder before its members. */
export function* partsOf(value: unknown, keys: Keys = []): Generator<[Keys, unknown]> {
  if (typeof value !== "object" || value === null || isBytes(value)) return;
  for (const [key, member] of Array.isArray(value) ? value.entries() : Object.entries(value)) {
    yield [[...keys, key], member];
    yield* partsOf(member, [...keys, key]);
  }
}

export function startsWith(keys: Keys, start: Keys): boolean {
  return start.every((key, index) => keys[index] === key);
}

export function nameOf([location, ...keys]: Keys): string {
  const inner = keys.map((key) => (typeof key === "number" ? `[${key}]` : `.${key}`)).join("");
  return location === "body" ? inner.replace(/^\./, "") || "the body" : `${location}${inner}`;
}
