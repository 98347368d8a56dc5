import { pointerKeys, unwrap } from "../../base/json.js";
import type { Fill, Operation } from "../../contract/contract.js";
import { declaredResponse } from "../../contract/media.js";

export interface PageRequest {
  /** Added to the first page's. */
  query?: Record<string, unknown>;
  /** In place of the whole query. */
  search?: string;
  /** Whether it names the page by a number, which a write can shift. */
  isCounted?: boolean;
}

export interface Progress {
  pages: number;
  records: number;
  /** Of the last record, if this page brought a new one. */
  lastKey: string | undefined;
}

/** How to ask for the page after an answer. Undefined when that was the last. */
export function nextPage(
  operation: Operation,
  { headers, body }: { headers: Headers; body: unknown },
  { pages, records, lastKey }: Progress,
): PageRequest | undefined {
  const {
    cursor,
    after: [after] = [],
    offset: [offset] = [],
    page: [page] = [],
    firstPage = 1,
    firstOffset = 0,
  } = operation.paging ?? {};
  const fills = Object.entries(declaredResponse(operation, 200)?.fills ?? {});
  const placeOf = (fill: Fill): string | undefined => fills.find(([, each]) => each === fill)?.[0];
  const told = (fill: Fill): unknown => {
    const place = placeOf(fill);
    if (place === undefined) return undefined;
    const value = place.startsWith("/") ? unwrap(body, pointerKeys(place)) : headers.get(place);
    return value === null || value === "" ? undefined : value;
  };
  if (String(told("hasMore")) === "false" || String(told("isLast")) === "true") return undefined;

  const token = cursor ? (unwrap(body, cursor.next) ?? undefined) : told("nextToken");
  const parameter = cursor?.parameter ?? after ?? offset ?? page;
  if (token !== undefined && parameter !== undefined) return { query: { [parameter]: token } };
  const url = told("nextUrl") ?? /<([^<>]*)>[^<]*\brel="?next\b/.exec(headers.get("link") ?? "")?.[1];
  // Only its query: behind a proxy, the URL may name a host which must not get the credentials.
  const search = typeof url === "string" ? /\?[^#]*/.exec(url)?.[0] : undefined;
  if (search !== undefined) return { search, isCounted: (offset ?? page) !== undefined };

  const wouldHaveSaid = cursor ?? placeOf("nextUrl") ?? (after && placeOf("nextToken"));
  if (wouldHaveSaid !== undefined || lastKey === undefined || records >= Number(told("total"))) return undefined;
  if (offset !== undefined) return { query: { [offset]: firstOffset + records }, isCounted: true };
  if (page !== undefined) return { query: { [page]: firstPage + pages }, isCounted: true };
  return after === undefined ? undefined : { query: { [after]: lastKey } };
}
