import { getOwn, type JsonObject } from "../../../runtime/base/json.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import type { Attributes } from "../../state/directory/entry.js";

export interface Page {
  records: Attributes[];
  total: number;
  hasMore: boolean;
}

/** The page of matching records that a query asks for. */
export function pageOf(records: Attributes[], { filters = {}, paging = {} }: Operation, query: JsonObject): Page {
  const conditions = Object.entries(filters).flatMap(([name, filter]) => {
    const { field = name, any = [] } = typeof filter === "string" ? { field: filter, any: [] as unknown[] } : filter;
    const wanted = getOwn(query, name);
    return wanted === undefined || any.some((each) => each === wanted) ? [] : { field, wanted };
  });
  const matching = records.filter((record) =>
    conditions.every(({ field, wanted }) => overlaps(getOwn(record, field), wanted)),
  );
  const numberIn = (names: string[] = []): number | undefined => {
    const value = Number(names.map((name) => getOwn(query, name)).find((each) => each !== undefined));
    return Number.isInteger(value) && value >= 0 ? value : undefined;
  };
  const { firstPage = 1 } = paging;
  const size = numberIn(paging.size);
  const start =
    numberIn(paging.offset) ??
    Math.max((numberIn(paging.page) ?? firstPage) - firstPage, 0) * (size ?? matching.length);
  const page = matching.slice(start, size === undefined ? undefined : start + size);
  return { records: page, total: matching.length, hasMore: start + page.length < matching.length };
}

function overlaps(value: unknown, wanted: unknown): boolean {
  const spellings = (each: unknown): string[] =>
    [each].flat().map((item) => (typeof item === "string" ? item : JSON.stringify(item)));
  return spellings(value).some((spelling) => spellings(wanted).includes(spelling));
}
