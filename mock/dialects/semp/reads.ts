import { toJson } from "../../../runtime/base/exact-json.js";
import type { AnyResult } from "../../../runtime/http/handler-types.js";
import type { Attributes, Located } from "../../state/directory/entry.js";
import { firstWhere } from "../../state/resources/id-order.js";
import type { Resource } from "../../state/resources/resource.js";
import { levelsToRead } from "./access.js";
import { leavesOf } from "./attribute.js";
import type { Call } from "./call.js";
import { Page } from "./paging.js";
import { Presenter } from "./presenter.js";
import { parseWhere } from "./where.js";

export function requireReadable({ access, route, identity }: Call): void {
  access.require(levelsToRead(route), "read-only", identity, "read this");
}

export function answerWithObject(call: Call, record: Attributes): AnyResult {
  return call.answer({ ...new Presenter(call).present(record, call.identity) });
}

/** A singleton is there even when nothing is stored for it. */
export function storedObject(call: Call, resource: Resource): Attributes {
  const address = call.item(resource);
  call.store.require(resource.collection.singleton === undefined ? address : address.collection);
  return call.store.find(address)?.entry.attributes ?? {};
}

/** `ids` are in order, and `recordOf` gives what is stored for one. */
export function answerWithPage(
  call: Call,
  resource: Resource,
  ids: readonly string[],
  recordOf: (id: string) => Attributes,
): AnyResult {
  const isListed = testOf(call, resource);
  return pageOf(call, resource, isListed ? ids.filter((id) => isListed(recordOf(id))) : ids, String, recordOf);
}

export async function list(call: Call, resource: Resource): Promise<AnyResult> {
  // Everyone may list the scopes, and sees those that they have access to.
  if (resource.collection.accessScope === undefined) requireReadable(call);
  const collection = call.collection(resource);
  const { store, route, access } = call;
  store.require(collection);
  const isListed = testOf(call, resource);
  const idOf = ({ entry }: Located): string => resource.idOf(entry.attributes);
  const matching = await store.listings.select(collection, {
    key: isListed ? toJson([route.operation.name, call.terms("where"), access.user.access]) : "",
    matches: ({ entry }) => isListed?.(entry.attributes) ?? true,
    rankOf: idOf,
    compare: (a, b) => (a < b ? -1 : Number(a > b)),
  });
  return pageOf(call, resource, matching, idOf, ({ entry }) => entry.attributes);
}

/** Undefined where every object is listed. */
function testOf(call: Call, resource: Resource): ((record: Attributes) => boolean) | undefined {
  const { route, access } = call;
  const presenter = new Presenter(call);
  const readable = leavesOf(route.attributes).filter(({ attribute }) => !attribute.isWriteOnly);
  const condition = parseWhere(
    call.terms("where"),
    new Map(readable.map(({ path, attribute }) => [path.join("."), attribute.type])),
  );
  if (!condition && resource.collection.accessScope === undefined) return undefined;
  const levels = levelsToRead(route);
  return (record) => {
    const identity = call.identityOf(resource, record);
    return access.allows(levels, "read-only", identity) && (condition?.(presenter.dataOf(record, identity)) ?? true);
  };
}

function pageOf<T>(
  call: Call,
  resource: Resource,
  matching: readonly T[],
  idOf: (item: T) => string,
  recordOf: (item: T) => Attributes,
): AnyResult {
  const { route } = call;
  const [presenter, page] = [new Presenter(call), new Page(call)];
  const { after } = page;
  const start = after === undefined ? 0 : firstWhere(matching, (item) => idOf(item) > after);
  const shown = matching.slice(start, start + page.size);
  const objects = shown.map(recordOf).map((record) => presenter.present(record, call.identityOf(resource, record)));
  const last = start + shown.length < matching.length ? shown.at(-1) : undefined;
  return call.answer(
    {
      data: objects.map(({ data }) => data),
      links: route.linkNames && objects.map(({ links }) => links),
      collections: route.counted && objects.map(({ collections }) => collections),
    },
    { count: matching.length, paging: last === undefined ? undefined : page.next(idOf(last)) },
  );
}
