import { getOwn, merged, preview } from "../../../runtime/base/json.js";
import { segmentsOf } from "../../../runtime/contract/path-template.js";
import { isWithin } from "../directory/dn.js";
import { asFreeForm, type Attributes, childrenOf, isCurrent, locate, type Located } from "../directory/entry.js";
import { Refusal } from "../directory/refusal.js";
import type { Transaction } from "../directory/transaction.js";
import { type CollectionAddress, ItemAddress } from "./address.js";
import { checkLinks, withRegularPaths } from "./check-links.js";
import { checkIsFree, checkRemoval } from "./check-removal.js";
import type { RecordStore } from "./record-store.js";
import { decodedSegments, mapReferences } from "./references.js";
import type { Resource } from "./resource.js";

/** Writes that keep the directory true to the contract: valid records, and no reference to nothing. */
export class RecordWriter {
  /** The log keeps each new record's ancestors, so many records in one container should share them. */
  #lastContainer: { address: CollectionAddress; located: Located } | undefined;

  constructor(
    readonly transaction: Transaction,
    readonly store: RecordStore,
  ) {}

  /** A collection's entry in the directory, which is added if it is not there. */
  container(address: CollectionAddress): Located {
    const last = this.#lastContainer;
    if (last?.address === address && isCurrent(last.located)) return last.located;
    const { dn, parent } = address;
    const { directory } = this.store;
    const above = parent ? this.store.get(parent) : directory.find([]);
    if (!above) throw new Refusal("missing", "The directory has no suffix entry");
    const located = directory.find(dn) ?? this.#addContainer(above, address);
    this.#lastContainer = { address, located };
    return located;
  }

  /** Adds what is there from the start: the top-level containers, and their built-in records. */
  addFoundation(): void {
    for (const collection of this.store.tree.topLevel.filter(isThereFromStart)) {
      this.container(collection);
      this.#addBuiltIns(collection);
    }
  }

  create(address: ItemAddress, fields: Attributes, given = Object.keys(fields)): Located {
    const created = this.#add(address, fields);
    this.store.checkWrite(address, created.entry.attributes, undefined, given);
    checkLinks(this.store, address.resource, created.entry.attributes);
    return created;
  }

  /** For fixtures, which may refer to later ones. The caller checks their links once all are there. */
  createUnlinked(address: ItemAddress, fields: Attributes): Located {
    return this.store.isPlaceholder(address) ? this.replace(address, fields, []) : this.#add(address, fields);
  }

  #add(address: ItemAddress, fields: Attributes): Located {
    const { resource, id } = address;
    const container = this.container(address.collection);
    const identity = resource.ids.fields(id);
    for (const { field } of resource.ids.parts) {
      const given = getOwn(fields, field);
      if (given === undefined || given === identity[field]) continue;
      throw new Refusal("invalid", `${field} is ${preview(given)}, but the id says ${preview(identity[field])}`, [
        field,
      ]);
    }
    const record = this.#validRecord(resource, identity, fields);
    this.#refuseIfTaken(address);
    const created = this.transaction.add(container, address.rdn, record);
    for (const child of address.collectionsBelow.filter(isThereFromStart)) {
      this.#addContainer(created, child);
      this.#addBuiltIns(child);
    }
    return created;
  }

  #addBuiltIns(collection: CollectionAddress): void {
    for (const id of collection.resource.collection.builtIn ?? [])
      if (!this.store.directory.find(collection.item(id).dn)) this.#add(collection.item(id), {});
  }

  /** Identity comes from the address, whatever `fields` says. */
  replace(address: ItemAddress, fields: Attributes, given = Object.keys(fields)): Located {
    const { resource } = address;
    const target = this.store.get(address);
    const record = this.#validRecord(resource, resource.ids.fields(address.id), fields);
    checkLinks(this.store, resource, record, target.entry.attributes);
    this.store.checkWrite(address, record, target.entry.attributes, given);
    return this.transaction.modify(target, this.store.beforeReplace(record, target.entry.attributes));
  }

  /** Gives a record another id, another parent, or both. References to it and to its descendants follow. */
  relocate(from: ItemAddress, to: ItemAddress): Located {
    const target = this.store.get(from);
    checkIsFree(this.store, from);
    const container = this.container(to.collection);
    const { resource } = to;
    if (!holdsSameRecords(from.resource, resource))
      throw new Refusal("invalid", `${from.path} cannot move to ${to.collection.path}`);
    const record = this.#validRecord(resource, resource.ids.fields(to.id), target.entry.attributes);
    checkLinks(this.store, resource, record, target.entry.attributes);
    this.#refuseIfTaken(to);

    // References go first: if an upstream fails part-way, the record is still there for a retry to finish with.
    this.#updateReferences(from, (below) => [to.path, ...below].join("/"));
    const { attributes } = this.store.get(from).entry;
    return this.transaction.relocate(target, container, to.rdn, {
      ...attributes,
      ...resource.ids.fields(to.id),
    });
  }

  remove(address: ItemAddress, { prune }: { prune: boolean }): void {
    const target = this.store.get(address);
    checkRemoval(this.store, address, target, prune);
    this.#updateReferences(address, () => undefined, address);
    this.#removeTree(target);
  }

  #addContainer(parent: Located, { containerRdn, containerName }: CollectionAddress): Located {
    return this.transaction.add(
      parent,
      containerRdn,
      asFreeForm({ objectClass: ["top", "organizationalUnit"], ou: [containerName] }),
    );
  }

  #removeTree(top: Located): void {
    for (const child of childrenOf(top)) this.#removeTree(child);
    this.transaction.remove(top);
  }

  #validRecord(resource: Resource, identity: Attributes, fields: Attributes): Attributes {
    // The identity comes first, and wins.
    const record = withRegularPaths(this.store.tree, resource, Object.assign(merged(identity, fields), identity));
    resource.validate(record);
    return record;
  }

  #refuseIfTaken(address: ItemAddress): void {
    const { field } = address.resource.collection.id;
    if (this.store.find(address))
      throw new Refusal("exists", `${field} is taken: ${address.path} already exists`, [field]);
  }

  /** `change` gets the segments that a reference has beyond the target's own. Referrers within `spared` stay as they are. */
  #updateReferences(target: ItemAddress, change: (below: string[]) => string | undefined, spared?: ItemAddress): void {
    const prefix = decodedSegments(target.path);
    for (const node of this.store.referrers.into(target, this.transaction.changes)) {
      const referrer = locate(node);
      const address = referrer && this.store.tree.addressOf(referrer);
      if (!referrer || !(address instanceof ItemAddress) || (spared && isWithin(address.dn, spared.dn))) continue;
      const updated = mapReferences(address.resource, referrer.entry.attributes, (path) => {
        const segments = decodedSegments(path);
        const isAffected = prefix.every((segment, index) => segment === segments[index]);
        return isAffected ? change(segmentsOf(path).slice(prefix.length)) : path;
      });
      this.transaction.modify(referrer, updated);
    }
  }
}

/** An added collection gets its container with its first record, so the tree stays as users of the first release know it. */
function isThereFromStart({ resource }: CollectionAddress): boolean {
  return resource.collection.isAdded !== true;
}

/** Whether records, with all that is below them, fit either collection. */
export function holdsSameRecords(a: Resource, b: Resource): boolean {
  if (a === b) return true;
  const shapeOf = ({ collection }: Resource): string =>
    JSON.stringify([collection.segment, collection.record, collection.id]);
  const twinOf = (child: Resource): boolean => b.children.some((other) => holdsSameRecords(child, other));
  return shapeOf(a) === shapeOf(b) && a.children.length === b.children.length && a.children.every(twinOf);
}
