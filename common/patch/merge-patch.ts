import { getOwn, isObject, type JsonObject, setOwn } from "../../runtime/base/json.js";

/** RFC 7396. `prepare` sees each object of the patch with a copy of its target, before the one is applied to the other. */
export function mergePatch(target: unknown, patch: JsonObject, prepare?: Preparation): JsonObject;
export function mergePatch(target: unknown, patch: unknown, prepare?: Preparation): unknown;
export function mergePatch(target: unknown, patch: unknown, prepare?: Preparation): unknown {
  if (!isObject(patch)) return patch ?? undefined;
  const merged: JsonObject = isObject(target) ? { ...target } : {};
  prepare?.(merged, patch);
  for (const [key, value] of Object.entries(patch)) {
    if (value === null) Reflect.deleteProperty(merged, key);
    else setOwn(merged, key, mergePatch(getOwn(merged, key), value, prepare));
  }
  return merged;
}

type Preparation = (target: JsonObject, patch: JsonObject) => void;
