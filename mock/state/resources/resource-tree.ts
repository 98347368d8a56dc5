import { type DirectorySchema, directorySchemaOf } from "../../../common/contract/directory-schema.js";
import { memoizeByText } from "../../../runtime/base/memoize.js";
import type { Contract } from "../../../runtime/contract/contract.js";
import { decodeOnce } from "../../../runtime/contract/path-template.js";
import { Router } from "../../../runtime/http/router.js";
import type { Rdn } from "../directory/dn.js";
import { isFreeForm, isSameState, type Located } from "../directory/entry.js";
import { type Address, CollectionAddress, collectionAddress, ItemAddress, itemAddress } from "./address.js";
import { splitUri } from "./references.js";
import { Resource } from "./resource.js";

/** A contract's collections, and the way from a URL path or a directory entry to its place among them. */
export class ResourceTree {
  readonly resources: Resource[] = [];
  readonly topLevel: CollectionAddress[] = [];
  readonly directorySchema: DirectorySchema;
  readonly #router = new Router<{ resource: Resource; isItem: boolean }>();
  /** Replays and bulk writes go through one container's records at a time. */
  #lastContainer: { located: Located; address: CollectionAddress | undefined } | undefined;

  constructor(
    readonly contract: Contract,
    /** For a dialect in which a record has several paths: gives the one that its collection has. */
    private readonly canonicalPath: (path: string, contract: Contract) => string = (path) => path,
  ) {
    this.directorySchema = directorySchemaOf(contract);
    for (const collection of contract.collections) {
      const parent = this.resources.find((each) => each.collection.path === collection.parent);
      const resource = new Resource(collection, parent, contract, this.directorySchema);
      this.resources.push(resource);
      if (!parent && resource.isFixed) this.topLevel.push(new CollectionAddress(resource));
      this.#router.add("GET", collection.path, { resource, isItem: false });
      this.#router.add("GET", collection.itemPath, { resource, isItem: true });
    }
  }

  /** The path in a URL that a user gives, as `parse` takes it. */
  pathOf(uri: string): string {
    return this.canonicalPath(splitUri(uri, this.contract.basePath).path, this.contract);
  }

  /** The path is percent-encoded, and has no base path. */
  readonly parse = memoizeByText((path): Address | undefined => {
    const match = path.startsWith("/") ? this.#router.match("GET", path) : undefined;
    const target = match?.methods.get("GET");
    if (!match || !target) return undefined;
    return (target.isItem ? itemAddress : collectionAddress)(target.resource, match.values.map(decodeOnce));
  });

  /** Undefined for an entry that is neither a collection's container nor a record. */
  addressOf(located: Located): Address | undefined {
    const { entry, parent } = located;
    if (!parent) return undefined;
    if (isFreeForm(entry.attributes)) {
      if (!isSameState(located, this.#lastContainer?.located))
        this.#lastContainer = { located, address: this.collectionAt(parent, entry.rdn) };
      return this.#lastContainer?.address;
    }
    const above = this.addressOf(parent);
    return above instanceof CollectionAddress
      ? new ItemAddress(above, above.resource.idOf(entry.attributes))
      : undefined;
  }

  /** The collection whose container has this place in the directory, whether or not the container is there. */
  collectionAt(parent: Located, { key, text }: Rdn): CollectionAddress | undefined {
    const above = this.addressOf(parent);
    if (!key.startsWith("ou=") || (parent.parent && !(above instanceof ItemAddress))) return undefined;
    const fixed = (above instanceof ItemAddress ? above.collectionsBelow : this.topLevel).find(
      ({ containerRdn }) => containerRdn.key === key,
    );
    if (fixed) return fixed;
    const name = text
      .slice("ou=".length)
      .replace(/\\([0-9A-F]{2})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
    const address = this.parse(`${above?.path ?? ""}/${name}`);
    return address instanceof CollectionAddress && address.containerRdn.key === key ? address : undefined;
  }
}
