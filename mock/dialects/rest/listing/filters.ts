import { fieldPathOf, keysOf, valueAt } from "../../../../common/contract/field-path.js";
import type { RecordFields } from "../../../../common/contract/record-fields.js";
import { getOwn, isObject, type JsonObject } from "../../../../runtime/base/json.js";
import type { FieldPath, Filter, FilterRule } from "../../../../runtime/contract/contract.js";
import type { Attributes } from "../../../state/directory/entry.js";
import { compare, holds, textOf } from "./compare.js";
import { type Term, termsOf } from "./selector.js";

type Test = (record: Attributes) => boolean;

/** What a record must pass, for the values that a request gives a listing's filters. */
export function testsOf(filters: Record<string, Filter>, given: JsonObject, fields: RecordFields): Test[] {
  return Object.entries(filters).flatMap(([name, filter]): Test | Test[] => {
    const {
      field,
      match,
      any = [],
      default: fallback,
    } = typeof filter === "string" ? ({ field: filter } as FilterRule) : filter;
    const value = getOwn(given, name);
    if (match === "lift")
      return value === true || value === "true"
        ? []
        : (record) => (valueAt(record, field ?? "") === true) === (fallback === "true");
    const wanted = value ?? fallback;
    if (wanted === undefined || [wanted].flat().some((each) => any.includes(textOf(each)))) return [];
    if (match === "selector" || field === undefined)
      return selectorTests(termsOf(wanted), field, match === "contains", fields);
    // A default hides only the records that say otherwise.
    if (value === undefined)
      return (record) => valueAt(record, field) === undefined || testOf(field, match, [textOf(wanted)])(record);
    if (!isObject(wanted)) return testOf(field, match, [wanted].flat().map(textOf));
    // The keys of `created[gte]` are filters of their own.
    const members = Object.entries(wanted).filter(([key]) => !Object.hasOwn(filters, `${name}[${key}]`));
    return members.map(([key, member]) => testOf(fieldPathOf([...keysOf(field), key]), match, [textOf(member)]));
  });
}

/** The field that a request means by a name of its own choice, such as `metadata.name` or `createdAt`. */
export function fieldMeantBy(name: string, fields: RecordFields): FieldPath | undefined {
  const [first = "", ...below] = name.split(/[./]/);
  if (fields.top.length === 0) return fieldPathOf([first, ...below]);
  const field = fields.meantBy(name);
  const holder = field || below.length === 0 ? undefined : fields.named(first);
  return field?.path ?? (holder && fieldPathOf([...holder.keys, ...below]));
}

/** A term about a field that the records do not have selects them all. In a search, a lone word may be anywhere. */
function selectorTests(terms: Term[], map: FieldPath | undefined, isSearch: boolean, fields: RecordFields): Test[] {
  return terms.flatMap(({ key, match, values }): Test | [] => {
    if (isSearch && !values) return (record) => mentions(record, key.toLowerCase()) === (match !== "not");
    const path = map === undefined ? values && fieldMeantBy(key, fields) : fieldPathOf([...keysOf(map), key]);
    if (path === undefined || values?.length === 0) return [];
    return values
      ? testOf(path, match, values)
      : (record) => (valueAt(record, path) === undefined) === (match === "not");
  });
}

function mentions(value: unknown, word: string): boolean {
  return typeof value === "object" && value !== null
    ? Object.values(value).some((member) => mentions(member, word))
    : typeof value === "string" && value.toLowerCase().includes(word);
}

const orders: Partial<Record<string, number[]>> = { gt: [1], gte: [0, 1], lt: [-1], lte: [-1, 0] };

function testOf(path: FieldPath, match: FilterRule["match"], values: string[]): Test {
  const choices = [...new Set(values.flatMap((value) => [value, ...value.split(",")]))];
  const equals = (value: unknown): boolean =>
    choices.some(
      (choice) =>
        holds(value, choice) ||
        (choice === "*" && value !== undefined && value !== null) ||
        // `favorited=jake` can only ask whether the flag is set.
        (value === true && !/^(false|0)$/i.test(choice)) ||
        (value === false && choice === "0") ||
        // A flag that was never set is off.
        ((value ?? false) === false && /^false$/i.test(choice)),
    );
  return (record) => {
    const value = valueAt(record, path);
    if (match === undefined || match === "not") return equals(value) === (match === undefined);
    if (value === undefined || value === null) return false;
    return values.some((wanted) => {
      if (match === "prefix") return textOf(value).startsWith(wanted);
      return orders[match]?.includes(compare(value, wanted)) ?? mentions(value, wanted.toLowerCase());
    });
  };
}
