import { decodeOnce, parameterNames } from "../../../runtime/contract/path-template.js";
import type { RoutedCall } from "../../../runtime/http/call.js";
import type { HttpResponse } from "../../../runtime/http/http-message.js";
import type { Csn, Located } from "../../state/directory/entry.js";
import { itemAddress, ItemAddress } from "../../state/resources/address.js";
import type { RecordStore } from "../../state/resources/record-store.js";

export interface WrittenRecord {
  address: ItemAddress;
  /** Undefined when the operation has deleted it. */
  located: Located | undefined;
}

/** The record that a call has just written. `since` is the log's position before it. */
export function writtenRecord(
  { operation: { name }, pathValues }: RoutedCall,
  { headers, body }: HttpResponse,
  store: RecordStore,
  since: Csn,
): WrittenRecord | undefined {
  const { tree, directory } = store;
  const resource = tree.resources.find(
    ({ collection: { operations, others = {} } }) =>
      Object.values(operations).includes(name) || Object.hasOwn(others, name),
  );
  if (!resource) return undefined;
  const isInPath = pathValues.length >= parameterNames(resource.collection.itemPath).length;
  const written = directory.log
    .since(since)
    .map(({ after }) => after && tree.addressOf(after))
    .filter((each): each is ItemAddress => each instanceof ItemAddress && each.resource === resource);
  // While an upstream commits, the writes of others may come between.
  const answer = `${String(headers.location)} ${typeof body === "string" ? body : ""}`;
  const address = isInPath
    ? itemAddress(resource, pathValues.map(decodeOnce))
    : (written.find(({ id }) => answer.includes(id)) ?? written[0]);
  return address && { address, located: store.find(address) };
}
