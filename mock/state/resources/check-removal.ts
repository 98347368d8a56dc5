import { childrenOf, type Located } from "../directory/entry.js";
import { Refusal } from "../directory/refusal.js";
import { CollectionAddress, ItemAddress } from "./address.js";
import type { RecordStore } from "./record-store.js";

/** Refuses to delete a record that must stay, that another uses, or that holds what must be deleted first. */
export function checkRemoval(store: RecordStore, address: ItemAddress, target: Located, prune: boolean): void {
  checkIsFree(store, address);
  for (const container of childrenOf(target)) {
    const { children } = container.entry.node;
    const below = children?.size ? store.tree.addressOf(container) : undefined;
    const { builtIn = [], holdsParent } = below?.resource.collection ?? {};
    const own = below instanceof CollectionAddress ? builtIn.filter((id) => store.find(below.item(id))) : [];
    if ((children?.size ?? 0) > own.length && (holdsParent || !prune))
      throw new Refusal("hasChildren", `${address.path} has children in ${below?.path ?? container.entry.rdn.text}`);
  }
}

/** Refuses to take its name from a record that must keep it. */
export function checkIsFree(store: RecordStore, address: ItemAddress): void {
  if (address.isBuiltIn) throw new Refusal("builtIn", `${address.path} is built in, and must stay`);
  const { parent } = address.collection;
  for (const siblings of parent?.collectionsBelow ?? store.tree.topLevel) {
    for (const [field, path] of Object.entries(siblings.resource.collection.uses ?? {})) {
      if (path !== address.resource.collection.path) continue;
      for (const { entry } of store.list(siblings)) {
        if (entry.attributes[field] !== address.id) continue;
        const user = new ItemAddress(siblings, siblings.resource.idOf(entry.attributes));
        throw new Refusal("inUse", `${address.path} is still the ${field} of ${user.path}`);
      }
    }
  }
}
