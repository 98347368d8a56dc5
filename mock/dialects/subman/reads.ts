import type { FastifyRequest } from "fastify";
import { parseBoolean } from "../../../runtime/server/coerce.js";
import type { AnyResult } from "../../../runtime/server/handler-types.js";
import type { CollectionAddress } from "../../resources/address.js";
import type { RecordStore } from "../../resources/record-store.js";
import type { Call } from "./call.js";
import type { Filter } from "./filters.js";
import type { Scopes } from "./scopes.js";

const permissionsHeader = "x-permissions";

export function listRecords(call: Call, filter: Filter, store: RecordStore): AnyResult {
  const body = [];
  for (const located of store.list(call.collection)) {
    if (filter.matches(located)) body.push(call.render(located.entry));
  }
  return { status: 200, body };
}

export function readRecord(call: Call, store: RecordStore, scopes: Scopes): AnyResult {
  const { item, input } = call;
  const { entry } = store.get(item);
  const header = input.request.headers[permissionsHeader];
  if (typeof header === "string" && parseBoolean(header))
    return permissions(item.collectionsBelow, input.request, scopes);
  return { status: 200, body: call.render(entry) };
}

/** R16 */
export function permissions(collections: CollectionAddress[], request: FastifyRequest, scopes: Scopes): AnyResult {
  const uses = collections.map(
    ({ path, resource }) => [scopes.contract.basePath + path, scopes.usesOf(resource, request)] as const,
  );
  return {
    status: 200,
    variant: permissionsHeader,
    body: Object.fromEntries(uses.filter(([, allowed]) => allowed.length > 0)),
  };
}
