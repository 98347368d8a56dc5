import { toJson } from "./exact-json.js";

export type JsonObject = Record<string, unknown>;

export function isObject(value: unknown): value is JsonObject {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** Reads a key that comes from outside, where `constructor` must not find `Object`. */
export function getOwn<T>(object: Readonly<Record<string, T>>, key: string): T | undefined {
  return Object.hasOwn(object, key) ? object[key] : undefined;
}

/** Writes a key that comes from outside, where `__proto__` is ordinary data. */
export function setOwn<T>(object: Record<string, T>, key: string, value: NoInfer<T>): void {
  if (key !== "__proto__") object[key] = value;
  else Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });
}

/** As `{ ...a, ...b }`. In Node 20 each object that is spread and then added to gets its own shape, which slows all uses. */
export function merged(a: Readonly<JsonObject>, b?: Readonly<JsonObject>): JsonObject {
  const isPlain = !Object.hasOwn(a, "__proto__") && !(b && Object.hasOwn(b, "__proto__"));
  return isPlain ? Object.assign({}, a, b) : { ...a, ...b };
}

export function filterKeys<T>(
  object: Readonly<Record<string, T>>,
  keep: (key: string, value: T) => boolean,
): Record<string, T> {
  const kept: Record<string, T> = {};
  for (const key of Object.keys(object)) if (keep(key, object[key] as T)) setOwn(kept, key, object[key] as T);
  return kept;
}

export function mapValues<T, U>(
  object: Readonly<Record<string, T>>,
  change: (value: T, key: string) => U,
): Record<string, U> {
  const changed: Record<string, U> = {};
  for (const key of Object.keys(object)) setOwn(changed, key, change(object[key] as T, key));
  return changed;
}

export function isDeeperThan(value: unknown, limit: number): boolean {
  if (typeof value !== "object" || value === null) return false;
  return limit === 0 || Object.values(value).some((child) => isDeeperThan(child, limit - 1));
}

/** The keys of a JSON Pointer such as `/a/b~1c`. */
export function pointerKeys(pointer: string): string[] {
  return pointer
    .split("/")
    .slice(1)
    .map((key) => key.replaceAll("~1", "/").replaceAll("~0", "~"));
}

export function pointerTo(keys: readonly string[]): string {
  return keys.map((key) => `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`).join("");
}

/** What some keys lead to, through objects. */
export function unwrap(body: unknown, keys: readonly string[]): unknown {
  return keys.reduce((holder, key) => (isObject(holder) ? getOwn(holder, key) : undefined), body);
}

/** A value as an error message shows it: as JSON, cut to a readable length. */
export function preview(value: unknown): string {
  const text = value === undefined ? "nothing" : toJson(value);
  return text.length > 80 ? `${text.slice(0, 77)}...` : text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A copy with a value at some keys. What is missing on the way is made: a list for the key `0`, and else an object. */
export function withValue(holder: unknown, [key, ...rest]: string[], value: unknown): unknown {
  if (key === undefined) return value;
  if (key === "0" && !isObject(holder)) {
    const [first, ...others] = Array.isArray(holder) ? (holder as unknown[]) : [];
    return [withValue(first, rest, value), ...others];
  }
  if (Array.isArray(holder)) return holder;
  const members = isObject(holder) ? holder : {};
  return { ...members, [key]: withValue(getOwn(members, key), rest, value) };
}
