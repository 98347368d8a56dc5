import type { Attributes } from "../../state/directory/entry.js";
import type { CollectionAddress, ItemAddress } from "../../state/resources/address.js";
import type { RecordWriter } from "../../state/resources/record-writer.js";

const holdsMessages = ({ resource }: CollectionAddress): boolean =>
  resource.collection.segment === "msgs" &&
  ["queues", "topicEndpoints"].includes(resource.parent?.collection.segment ?? "");

/** Removes an object. Where that is a message or holds some, the spool's gauges fall with it. */
export function removeObject(writer: RecordWriter, address: ItemAddress): void {
  const { attributes } = writer.store.get(address).entry;
  const messages = address.collectionsBelow.find(holdsMessages);
  if (messages) empty(writer, messages);
  writer.remove(address, { prune: true });
  if (holdsMessages(address.collection)) release(writer, address.collection, [attributes]);
}

export function empty(writer: RecordWriter, collection: CollectionAddress): void {
  const records = [...writer.store.list(collection)].map(({ entry }) => entry.attributes);
  for (const record of records) writer.remove(collection.item(collection.resource.idOf(record)), { prune: true });
  if (holdsMessages(collection)) release(writer, collection, records);
}

function release(writer: RecordWriter, messages: CollectionAddress, removed: Attributes[]): void {
  const { store } = writer;
  const endpoint = messages.parent as ItemAddress;
  const sizes = removed.reduce(
    (sum, each) => sum + Number(each.attachmentSize ?? 0) + Number(each.contentSize ?? 0),
    0,
  );
  // An empty queue uses nothing, even if a fixture's sizes do not add up to its usage.
  const isEmpty = store.list(messages).next().done;
  const bytes = isEmpty ? Number(store.get(endpoint).entry.attributes.msgSpoolUsage ?? sizes) : sizes;
  lower(writer, endpoint, { msgSpoolUsage: bytes });
  lower(writer, endpoint.collection.parent as ItemAddress, { msgSpoolUsage: bytes, msgSpoolMsgCount: removed.length });
}

function lower(writer: RecordWriter, address: ItemAddress, amounts: Record<string, number>): void {
  const { attributes } = writer.store.get(address).entry;
  const lowered = Object.entries(amounts)
    .filter(([name, amount]) => amount > 0 && Number(attributes[name]) > 0)
    .map(([name, amount]) => [name, Math.max(0, Number(attributes[name]) - amount)] as const);
  if (lowered.length > 0) writer.replace(address, { ...attributes, ...Object.fromEntries(lowered) });
}
