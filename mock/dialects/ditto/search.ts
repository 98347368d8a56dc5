import { toJson } from "../../../runtime/base/exact-json.js";
import { isObject } from "../../../runtime/base/json.js";
import type { StreamEvent } from "../../../runtime/contract/operation-types.js";
import { dittoError } from "../../../runtime/dialects/ditto/conventions.js";
import type { AnyResult } from "../../../runtime/http/handler-types.js";
import { parseJsonOrKeep } from "../../../runtime/wire/coerce.js";
import type { Located } from "../../state/directory/entry.js";
import { firstWhere } from "../../state/resources/id-order.js";
import type { Call } from "./call.js";
import { compileFilter } from "./rql/compile.js";
import { invalidOption, parseOptions, parseSort, type SortKey } from "./search-options.js";
import { compareRanks, type Rank, rankOf } from "./search-order.js";
import { namespaceOf, permits, thingNotFound, wholeThing } from "./thing.js";

interface Criteria {
  filter?: string;
  namespaces?: string;
  sort?: string;
}

interface Matches {
  all: readonly Located[];
  first: number;
}

const defaultSize = 25;

/** D30 to D32 */
export async function searchPage(call: Call): Promise<AnyResult> {
  const { sort, cursor, limit, size = limit?.count ?? defaultSize } = parseOptions(call.text("option"));
  const projection = call.projection();
  const given = criteriaOf(call, sort);
  const { criteria, after } = cursor === undefined ? { criteria: given, after: undefined } : readCursor(cursor, given);
  const keys = parseSort(criteria.sort);
  const { all, first } = await findMatches(call, criteria, keys, after);
  const end = (limit?.offset ?? 0) + size;
  const things = all.slice(first + end - size, first + end).map(({ entry }) => wholeThing(entry, call.viewer));
  const items = things.map((thing) => projection(thing));
  if (all.length <= first + end) return { status: 200, body: { items } };
  if (limit) return { status: 200, body: { items, nextPageOffset: end } };
  const last = things.at(-1);
  const next = Buffer.from(toJson({ criteria, after: last && rankOf(last, keys) })).toString("base64url");
  return { status: 200, body: { items, cursor: next } };
}

export async function count(call: Call): Promise<AnyResult> {
  return { status: 200, body: (await findMatches(call, criteriaOf(call), [])).all.length };
}

/** D34 to D38 */
export async function searchStream(call: Call, lastId: string | undefined): Promise<AsyncIterable<StreamEvent>> {
  const { sort, cursor, limit } = parseOptions(call.text("option"), true);
  if (cursor !== undefined || limit) invalidOption("A streamed search takes neither cursor() nor limit()");
  const projection = call.projection();
  const keys = parseSort(sort);
  const last = lastId === undefined ? undefined : call.find(lastId);
  const isLost = lastId !== undefined && !last;
  const { all, first } = await findMatches(
    call,
    criteriaOf(call),
    keys,
    last && rankOf(wholeThing(last, call.viewer), keys),
  );
  // Only pointers to the stored Things, so that a slow reader's results cost little.
  const matches = all.slice(first);
  // eslint-disable-next-line @typescript-eslint/require-await -- a stream handler gives an async iterable
  return (async function* (): AsyncGenerator<StreamEvent> {
    if (isLost) yield { event: "message", data: dittoError(thingNotFound(lastId)).body };
    for (const { entry } of isLost ? [] : matches)
      yield {
        event: "message",
        id: String(entry.attributes.thingId),
        data: projection(wholeThing(entry, call.viewer)),
      };
  })();
}

function criteriaOf(call: Call, sort?: string): Criteria {
  return { filter: call.text("filter"), namespaces: call.list("namespaces")?.join(), sort };
}

/** With the index of the first that comes after a rank. Use them before the next `await`. */
async function findMatches(call: Call, criteria: Criteria, keys: SortKey[], after?: Rank): Promise<Matches> {
  const { viewer, store, things } = call;
  const filter = compileFilter(criteria.filter, "search");
  const namespaces = criteria.namespaces === undefined ? undefined : new Set(criteria.namespaces.split(","));
  const ranking = ({ entry }: Located): Rank => rankOf(wholeThing(entry, viewer), keys);
  const all = await store.listings.select(things, {
    key: toJson([criteria.filter, criteria.namespaces, keys, viewer]),
    matches: ({ entry }) =>
      permits(entry.attributes, viewer, "READ") &&
      (namespaces?.has(namespaceOf(String(entry.attributes.thingId))) ?? true) &&
      filter(wholeThing(entry, viewer)),
    rankOf: ranking,
    compare: (a, b) => compareRanks(a, b, keys),
  });
  return { all, first: after ? firstWhere(all, (each) => compareRanks(ranking(each), after, keys) > 0) : 0 };
}

/** A cursor holds its search, so a client need not repeat that, but may not change it. */
function readCursor(cursor: string, given: Criteria): { criteria: Criteria; after: Rank } {
  const content = parseJsonOrKeep(Buffer.from(cursor, "base64url").toString());
  const { criteria, after } = isObject(content) ? content : {};
  if (!isObject(criteria) || !Array.isArray(after) || Object.values(criteria).some((each) => typeof each !== "string"))
    return invalidOption("cursor() holds no cursor that a search gave");
  const held: Criteria = criteria;
  const sameSort = given.sort === undefined || toJson(parseSort(given.sort)) === toJson(parseSort(held.sort));
  if (!sameSort || (given.filter !== undefined && given.filter !== held.filter))
    invalidOption("The cursor belongs to a search with another filter or sort");
  return { criteria: { ...held, namespaces: given.namespaces ?? held.namespaces }, after };
}
