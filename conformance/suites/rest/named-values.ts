import { nounOf, plainName } from "../../../common/contract/words.js";
import { isNumeric } from "../../../runtime/base/exact-json.js";
import { isObject, pointerKeys, unwrap } from "../../../runtime/base/json.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import { successOf } from "../../../runtime/contract/media.js";
import { keyFields } from "./marks.js";

export type Id = string | number | bigint;

export function isId(value: unknown): value is Id {
  return typeof value === "string" || isNumeric(value);
}

export function isKey(name: string): boolean {
  return keyFields.test(name) || /^(id|uuid|number|index|code)$/i.test(name);
}

/** What a name says that it identifies: `customer` for `customerId`, and nothing for `id`. */
export function subjectOf(name: string): string {
  return nounOf(plainName(name).replace(/(uuid|id|name|slug|key|number)$/, ""));
}

/** Whether a field may hold what a parameter wants, as `path` and `default_branch` do for `filepath` and `branch`. */
export function isNamedLike(field: string, parameter: string): boolean {
  const [has, wants] = [plainName(field), plainName(parameter)];
  return has === wants || (!isKey(field) && !isKey(parameter) && (wants.endsWith(has) || has.endsWith(wants)));
}

/** The values of a record's fields that are named like a parameter. An object there gives its own keys. */
export function valuesNamed(record: unknown, parameter: string): Id[] {
  if (!isObject(record)) return [];
  const isExact = (name: string): number => Number(plainName(name) === plainName(parameter));
  return Object.entries(record)
    .filter(([name]) => isNamedLike(name, parameter) || (!isKey(parameter) && subjectOf(name) === subjectOf(parameter)))
    .sort(([left], [right]) => isExact(right) - isExact(left))
    .flatMap(([, value]) => (isObject(value) ? keysIn(value) : value))
    .filter(isId)
    .filter((value) => value !== "");
}

/** The values by which a URL might name a record. Names come first: a number could be another record's name. */
export function keysIn(record: unknown): Id[] {
  const fields = Object.entries(isObject(record) ? record : { name: record });
  return [
    ...fields.filter(([name]) => keyFields.test(name)),
    ...fields.filter(([name]) => isKey(name) || name === "sha"),
  ]
    .map(([, value]) => value)
    .filter(isId);
}

/** What the OpenAPI `links` of an operation take from its answer for a parameter of one of the target operations. */
export function linkedValues(source: Operation, answer: unknown, targets: string[], parameter: string): Id[] {
  return (successOf(source).response?.links ?? [])
    .filter(({ operation }) => targets.includes(operation))
    .flatMap(({ parameters }) => (Object.hasOwn(parameters, parameter) ? [parameters[parameter] ?? ""] : []))
    .map((pointer) => unwrap(answer, pointerKeys(pointer)))
    .filter(isId);
}
