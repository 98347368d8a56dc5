import { valueAt } from "../../../../common/contract/field-path.js";
import type { SchemaReader } from "../../../../common/sample/schema-reader.js";
import { rootOf, withoutQuery } from "../../../../runtime/http/http-message.js";
import { formDecode } from "../../../../runtime/wire/raw-query.js";
import type { Located } from "../../../state/directory/entry.js";
import { Choices, type Facts, ownUrl } from "../fills.js";
import type { RecordCall } from "../records/record-call.js";
import { textOf } from "./compare.js";
import type { Page } from "./page.js";
import { decodeToken, encodeToken, type PageToken, tokenParameter } from "./page-token.js";

/** All that an answer may say of a page, and its `Link` header, which only a page with a next one has. */
export function pageFacts(page: Page, call: RecordCall, reader: SchemaReader): { facts: Facts; link?: string } {
  const { records, total, start, size, number, offset } = page;
  const {
    operation,
    kind,
    input: { request },
    envelope,
  } = call;
  const { paging = {} } = operation;
  const { firstPage = 1, firstOffset = 0 } = paging;
  const [first, last] = [records[0], records.at(-1)];
  const remaining = Math.max(total - start - records.length, 0);
  const pages = size ? Math.max(Math.ceil(total / size), 1) : 1;
  const idOf = (located: Located | undefined): unknown =>
    located ? (valueAt(located.entry.attributes, kind.idField) ?? kind.namesOf(located.entry.attributes)[0]) : null;

  const isCounted =
    page.style === "offset"
      ? "offset"
      : page.style === "page" || (paging.page && page.style !== "token")
        ? "page"
        : undefined;
  const counting = isCounted ?? (paging.after ? undefined : paging.offset ? "offset" : paging.page && "page");
  const counter = counting && paging[counting]?.[0];
  const numberAt = (step: number): number =>
    counting === "offset"
      ? Math.max(offset + (step > 0 ? records.length : -(size ?? offset)), firstOffset)
      : number + step;
  const pagingNames = [paging.offset, paging.page, paging.after, paging.before, tokenParameter].flat();
  const isPlace = ([name = "", value]: string[]): boolean =>
    pagingNames.includes(formDecode(name)) || decodeToken(value) !== undefined;
  const kept = request.originalUrl
    .replace(/^[^?]*\??/, "")
    .split("&")
    .filter((pair) => pair !== "" && !isPlace(pair.split("=")));
  const urlWith = (...pairs: [string | undefined, unknown][]): string => {
    const added = pairs.flatMap(([name, value]) =>
      name === undefined ? [] : `${encodeURIComponent(name)}=${encodeURIComponent(textOf(value))}`,
    );
    return [withoutQuery(request.originalUrl), [...kept, ...added].join("&")].filter(Boolean).join("?");
  };
  const neighbour = (
    side: PageToken["side"],
    edge: Located | undefined,
  ): { token: Choices; url: string } | undefined => {
    if (!edge) return undefined;
    const count = numberAt(side === "after" ? 1 : -1);
    const token = encodeToken({ side, number: count, position: page.order.positionOf(edge) });
    const cursor = counting
      ? undefined
      : operation.parameters.find(({ name }) => name === (paging[side] ?? paging.after)?.[0]);
    const value = cursor && [token, idOf(edge)].find((each) => reader.accepts(cursor.schema, each));
    const url =
      value === undefined ? urlWith([counter, count], [tokenParameter, token]) : urlWith([cursor?.name, value]);
    return { url, token: new Choices(...(cursor && value !== undefined ? [value] : []), token, idOf(edge), count) };
  };
  const next = remaining > 0 ? neighbour("after", last) : undefined;
  const previous = start > 0 ? neighbour("before", first) : undefined;
  const lastCount = counting === "offset" ? firstOffset + (pages - 1) * (size ?? 0) : firstPage + pages - 1;
  const urls = {
    next: next?.url,
    prev: previous?.url,
    first: urlWith(),
    last: counting && urlWith([counter, lastCount]),
  };
  const links = Object.entries(urls).flatMap(([rel, url]) => (url ? { rel, href: rootOf(request) + url } : []));
  const link =
    next && operation.method === "GET"
      ? links
          .map(({ rel, href }) => `<${href.replace(/[<>"\s]|[^\x21-\x7e]/gu, encodeURIComponent)}>; rel="${rel}"`)
          .join(", ")
      : undefined;
  const hasMore = page.isBackward ? start > 0 : next !== undefined;

  const facts: Facts = {
    ...{ total, count: records.length, remaining, hasMore, isLast: !hasMore },
    ...{
      page: number,
      pages,
      size: new Choices(size ?? records.length, 1),
      offset,
      firstId: idOf(first),
      lastId: idOf(last),
    },
    next: next ? undefined : null,
    nextToken: next?.token ?? null,
    nextUrl: next ? ownUrl(request, next.url) : null,
    nextPage: next ? number + 1 : null,
    nextOffset: next ? offset + records.length : null,
    previous: previous ? undefined : null,
    previousToken: previous?.token ?? null,
    previousUrl: previous ? ownUrl(request, previous.url) : null,
    previousPage: previous ? number - 1 : null,
    selfUrl: ownUrl(request, request.originalUrl),
    firstUrl: ownUrl(request, urls.first),
    lastUrl: urls.last ? ownUrl(request, urls.last) : null,
    links: new Choices([{ rel: "self", href: rootOf(request) + request.originalUrl }, ...links], []),
    listKey: envelope.response?.at(-1),
  };
  return { facts, link };
}
