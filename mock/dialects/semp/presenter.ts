import { filterKeys, getOwn, isObject, type JsonObject } from "../../../runtime/base/json.js";
import { jsonTypeOf } from "../../../runtime/contract/schema.js";
import { coerce } from "../../../runtime/wire/coerce.js";
import type { Attributes } from "../../state/directory/entry.js";
import type { CollectionAddress } from "../../state/resources/address.js";
import { type Attribute, type AttributeMap, leavesOf, withDefaults } from "./attribute.js";
import type { Call, Identity } from "./call.js";
import { parseSelect, type Selection } from "./select.js";

export interface Presented {
  data: JsonObject;
  links?: JsonObject;
  collections?: JsonObject;
}

/** Shows stored objects as one API does, to one caller. Make it before a write, since it may refuse `select`. */
export class Presenter {
  readonly #select: Selection;

  constructor(private readonly call: Call) {
    const { attributes, counted = new Map<string, Attribute>() } = call.route;
    const terms = call.terms("select");
    const leaves = terms.length === 0 ? [] : [...leavesOf(attributes), ...leavesOf(counted)];
    this.#select = parseSelect(
      terms,
      leaves.map(({ path }) => path),
    );
  }

  /** All that the caller may read, before `select`. */
  dataOf(record: Attributes, identity: Identity): JsonObject {
    const { attributes, stored, resource } = this.call.route;
    const values = withDefaults(stored, record);
    if (resource?.collection.path === "/msgVpns")
      values.state = values.enabled === false ? "down" : (values.state ?? "up");
    const data = this.#show(attributes, values, identity);
    for (const [name, id] of Object.entries(identity)) {
      const { type = "string" } = attributes.get(name) ?? {};
      if (attributes.has(name)) data[name] = coerce(id, [type]);
    }
    return data;
  }

  present(record: Attributes, identity: Identity): Presented {
    return {
      data: this.#select(this.dataOf(record, identity)),
      links: this.#linksOf(identity),
      collections: this.#countsOf(identity),
    };
  }

  #show(attributes: AttributeMap, values: Attributes, identity: Identity): JsonObject {
    const { access, opaque, route } = this.call;
    const data: JsonObject = {};
    for (const attribute of attributes.values()) {
      const { name, members, readLevels, writeLevels } = attribute;
      const value = getOwn(values, name) ?? (route.api === "monitor" ? idleValueOf(attribute) : undefined);
      if (attribute.isWriteOnly) {
        const isShown =
          opaque && attribute.isOpaque && access.allows(readLevels ?? writeLevels, "read-write", identity);
        if (isShown && typeof value === "string") data[name] = opaque.seal(value);
      } else if (members && isObject(value)) {
        // A threshold that is not in use has no zeros to show.
        const present = filterKeys(this.#show(members, value, identity), (key) => Object.hasOwn(value, key));
        if (Object.keys(present).length > 0) data[name] = present;
      } else if (fits(attribute, value) && (!readLevels || access.allows(readLevels, "read-only", identity))) {
        data[name] = value;
      }
    }
    return data;
  }

  #linksOf(identity: Identity): JsonObject | undefined {
    const uri = this.call.uriOf(identity);
    const targetOf = (name: string): string =>
      name === "uri" ? uri : `${uri.replace(/\/$/, "")}/${name.replace(/Uri$/, "")}`;
    const { linkNames } = this.call.route;
    return linkNames && Object.fromEntries(linkNames.map((name) => [name, targetOf(name)]));
  }

  #countsOf(identity: Identity): JsonObject | undefined {
    const { route, store } = this.call;
    if (!route.counted) return undefined;
    const item = route.resource && this.call.item(route.resource, identity);
    const below = route.path === "/" || route.path === "/about/user" ? store.tree.topLevel : item?.collectionsBelow;
    const counts = [...route.counted.values()].map(({ name, members }) => {
      const collection = below?.find(({ resource }) => resource.collection.segment === name);
      return [name, members?.has("count") ? { count: collection ? this.#sizeOf(collection) : 0 } : {}] as const;
    });
    return Object.fromEntries(counts);
  }

  #sizeOf(collection: CollectionAddress): number {
    const { store, access } = this.call;
    const { accessScope } = collection.resource.collection;
    if (accessScope === undefined) return store.directory.find(collection.dn)?.entry.node.children?.size ?? 0;
    return store.idsInOrder(collection).filter((id) => access.levelIn(accessScope, id) !== "none").length;
  }
}

/** Counters start at 0. No value would be right for every flag or text. */
function idleValueOf({ type }: Attribute): unknown {
  return type === "integer" || type === "number" ? 0 : undefined;
}

/** Documents of different releases may disagree on an attribute, and an answer may leave it out (S17). */
function fits({ type, enum: allowed }: Attribute, value: unknown): boolean {
  if (value === undefined || (allowed && !allowed.includes(value))) return false;
  if (type === "integer") return Number.isInteger(value) || typeof value === "bigint";
  return type === undefined || type === jsonTypeOf(value);
}
