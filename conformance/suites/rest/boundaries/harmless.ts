import { isNumeric } from "../../../../runtime/base/exact-json.js";
import type { JsonObject } from "../../../../runtime/base/json.js";
import type { AnyInput } from "../../../../runtime/client/client-types.js";
import type { Collection } from "../../../../runtime/contract/contract.js";
import { bears } from "../../../runner/claim.js";
import { idFields, keyFields } from "../marks.js";
import { type Keys, partsOf, valueAt } from "./change.js";

/** What makes a write the run's own. */
export interface Ownership {
  /** The text that is in each of the record's own names. */
  token: string;
  /** Where the record is, if it exists already. */
  address: unknown;
  /** The keys that lead to the record's fields. */
  root: Keys;
  marks: JsonObject;
  collection: Collection | undefined;
  /** Whether a field that is left out is lost to the record, as in a create and unlike in a patch. */
  isWhole: boolean;
}

/** Whether a field names another record, which a made-up value will not find. */
export function isReference(keys: Keys, collection: Collection | undefined): boolean {
  const name = keys.findLast((key) => typeof key === "string") ?? "";
  const known = { ...collection?.links, ...collection?.references, ...collection?.foreignKeys, ...collection?.uses };
  return idFields.test(name.replace(/s$/, "")) || Object.hasOwn(known, name);
}

/** Whether a changed write, should the server accept it, still reaches nobody else's record and can be undone. */
export function isHarmless(usual: AnyInput, changed: AnyInput, isValid: boolean, own: Ownership): boolean {
  const { token, address, root, marks, collection, isWhole } = own;
  const isMarked = (value: unknown): boolean => typeof value === "string" && bears(value, token);
  const isNew = (keys: Keys): boolean => valueAt(changed, keys) !== valueAt(usual, keys);
  if (collection) {
    const keys = [...root, collection.id.field];
    const id = valueAt(changed, keys);
    // An id just outside its range may still be somebody's, and an odd one may fit in no URL.
    const isNoId = !isValid && (id === "not-this" || !(isNumeric(id) || typeof id === "string"));
    if (isNew(keys) && !isNoId) return false;
  }
  // A new name would move the record to an address that is not known.
  const isRenamed = ([keys, value]: [Keys, unknown]): boolean =>
    isMarked(value) && isNew(keys) && typeof valueAt(changed, keys) === "string";
  if (isMarked(address) && [...partsOf(usual.body, ["body"])].some(isRenamed)) return false;
  // Nobody's record has a value that the contract rules out.
  if (!isValid) return true;

  const wasMark = (keys: Keys): boolean =>
    isMarked(valueAt(usual, keys)) || (keys.length === root.length + 1 && Object.hasOwn(marks, keys.at(-1) ?? ""));
  const marked = [...partsOf(usual.body, ["body"]), ...partsOf(usual.query, ["query"])]
    .map(([keys]) => keys)
    .filter(wasMark);
  const isLost = (keys: Keys): boolean =>
    isNew(keys) && !isMarked(valueAt(changed, keys)) && (isWhole || valueAt(changed, keys) !== undefined);
  if (marked.length > 0 && marked.every(isLost)) return false;
  return [...partsOf(changed)].every(([keys, value]) => {
    if (!isNew(keys) || typeof value === "object" || typeof value === "boolean" || isMarked(value)) return true;
    // No table has come as far as such an id.
    if (isReference(keys, collection)) return isNumeric(value) && Math.abs(Number(value)) >= 2 ** 31 - 1;
    const isNewName =
      keys.length === root.length + 1 && keyFields.test(String(keys.at(-1))) && valueAt(usual, keys) === undefined;
    return !wasMark(keys) && !isNewName;
  });
}
