import { crc32 } from "node:zlib";
import { sample } from "../../../../common/sample/sample.js";
import { SchemaReader } from "../../../../common/sample/schema-reader.js";
import type { CollectionAddress, ItemAddress } from "../../../state/resources/address.js";
import type { Resource } from "../../../state/resources/resource.js";

// A URL may allow an id that the record cannot hold: `/apps/{owner}/builds` takes any owner, and an app's id is a UUID.
// Such an id is a second name for one that fits. It follows from the name alone, so it is the same after a dump.

/** Shorter text, or a choice from a list, could well be the id of another record. */
const minAliasLength = 8;

export function storedItem(collection: CollectionAddress, id: string): ItemAddress {
  const { resource } = collection;
  return collection.item(resource.allowsId(id) ? id : (aliasOf(id, resource) ?? id));
}

function aliasOf(name: string, resource: Resource): string | undefined {
  const reader = SchemaReader.for(resource.schemas, "stored");
  const schemas = [resource.idSchema, resource.itemParameter];
  if (schemas.some((schema) => reader.flat(schema).enum ?? "const" in reader.flat(schema))) return undefined;
  // Far above the counter's ids, and still within 32 bits.
  const number = String(1e9 + (crc32(name) % 1e9));
  if (resource.allowsId(number)) return number;
  return schemas
    .map((schema) => sample(schema, reader, "random", name))
    .find((id): id is string => typeof id === "string" && id.length >= minAliasLength && resource.allowsId(id));
}
