import { toJson } from "../../../runtime/base/exact-json.js";
import { filterKeys, isDeeperThan } from "../../../runtime/base/json.js";
import { maxBodyDepth } from "../../../runtime/base/json-limits.js";
import { HttpError } from "../../../runtime/wire/http-error.js";
import type { Attributes } from "../../state/directory/entry.js";

/** Ditto's default, which it writes as `100k`. */
export const maxThingBytes = 100 * 1024;

/** A Thing that a fixture made too large may still shrink. */
export function checkLimits(record: Attributes, previous: Attributes = {}): void {
  if (isDeeperThan(contentOf(record), maxBodyDepth))
    throw new HttpError(400, `The Thing would be nested over ${maxBodyDepth} levels deep`);
  const size = sizeOf(record);
  if (size > maxThingBytes && size >= sizeOf(previous)) throw tooLarge(size);
}

export function tooLarge(size: number): HttpError {
  return new HttpError(413, `The Thing would have ${size} bytes or more, and the limit is ${maxThingBytes}`);
}

function contentOf(record: Attributes): Attributes {
  return filterKeys(record, (name) => name === "_metadata" || !name.startsWith("_"));
}

function sizeOf(record: Attributes): number {
  return Buffer.byteLength(toJson(contentOf(record)));
}
