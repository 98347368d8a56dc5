import { pointerKeys, preview } from "../../../runtime/base/json.js";
import { CodedError } from "../../../runtime/wire/http-error.js";
import type { Pointer } from "./pointer.js";
import { isKnownProperty } from "./rql/properties.js";

export interface SortKey {
  property: Pointer;
  /** 1 ascends, and -1 descends. */
  direction: number;
}

export interface SearchOptions {
  /** As it was written, with a raw `+` restored. */
  sort?: string;
  size?: number;
  cursor?: string;
  limit?: { offset: number; count: number };
}

const maxSize = 200;
const maxSortKeys = 32;
const maxSortLength = 64 * 1024;

export function invalidOption(problem: string): never {
  throw new CodedError(400, "thing-search:search.option.invalid", problem);
}

/** D31, D32. A stream ignores `size` (D35), so there any number will do. */
export function parseOptions(text = "", isStream = false): SearchOptions {
  const options: SearchOptions = {};
  const option = /\s*(sort|size|cursor|limit)\(([^()]*)\)(?:,(?!$)|$)/y;
  while (option.lastIndex < text.length) {
    const [, name = "", operand = ""] =
      option.exec(text) ?? unparsable(`option must list sort(), size(), cursor() or limit(), but is ${preview(text)}`);
    if (Object.hasOwn(options, name)) invalidOption(`option has ${name}() twice`);
    // A query decodes a raw "+" as a space.
    if (name === "sort") options.sort = operand.replace(/(^|,) +(?![ +-])/g, "$1+").replace(/(^|,) +/g, "$1");
    else if (name === "cursor") options.cursor = operand;
    else if (name === "size") options.size = isStream && /^\d+$/.test(operand) ? undefined : sizeIn(operand, "size");
    else {
      const [, offset = "", count = ""] =
        /^(\d+), *(\d+)$/.exec(operand) ?? unparsable("limit() takes an offset and a count");
      options.limit = { offset: Number(offset), count: sizeIn(count, "The count of limit()") };
    }
  }
  if (options.limit && (options.cursor ?? options.size) !== undefined)
    invalidOption("limit() cannot go with cursor() or size()");
  return options;
}

/** The id comes last unless it is a key already, so no two Things tie (D35). */
export function parseSort(text = "+thingId"): SortKey[] {
  if (text.length > maxSortLength) invalidOption(`sort() is over ${maxSortLength} characters long`);
  const keys = text.split(",").map((key): SortKey => {
    const property = pointerKeys(key.slice(1).replace(/^\/?/, "/"));
    if (!/^[+-]/.test(key)) unparsable(`The sort key ${preview(key)} must start with + or -`);
    if (!isKnownProperty(property, "search", false)) unparsable(`${preview(key)} is not a property to sort by`);
    return { property, direction: key.startsWith("-") ? -1 : 1 };
  });
  if (keys.length > maxSortKeys) invalidOption(`sort() may have ${maxSortKeys} keys`);
  return keys.some(({ property }) => property[0] === "thingId")
    ? keys
    : [...keys, { property: ["thingId"], direction: 1 }];
}

function sizeIn(text: string, what: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= maxSize) return Number(text);
  return invalidOption(`${what} must be from 1 to ${maxSize}, but is ${preview(text)}`);
}

function unparsable(problem: string): never {
  throw new CodedError(400, "rql.expression.invalid", problem);
}
