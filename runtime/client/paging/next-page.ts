import { pointerKeys, unwrap } from "../../base/json.js";
import type { Operation, Parameter } from "../../contract/contract.js";
import { declaredResponse } from "../../contract/media-types.js";

export interface PageRequest {
  /** Added to the first page's. */
  query?: Record<string, unknown>;
  /** In place of the whole query. */
  search?: string;
  /** A URL that tells the page by its path. */
  link?: string;
  /** Whether the server has not said that there is such a page. */
  isGuess?: boolean;
  /** Whether it names the page by a number, which a write can shift. */
  isCounted?: boolean;
}

export interface Progress {
  pages: number;
  records: number;
  /** The id of the page's last record: undefined when it has no records, and null when they have no ids. */
  lastKey: unknown;
  /** Whether a URL led to this page, so that the lack of one means the end. */
  wasLinked?: boolean;
}

/** What an answer may say of the next page. */
export const pagingFills = ["hasMore", "isLast", "nextToken", "nextUrl", "total", "pages"] as const;
type Fill = (typeof pagingFills)[number];

export function linkHeaderOf(operation: Pick<Operation, "responses">): Parameter | undefined {
  return declaredResponse(operation, 200)?.headers?.find(({ name }) => name.toLowerCase() === "link");
}

/** How to ask for the page after an answer. Undefined when that was the last. */
export function nextPage(
  operation: Pick<Operation, "paging" | "responses">,
  { headers, body }: { headers: Headers; body: unknown },
  { pages, records, lastKey, wasLinked }: Progress,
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
  if (typeof url === "string" && parameter === undefined) return { link: url };

  const wouldHaveSaid = cursor ?? placeOf("nextUrl") ?? (after && placeOf("nextToken"));
  const isComplete =
    records >= Number(told("total")) || (page !== undefined && offset === undefined && pages >= Number(told("pages")));
  if (wouldHaveSaid !== undefined || wasLinked || lastKey === undefined || isComplete) return undefined;
  const isGuess = (told("hasMore") ?? told("isLast") ?? told("total") ?? told("pages")) === undefined;
  if (offset !== undefined) return { query: { [offset]: firstOffset + records }, isCounted: true, isGuess };
  if (page !== undefined) return { query: { [page]: firstPage + pages }, isCounted: true, isGuess };
  // Beside a Link header, the parameter takes a token and no id.
  return after === undefined || lastKey === null || linkHeaderOf(operation)
    ? undefined
    : { query: { [after]: lastKey }, isGuess };
}
