import { didYouMean } from "../../../common/input/did-you-mean.js";
import { toJson } from "../../../runtime/base/exact-json.js";
import { getOwn } from "../../../runtime/base/json.js";
import { decodeOnce } from "../../../runtime/contract/path-template.js";
import { formDecode } from "../../../runtime/wire/raw-query.js";
import { isValidRecord, type Located } from "../../state/directory/entry.js";
import { badRequest } from "../dialect.js";
import type { Call } from "./call.js";

export const filterPrefix = "filter_";

export interface Filter {
  matches: (located: Located) => boolean;
  /** Equal for any two spellings of one filter. */
  key: string;
}

interface Condition {
  field: string;
  isUri: boolean;
  accepted: string[];
}

/** R9: every `filter_<field>` of a request must hold. `declared` are the listing's parameter names. */
export function readFilter(call: Call, declared: string[]): Filter {
  const conditions = [...call.query]
    .filter(([name]) => name.startsWith(filterPrefix))
    .flatMap(([name, values]) => {
      // Ignoring it would answer with every record, as if all had matched.
      if (!declared.includes(name))
        throw badRequest(`query.${name} is not a filter of ${call.collection.path}.${didYouMean(name, declared)}`);
      return values.map((raw) => readCondition(name.slice(filterPrefix.length), raw, call));
    });
  return {
    key: conditions
      .map(({ field, accepted }) => toJson([field, accepted.at(-1)]))
      .sort()
      .join(),
    matches: ({ entry }) =>
      isValidRecord(entry.attributes) &&
      conditions.every((condition) => holds(condition, getOwn(entry.attributes, condition.field))),
  };
}

function readCondition(field: string, raw: string, { resource, site }: Call): Condition {
  if (!resource.referenceFields.includes(field)) return { field, isUri: false, accepted: [formDecode(raw) ?? raw] };
  const path = site.ownPath(decodeUriValue(raw));
  // Decoding may or may not have used up an id's own escapes, so paths are compared with none left.
  return { field, isUri: true, accepted: path === undefined ? [] : [path, decodeOnce(path)] };
}

/** R10: once if the first slash is literal, and twice if it is encoded. `+` is never a space. */
export function decodeUriValue(raw: string): string {
  const isLiteral = /\/|%2F|%252F/i.exec(raw)?.[0] === "/";
  return isLiteral ? decodeOnce(raw) : decodeOnce(decodeOnce(raw));
}

function holds(condition: Condition, value: unknown): boolean {
  if (Array.isArray(value)) return value.some((item) => holds(condition, item));
  if (typeof value === "string") return condition.accepted.includes(condition.isUri ? decodeOnce(value) : value);
  return value !== undefined && condition.accepted.includes(toJson(value));
}
