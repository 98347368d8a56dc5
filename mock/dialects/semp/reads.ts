import type { AnyResult } from "../../../runtime/http/handler-types.js";
import type { Attributes } from "../../state/directory/entry.js";
import { firstAfter } from "../../state/resources/id-order.js";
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
  const { route, access } = call;
  const presenter = new Presenter(call);
  const page = new Page(call);
  const readable = leavesOf(route.attributes).filter(({ attribute }) => !attribute.isWriteOnly);
  const condition = parseWhere(
    call.terms("where"),
    new Map(readable.map(({ path, attribute }) => [path.join("."), attribute.type])),
  );
  const levels = levelsToRead(route);
  const isListed = (id: string): boolean => {
    const record = recordOf(id);
    const identity = call.identityOf(resource, record);
    return access.allows(levels, "read-only", identity) && (condition?.(presenter.dataOf(record, identity)) ?? true);
  };
  const listsScopes = resource.collection.accessScope !== undefined;
  const matching = condition || listsScopes ? ids.filter(isListed) : ids;

  const start = page.after === undefined ? 0 : firstAfter(matching, page.after);
  const shown = matching.slice(start, start + page.size);
  const objects = shown.map(recordOf).map((record) => presenter.present(record, call.identityOf(resource, record)));
  const hasMore = start + shown.length < matching.length;
  return call.answer(
    {
      data: objects.map(({ data }) => data),
      links: route.linkNames && objects.map(({ links }) => links),
      collections: route.counted && objects.map(({ collections }) => collections),
    },
    { count: matching.length, paging: hasMore ? page.next(shown.at(-1) ?? "") : undefined },
  );
}

export function list(call: Call, resource: Resource): AnyResult {
  // Everyone may list the scopes, and sees those that they have access to.
  if (resource.collection.accessScope === undefined) requireReadable(call);
  const collection = call.collection(resource);
  const { store } = call;
  return answerWithPage(
    call,
    resource,
    store.idsInOrder(collection),
    (id) => store.get(collection.item(id)).entry.attributes,
  );
}
