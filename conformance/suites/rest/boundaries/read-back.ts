import { isNumeric, toJson } from "../../../../runtime/base/exact-json.js";
import { getOwn, isObject, preview } from "../../../../runtime/base/json.js";
import type { Schema, SchemaObject } from "../../../../runtime/contract/schema.js";
import { Validator } from "../../../../runtime/validation/validator.js";
import { describeViolation } from "../../../../runtime/validation/violation.js";
import type { DeviationDetails } from "../../../results/verdicts.js";
import { label } from "../caller.js";
import { mayBeAdjusted } from "../model/compare.js";
import { rules as restRules } from "../rules.js";
import { type Keys, nameOf, partsOf, valueAt } from "./change.js";
import { isReference } from "./harmless.js";
import { rules } from "./rules.js";
import type { Attempt, Target } from "./target.js";

/** How a record differs from what was written, in the fields that the server kept as they were in `usual`. */
export function judgeStored(target: Target, attempt: Attempt, usual: Attempt): DeviationDetails[] {
  const { root, collection, operation } = target;
  if (!attempt.stored || !usual.stored) return [];
  return [...partsOf(valueAt(attempt.input, root))].flatMap(([keys, sent]) => {
    const field = declaredAt(target, keys, sent);
    const [earlier, held] = [valueAt(usual.input, [...root, ...keys]), valueAt(attempt.stored, keys)];
    const isPlain =
      !isObject(sent) && sent !== null && !(Array.isArray(sent) && sent.some((each) => typeof each === "object"));
    // A list may come back in another order, so its items are compared with it.
    const isInList = keys.some(
      (key, depth) =>
        typeof key === "number" &&
        (depth === keys.length - 1 ||
          (valueAt(attempt.input, [...root, ...keys.slice(0, depth)]) as unknown[]).length > 1),
    );
    if (!field || !isPlain || isInList || isSame(sent, held) || !isSame(earlier, valueAt(usual.stored, keys)))
      return [];
    // A server may spell a date or an address in its own way, and drop a reference to nothing.
    const hasSpellings = typeof [sent].flat()[0] === "string" && field.format !== undefined;
    if (hasSpellings || (held == null && isReference(keys, collection))) return [];
    // These may be the server's to decide, or stand for its default.
    const isChoice =
      field.enum !== undefined ||
      (Array.isArray(sent) && mayBeAdjusted(String(keys.at(-1)), sent, held)) ||
      typeof sent === "boolean" ||
      isEmpty(sent) ||
      held === valueAt(usual.stored, keys) ||
      Number(sent) < 0;
    return {
      rule: isChoice ? rules.chosen : rules.intact,
      expected: `${nameOf(["body", ...keys])} to be ${described(sent)} after ${label(operation)}`,
      actual: `it is ${described(held)}`,
    };
  });
}

/** Whether the record that was read back fits its schema, where the usual one does. */
export function judgeShape(
  { collection, caller, operation }: Target,
  { stored }: Attempt,
  usual: Attempt,
): DeviationDetails[] {
  if (!collection || !stored || !usual.stored) return [];
  const validator = Validator.for(caller.catalog.contract.schemas, "response");
  const violation = validator.check(collection.record, usual.stored)
    ? undefined
    : validator.check(collection.record, stored);
  if (!violation) return [];
  const expected = `the record to fit its schema when it is read after ${label(operation)}`;
  return [{ rule: restRules.content, expected, actual: describeViolation("record", violation) }];
}

/** The schema that the record has for a value, or for its items, if it shows such a value there. */
function declaredAt({ collection, caller }: Target, keys: Keys, value: unknown): SchemaObject | undefined {
  const reader = caller.catalog.responseReader;
  let schema: Schema | undefined = collection?.record;
  for (const key of keys) {
    const { properties = {}, items } = reader.flat(schema);
    schema = typeof key === "number" ? items : getOwn(properties, key);
    const { readOnly, writeOnly } = reader.flat(schema);
    if (schema === undefined || readOnly || writeOnly || /password|secret|token/i.test(String(key))) return undefined;
  }
  if (schema === undefined || keys[0] === collection?.id.field || !reader.accepts(schema, value)) return undefined;
  return reader.flat(Array.isArray(value) ? reader.flat(schema).items : schema);
}

function isEmpty(value: unknown): boolean {
  return value === "" || (Array.isArray(value) && value.length === 0);
}

function isSame(sent: unknown, held: unknown): boolean {
  // Many serialisers leave out an empty value.
  if (held === undefined || held === null) return isEmpty(sent) || sent === 0 || sent === false;
  if (Array.isArray(sent) && Array.isArray(held)) {
    const asSet = (list: unknown[]): string => [...new Set(list.map((each) => toJson(each)))].sort().join();
    return asSet(sent) === asSet(held);
  }
  // A fraction may be kept in single precision, or in cents.
  if (typeof sent === "number" && !Number.isInteger(sent) && isNumeric(held))
    return Math.abs(sent - Number(held)) <= Math.max(0.005, Math.abs(sent) * 1e-6);
  return toJson(sent) === toJson(held);
}

function described(value: unknown): string {
  const length = typeof value === "string" ? Array.from(value).length : 0;
  if (length > 60) return `${length} characters that end in ${preview(Array.from(String(value)).slice(-12).join(""))}`;
  return Array.isArray(value) && value.length > 5 ? `${value.length} items, ${preview(value)}` : preview(value);
}
