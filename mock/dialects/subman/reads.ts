import type { AnyResult } from "../../../runtime/http/handler-types.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import { LazyList } from "../../../runtime/http/lazy-list.js";
import { parseBoolean } from "../../../runtime/wire/coerce.js";
import type { CollectionAddress } from "../../state/resources/address.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import type { Call } from "./call.js";
import type { Filter } from "./filters.js";
import type { Scopes } from "./scopes.js";

const permissionsHeader = "x-permissions";

export function listRecords(call: Call, filter: Filter, store: RecordStore): AnyResult {
  const records = store.list(call.collection);
  const items = function* (): Generator {
    for (const located of records) yield filter.matches(located) ? call.render(located.entry) : undefined;
  };
  return { status: 200, body: new LazyList(items()) };
}

export function asksForPermissions({ headers }: HttpRequest): boolean {
  const header = headers[permissionsHeader];
  return typeof header === "string" && parseBoolean(header) === true;
}

export function readRecord(call: Call, store: RecordStore, scopes: Scopes): AnyResult {
  const { item, input } = call;
  const located = store.get(item);
  if (asksForPermissions(input.request)) return permissions(item.collectionsBelow, input.request, scopes);
  return { status: 200, body: call.render(located.entry) };
}

/** R16 */
export function permissions(collections: CollectionAddress[], request: HttpRequest, scopes: Scopes): AnyResult {
  const uses = collections.map(
    ({ path, resource }) => [scopes.contract.basePath + path, scopes.usesOf(resource, request)] as const,
  );
  return {
    status: 200,
    variant: permissionsHeader,
    body: Object.fromEntries(uses.filter(([, allowed]) => allowed.length > 0)),
  };
}
