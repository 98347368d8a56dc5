import { toJson } from "../../../../runtime/base/exact-json.js";
import { filterKeys, getOwn, isObject, type JsonObject, preview } from "../../../../runtime/base/json.js";
import { factsOf } from "../../../../runtime/contract/schema-facts.js";
import { queryValue } from "../../../../runtime/http/credentials.js";
import type { Located } from "../../../state/directory/entry.js";
import { firstWhere } from "../../../state/resources/id-order.js";
import { badRequest } from "../../dialect.js";
import type { Finder } from "../records/finder.js";
import type { RecordCall } from "../records/record-call.js";
import { compare, textOf } from "./compare.js";
import { testsOf } from "./filters.js";
import { firstGiven, Order } from "./order.js";
import { decodeToken, type PageToken, tokenParameter } from "./page-token.js";

export interface Page {
  records: Located[];
  /** Of all that match. */
  total: number;
  /** How many of those come before it. */
  start: number;
  size: number | undefined;
  /** As the request has them, or else as `start` implies. */
  number: number;
  offset: number;
  /** Whether the request walks towards the first record. */
  isBackward: boolean;
  /** How the request named it. */
  style: "token" | "page" | "offset" | undefined;
  order: Order;
  /** The place in the log that it shows. */
  version: number;
}

/** The page of matching records that a request asks for. */
export async function pageOf(call: RecordCall, finder: Finder): Promise<Page> {
  const { operation, kind, input } = call;
  const { paging = {}, filters = {} } = operation;
  const given = optionsIn(call);
  const tests = testsOf(filters, given, kind.fields);
  const order = new Order(operation.sort, given, kind.fields);
  const all = await finder.select(call.collection, {
    key: toJson([operation.name, filterKeys(given, (name) => Object.hasOwn(filters, name)), order.key]),
    matches: ({ entry }) => tests.every((test) => test(entry.attributes)),
    rankOf: (located) => order.positionOf(located),
    compare: order.compare,
  });

  const numberIn = (names: string[] | undefined): number | undefined => {
    const value = Number(firstGiven(names, given));
    return Number.isInteger(value) && value >= 0 ? value : undefined;
  };
  const { firstPage = 1, firstOffset = 0 } = paging;
  const asked = numberIn(paging.size);
  // Beside a cursor, 0 asks for no limit: a page of nothing would lead nowhere.
  const size = (asked === 0 && paging.after ? undefined : asked) ?? paging.defaultSize;
  const [offset, page] = [numberIn(paging.offset), numberIn(paging.page)];
  const beside = input.request.url.includes(tokenParameter)
    ? decodeToken(queryValue(input.request.url, tokenParameter))
    : undefined;
  // In whichever parameter it comes back: to ignore it would keep the client on one page for ever.
  const own = Object.values(given).map(decodeToken).find(Boolean);
  // A client that changes the number in a link means that number.
  const token = own ?? (beside?.number === (offset ?? page ?? beside?.number) ? beside : undefined);
  const cut = token ? cutAt(token, all, order) : cutAtId(call, given, all, order, finder);

  const counted =
    offset !== undefined
      ? Math.max(offset - firstOffset, 0)
      : Math.max((page ?? firstPage) - firstPage, 0) * (size ?? all.length);
  const isBackward = cut?.side === "before";
  const start = !cut ? counted : isBackward ? Math.max(cut.index - (size ?? cut.index), 0) : cut.index;
  return {
    records: all.slice(start, isBackward ? cut.index : size === undefined ? undefined : start + size),
    total: all.length,
    start,
    size,
    number: page ?? firstPage + (size ? Math.ceil(start / size) : 0),
    offset: Math.max(offset ?? start + firstOffset, firstOffset),
    isBackward: isBackward && firstGiven(paging.before, given) !== undefined,
    style: offset !== undefined ? "offset" : page !== undefined ? "page" : cut && "token",
    order,
    version: finder.store.directory.log.head,
  };
}

/** The query and a POST's body, with the members of an object also under names such as `page[size]`. */
function optionsIn({ input: { body }, givenQuery }: RecordCall): JsonObject {
  const options = { ...(isObject(body) && !Buffer.isBuffer(body) ? body : {}), ...givenQuery };
  const named = Object.entries(options);
  for (const [name, value] of named) {
    if (!isObject(value) || name.split("[").length >= 4) continue;
    for (const [key, member] of Object.entries(value)) named.push([`${name}[${key}]`, member]);
  }
  return Object.fromEntries(named);
}

interface Cut {
  side: PageToken["side"];
  /** How many records come before the cut. */
  index: number;
}

function cutAt({ side, position }: Omit<PageToken, "number">, all: readonly Located[], order: Order): Cut {
  const least = side === "after" ? 1 : 0;
  return { side, index: firstWhere(all, (located) => order.compare(order.positionOf(located), position) >= least) };
}

/** The record that a request names may have been deleted since, or may not match its filters. */
function cutAtId(
  call: RecordCall,
  given: JsonObject,
  all: readonly Located[],
  order: Order,
  finder: Finder,
): Cut | undefined {
  const { operation, collection, kind } = call;
  for (const side of ["after", "before"] as const) {
    const name = operation.paging?.[side]?.find((each) => firstGiven([each], given) !== undefined);
    if (name === undefined) continue;
    const value = getOwn(given, name);
    const id = textOf(value);
    const located = finder.find(collection, id)[0]?.located ?? finder.deleted(collection, id);
    if (located) return cutAt({ side, position: order.positionOf(located) }, all, order);
    const parameter = operation.parameters.find((each) => each.name === name);
    if (
      /^([*0]|-1)$/.test(id) ||
      parameter?.required ||
      value === factsOf(parameter?.schema, kind.resource.schemas).flat.default
    )
      continue;
    if (!/^\d+$/.test(id))
      throw badRequest(
        `${parameter ? "query" : "body"}.${name} is ${preview(value)}, which is neither a page's token nor a record's id`,
      );
    const index = all.findIndex(({ entry }) => compare(kind.namesOf(entry.attributes)[0], id) > 0);
    return { side, index: index < 0 ? all.length : index };
  }
  return undefined;
}
