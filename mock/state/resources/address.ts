import { memoizeByText } from "../../../runtime/base/memoize.js";
import { fillTemplate } from "../../../runtime/contract/path-template.js";
import { type Dn, foldCase, type Rdn, rdnOf } from "../directory/dn.js";
import { encodeSegment } from "./id-codec.js";
import type { Resource } from "./resource.js";

/** The id of the one record in a collection that stores a singleton. */
export const singletonId = "self";

const containerRdnOf = memoizeByText((name) => rdnOf(["ou", name, foldCase(name)]));

/** Where a collection is: which kind, below which item. */
export class CollectionAddress {
  #dn: Dn | undefined;

  constructor(
    readonly resource: Resource,
    readonly parent?: ItemAddress,
    /** The resource's `template`, filled in. */
    private readonly relativePath = resource.template,
  ) {}

  /** Its URL path, without the base path. */
  get path(): string {
    return (this.parent?.path ?? "") + this.relativePath;
  }

  get containerName(): string {
    return this.resource.containerName(this.relativePath);
  }

  get containerRdn(): Rdn {
    return containerRdnOf(this.containerName);
  }

  get dn(): Dn {
    return (this.#dn ??= [...(this.parent?.dn ?? []), this.containerRdn]);
  }

  /** The same collection in another item of its parent's kind. */
  below(parent: ItemAddress): CollectionAddress {
    return new CollectionAddress(this.resource, parent, this.relativePath);
  }

  item(id: string): ItemAddress {
    return new ItemAddress(this, this.resource.ids.canonical(id));
  }
}

/** Where a record is, or would be. */
export class ItemAddress {
  #path: string | undefined;
  #rdn: Rdn | undefined;
  #dn: Dn | undefined;

  constructor(
    readonly collection: CollectionAddress,
    readonly id: string,
  ) {}

  get resource(): Resource {
    return this.collection.resource;
  }

  get path(): string {
    return (this.#path ??= `${this.collection.path}/${this.resource.ids.segment(this.id)}`);
  }

  get rdn(): Rdn {
    return (this.#rdn ??= this.resource.ids.rdn(this.id));
  }

  get dn(): Dn {
    return (this.#dn ??= [...this.collection.dn, this.rdn]);
  }

  get isBuiltIn(): boolean {
    return this.resource.collection.builtIn?.includes(this.id) ?? false;
  }

  get collectionsBelow(): CollectionAddress[] {
    return this.resource.children
      .filter(({ isFixed }) => isFixed)
      .map((resource) => new CollectionAddress(resource, this));
  }
}

export type Address = CollectionAddress | ItemAddress;

/** `values` are those of the path's parameters, in order. Any beyond the collection's own are ignored. */
export function collectionAddress(resource: Resource, values: readonly string[]): CollectionAddress {
  return takeCollection(resource, [...values]);
}

export function itemAddress(resource: Resource, values: readonly string[]): ItemAddress {
  return takeItem(resource, [...values]);
}

function takeCollection(resource: Resource, remaining: string[]): CollectionAddress {
  const { parent, isFixed, template } = resource;
  const above = parent && takeItem(parent, remaining);
  const path = isFixed ? template : fillTemplate(template, () => encodeSegment(remaining.shift() ?? ""));
  return new CollectionAddress(resource, above, path);
}

function takeItem(resource: Resource, remaining: string[]): ItemAddress {
  const {
    ids,
    collection: { singleton },
  } = resource;
  const collection = takeCollection(resource, remaining);
  return collection.item(singleton === undefined ? ids.join(remaining.splice(0, ids.pathLength)) : singletonId);
}
