import { parseBoolean } from "../../../runtime/server/coerce.js";
import type { AnyResult } from "../../../runtime/server/handler-types.js";
import type { CollectionAddress } from "../../resources/address.js";
import type { RecordStore } from "../../resources/record-store.js";
import type { Call } from "./call.js";
import type { Filter } from "./filters.js";

const permissionsHeader = "x-permissions";

export function listRecords(call: Call, filter: Filter, store: RecordStore): AnyResult {
  const body = [];
  for (const located of store.list(call.collection)) {
    if (filter.matches(located)) body.push(call.render(located.entry));
  }
  return { status: 200, body };
}

export function readRecord(call: Call, store: RecordStore): AnyResult {
  const { item, input, site } = call;
  const { entry } = store.get(item);
  const header = input.request.headers[permissionsHeader];
  if (typeof header === "string" && parseBoolean(header))
    return permissions(item.collectionsBelow, site.contract.basePath);
  return { status: 200, body: call.render(entry) };
}

/** R16. With no token to go by, everything is allowed. */
export function permissions(collections: CollectionAddress[], basePath: string): AnyResult {
  const body = Object.fromEntries(collections.map(({ path }) => [basePath + path, ["read", "write"]]));
  return { status: 200, variant: permissionsHeader, body };
}
