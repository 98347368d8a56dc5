import { toJson } from "../../base/exact-json.js";
import { getOwn, isObject, pointerKeys, unwrap } from "../../base/json.js";
import type { ClientOperation } from "../../contract/client-contract.js";
import type { FieldPath } from "../../contract/contract.js";
import { call, type ClientContext } from "../call.js";
import type { AnyAnswer, AnyInput } from "../client-types.js";
import { ResponseError } from "../read-response.js";
import { nextPage, type PageRequest } from "./next-page.js";

export interface Page {
  body: unknown;
  records: unknown[];
  /** Whether it was asked for by a number, which a write can shift. */
  isCounted: boolean;
}

/** Inserts can push the records of one page onto the next, but hardly this often in a row. */
const maxRepeats = 3;

export function fieldOf(record: unknown, path: FieldPath): unknown {
  return unwrap(record, path.startsWith("/") ? pointerKeys(path) : [path]);
}

/** Each page of a listing, from the one that the input asks for. */
export async function* walkPages(
  client: ClientContext,
  operation: ClientOperation,
  input: AnyInput,
): AsyncGenerator<Page> {
  const { name, listing: { records: keys = [], id, places = {} } = {} } = operation;
  const placeOf = (parameter: string): string[] => getOwn(places, parameter) ?? ["query", parameter];
  const given = ([parameter]: string[] = []): unknown => parameter && unwrap(input, placeOf(parameter));
  const idOf = (record: unknown): unknown => (id === undefined ? undefined : fieldOf(record, id));
  const paging = { ...operation.paging };
  const { firstPage = 1, firstOffset = 0, cursor } = paging;
  const [page, offset] = [given(paging.page), given(paging.offset)];
  // The caller's way of counting goes on.
  if (page !== undefined && offset === undefined) paging.offset = undefined;
  const progress = {
    pages: Number(page ?? firstPage) - firstPage,
    records: Number(offset ?? firstOffset) - firstOffset,
  };
  const start = cursor?.parameter ?? paging.after?.[0];
  const asked = new Set(start === undefined ? [] : [toJson({ query: { [start]: given([start]) } })]);
  const seen = new Set<string>();
  let repeats = 0;

  for (let request: PageRequest | undefined = {}; request;) {
    const { query = {}, isGuess, isCounted = false } = request;
    const paged = Object.entries(query).reduce((all, [key, value]) => withValue(all, placeOf(key), value), input);
    const answer = await callForPage(client, operation, paged, request);
    if (!answer) return;
    const { status, body } = answer;
    const listed = unwrap(body, keys) ?? [];
    if (!Array.isArray(listed)) throw new ResponseError(`${name} got a page with no list`, status, body);
    const records: unknown[] = listed;
    // A stated cursor is trusted, since its listing may leave out the ids.
    const mark = toJson(idOf(records[0]) === undefined ? records : records.map(idOf));
    repeats = !cursor && records.length > 0 && seen.size === seen.add(mark).size ? repeats + 1 : 0;
    // Past the end, a server gives nothing, or the last page again.
    if (isGuess && (records.length === 0 || repeats > 0)) return;
    progress.pages++;
    progress.records += records.length;
    const lastKey = records.length === 0 ? undefined : (idOf(records.at(-1)) ?? null);
    const wasLinked: boolean = (request.search ?? request.link) !== undefined;
    request = nextPage({ ...operation, paging }, answer, { ...progress, lastKey, wasLinked });
    const position = request && toJson({ query: request.query, url: request.search ?? request.link });
    const isLoop = position !== undefined && asked.size === asked.add(position).size;
    if (isLoop || repeats >= maxRepeats)
      throw new ResponseError(`${name} led back to an earlier page, so its pages would never end`, status, body);
    if (repeats === 0) yield { body, records, isCounted };
  }
}

/** Undefined where the server says that a page which it never promised is not there. */
async function callForPage(
  client: ClientContext,
  operation: ClientOperation,
  input: AnyInput,
  { search, link, isGuess }: PageRequest,
): Promise<AnyAnswer | undefined> {
  const redirect = (url: string): string => {
    if (search !== undefined) return url.replace(/\?.*/s, "") + search;
    if (link === undefined) return url;
    const own = new URL(url, (globalThis as { location?: { href: string } }).location?.href);
    const next = new URL(link, own);
    if (next.origin === own.origin) return next.href;
    throw new ResponseError(`${operation.name} has its next page on another origin, so it is not followed`, 200, link);
  };
  try {
    const answer = await call(client, operation, input, redirect);
    if (answer.ok) return answer;
    throw new ResponseError(`${operation.name} got the status ${answer.status}`, answer.status, answer.body);
  } catch (error) {
    if (isGuess && error instanceof ResponseError && [404, 416].includes(error.status)) return undefined;
    throw error;
  }
}

function withValue<T>(holder: T, [key, ...rest]: string[], value: unknown): T {
  if (key === undefined) return value as T;
  const fields = isObject(holder) ? holder : {};
  return { ...fields, [key]: withValue(getOwn(fields, key), rest, value) } as T;
}
