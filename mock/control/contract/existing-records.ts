import { childrenOf } from "../../state/directory/entry.js";
import { CollectionAddress, type ItemAddress } from "../../state/resources/address.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import type { Resource } from "../../state/resources/resource.js";

export const offeredCount = 50;
/** A nested collection is looked for below only so many records. */
const searchedCount = 500;

/** The first collections of a kind, those with records before the empty ones. */
export function existingCollections(resource: Resource, store: RecordStore): CollectionAddress[] {
  const parents = resource.parent ? existingRecords(resource.parent, store, searchedCount) : [undefined];
  const found = parents.flatMap((parent) => {
    if (resource.isFixed) return new CollectionAddress(resource, parent);
    const holder = store.directory.find(parent?.dn ?? []);
    return (holder ? childrenOf(holder) : [])
      .map((child) => store.tree.addressOf(child))
      .filter((each): each is CollectionAddress => each instanceof CollectionAddress && each.resource === resource);
  });
  const isEmpty = (address: CollectionAddress): boolean => !store.directory.find(address.dn)?.entry.node.children?.size;
  return [...found.filter((address) => !isEmpty(address)), ...found.filter(isEmpty)];
}

export function existingRecords(resource: Resource, store: RecordStore, count = offeredCount): ItemAddress[] {
  const found: ItemAddress[] = [];
  for (const collection of existingCollections(resource, store))
    for (const id of store.idsInOrder(collection)) {
      const address = collection.item(id);
      if (store.find(address) && found.push(address) === count) return found;
    }
  return found;
}
