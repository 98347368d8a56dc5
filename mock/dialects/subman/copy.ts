import { filterKeys, preview } from "../../../runtime/base/json.js";
import { decodeOnce } from "../../../runtime/contract/path-template.js";
import { formDecode } from "../../../runtime/wire/raw-query.js";
import type { Attributes } from "../../state/directory/entry.js";
import { Refusal } from "../../state/directory/refusal.js";
import { ItemAddress } from "../../state/resources/address.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import { holdsSameRecords, type RecordWriter } from "../../state/resources/record-writer.js";
import { badRequest } from "../dialect.js";
import type { Call } from "./call.js";

/** A record and, in a recursive copy, its descendants, read before anything is written. */
export interface CopySource {
  id: string;
  fields: Attributes;
  /** By the segment of their collection. */
  children: Map<string, CopySource[]>;
}

/** R12: what `copy_uri` names, if the request has one. */
export function readCopySource(call: Call, store: RecordStore): CopySource | undefined {
  const [raw] = call.query.get("copy_uri") ?? [];
  if (raw === undefined) return undefined;
  // A URL in a query comes encoded once, twice or not at all.
  const spellings = [decodeOnce(raw), raw, decodeOnce(decodeOnce(raw)), formDecode(raw) ?? raw];
  const addresses = spellings
    .filter((uri) => uri.includes("/"))
    .map((uri) => store.tree.parse(call.site.requireOwnPath(uri, "query.copy_uri")))
    .filter((address) => address instanceof ItemAddress)
    .filter(({ resource }) => holdsSameRecords(resource, call.resource));
  const source = addresses.find((address) => store.find(address));
  if (source) return readTree(source, store, call.flag("copy_recursive"));
  if (addresses[0]) throw new Refusal("missing", `query.copy_uri points at ${addresses[0].path}, which does not exist`);
  throw badRequest(
    `query.copy_uri must point at a record of the kind in ${call.collection.path}, but is ${preview(decodeOnce(raw))}`,
  );
}

function readTree(address: ItemAddress, store: RecordStore, isRecursive: boolean): CopySource {
  const { resource, id } = address;
  const notCopied = [...resource.identityFields, ...resource.readOnlyFields];
  const children = (isRecursive ? address.collectionsBelow : []).map((collection): [string, CopySource[]] => [
    collection.resource.collection.segment,
    [...store.list(collection)].map(({ entry }) =>
      readTree(collection.item(collection.resource.idOf(entry.attributes)), store, true),
    ),
  ]);
  return {
    id,
    fields: filterKeys(store.get(address).entry.attributes, (name) => !notCopied.includes(name)),
    children: new Map(children),
  };
}

/** Creates the descendants that the target lacks, and hands those that it has to `overwrite`. Others stay. */
export function copyDescendants(
  source: CopySource | undefined,
  target: ItemAddress,
  writer: RecordWriter,
  overwrite: (address: ItemAddress, fields: Attributes) => void,
): void {
  for (const collection of target.collectionsBelow) {
    for (const child of source?.children.get(collection.resource.collection.segment) ?? []) {
      const address = collection.item(child.id);
      if (writer.store.find(address)) overwrite(address, child.fields);
      else writer.createUnlinked(address, child.fields);
      copyDescendants(child, address, writer, overwrite);
    }
  }
}
