import type { Dn } from "../directory/dn.js";
import type { Resource } from "./resource.js";

/** Where a collection is: which kind, below which item. */
export class CollectionAddress {
  constructor(
    readonly resource: Resource,
    readonly parent?: ItemAddress,
  ) {}

  /** Its URL path, without the base path. */
  get path(): string {
    return this.parent ? `${this.parent.path}/${this.resource.collection.segment}` : this.resource.collection.path;
  }

  get dn(): Dn {
    return [...(this.parent?.dn ?? []), this.resource.containerRdn];
  }

  item(id: string): ItemAddress {
    return new ItemAddress(this, this.resource.ids.canonical(id));
  }
}

/** Where a record is, or would be. */
export class ItemAddress {
  constructor(
    readonly collection: CollectionAddress,
    readonly id: string,
  ) {}

  get resource(): Resource {
    return this.collection.resource;
  }

  get path(): string {
    return `${this.collection.path}/${this.resource.ids.segment(this.id)}`;
  }

  get dn(): Dn {
    return [...this.collection.dn, this.resource.ids.rdn(this.id)];
  }

  get collectionsBelow(): CollectionAddress[] {
    return this.resource.children.map((resource) => new CollectionAddress(resource, this));
  }
}

export type Address = CollectionAddress | ItemAddress;

/** `ids` are those of the parents, from the top down. Any beyond them are ignored. */
export function collectionAddress(resource: Resource, ids: readonly string[]): CollectionAddress {
  const lineage: Resource[] = [];
  for (let each = resource.parent; each; each = each.parent) lineage.unshift(each);
  const parent = lineage.reduce<ItemAddress | undefined>(
    (above, each, depth) => new CollectionAddress(each, above).item(ids[depth] ?? ""),
    undefined,
  );
  return new CollectionAddress(resource, parent);
}
