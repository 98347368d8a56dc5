import { isDeepStrictEqual } from "node:util";
import { type Dn, isWithin } from "../../directory/dn.js";
import { type Attributes, dnOf, type Located } from "../../directory/entry.js";
import { type Address, CollectionAddress, ItemAddress } from "../../resources/address.js";
import type { RecordWriter } from "../../resources/record-writer.js";
import { mapReferences } from "../../resources/references.js";
import { LdapError } from "../codec/ldap-error.js";
import { parseDn, type RdnPairs } from "../codec/parse-dn.js";
import type { Modification, WriteRequest } from "../codec/requests.js";
import type { Attribute } from "../codec/value.js";
import { AttributeSet } from "./attribute-set.js";
import { storeFreeForm } from "./free-form.js";
import type { LdapModel } from "./ldap-model.js";

/** LDAP's four writes. Inside a contract's collection they go through its rules, and outside they are free-form. */
export class EntryWriter {
  constructor(
    private readonly model: LdapModel,
    private readonly records: RecordWriter,
  ) {}

  get #suffix(): string {
    return this.model.store.directory.suffix.dn;
  }

  perform(request: WriteRequest, { isPermissive = false } = {}): void {
    if (request.type === "add") this.add(request.dn, request.attributes, "create");
    else if (request.type === "modify") this.#modify(request.dn, request.modifications, isPermissive);
    else if (request.type === "delete") this.#delete(this.model.get(request.dn));
    else this.#modifyDn(request);
  }

  add(text: string, attributes: readonly Attribute[], how: "create" | "createUnlinked"): Located {
    const dn = this.model.parse(text);
    if (!dn) throw new LdapError("unwillingToPerform", `only entries below ${this.#suffix} can be added`);
    const [pairs = []] = parseDn(text);
    const set = this.#setOf(attributes, pairs);
    const { store } = this.model;
    const existing = store.directory.find(dn);
    if (existing && !(how === "createUnlinked" && store.isPlaceholder(store.tree.addressOf(existing))))
      throw new LdapError("entryAlreadyExists", `${store.directory.format(dn)} already exists`);

    const parent = this.#parentAt(dn.slice(0, -1));
    const place = this.#placeBelow(parent, pairs);
    if (place instanceof CollectionAddress) return this.records.container(place);
    if (!place) return this.records.transaction.add(parent, this.model.rdn(pairs), freeForm(set));
    const fields = this.#decode(place, set);
    const { field } = place.resource.collection.id;
    if (Object.hasOwn(fields, field) && String(fields[field]) !== place.id) {
      throw new LdapError("namingViolation", `${field} must be ${place.id}, as the DN says`);
    }
    return this.records[how](place, fields);
  }

  /** Gives a free-form entry these attributes, and no others. */
  replace(target: Located, attributes: readonly Attribute[]): void {
    this.records.transaction.modify(target, freeForm(this.#setOf(attributes, ownPairs(target))));
  }

  #setOf(attributes: readonly Attribute[], naming: RdnPairs): AttributeSet {
    const set = new AttributeSet(this.model.types);
    for (const attribute of attributes) set.apply({ operation: "add", ...attribute });
    addNamingValues(set, naming);
    return set;
  }

  #modify(dn: string, modifications: Modification[], isPermissive: boolean): void {
    const { types, store } = this.model;
    // As in OpenLDAP, a problem in the request itself comes before a missing entry.
    for (const { operation, name, values } of modifications) {
      new AttributeSet(types).apply({ operation: "replace", name, values: operation === "delete" ? [] : values });
    }
    const target = this.model.get(dn);
    const named = new Set(modifications.map(({ name }) => types.get(name).key));
    const set = new AttributeSet(types, this.model.attributesOf(target, true, named));
    const classes = set.values("objectClass");
    for (const modification of modifications) set.apply(modification, isPermissive);
    const lost = ownPairs(target).find(([name, value]) => !set.has(name, value));
    if (lost) throw new LdapError("namingViolation", `${lost.join("=")} names the entry. Use ModifyDN to change it`);

    const address = store.tree.addressOf(target);
    if (!(address instanceof ItemAddress)) return void this.records.transaction.modify(target, freeForm(set));
    if (!isDeepStrictEqual(set.values("objectClass").toSorted(), classes.toSorted())) {
      throw new LdapError("objectClassModsProhibited", "a record's objectClass follows from its collection");
    }
    const fields = this.#decode(address, set, named);
    const { identityFields, readOnlyFields } = address.resource;
    const fixed = [...identityFields, ...readOnlyFields].find(
      (name) => !isDeepStrictEqual(fields[name], target.entry.attributes[name]),
    );
    if (fixed !== undefined) throw new LdapError("constraintViolation", `${fixed} cannot be modified`);
    const codec = this.model.codecFor(address.resource);
    // A request for livespecJson states all that is in it.
    const given = modifications.flatMap(({ name }) => codec.fieldOf(name) ?? Object.keys(fields));
    this.records.replace(address, fields, given);
  }

  #delete(target: Located): void {
    const address = this.model.store.tree.addressOf(target);
    if (address instanceof ItemAddress) return this.records.remove(address, { prune: false });
    if (!target.parent && !target.entry.node.children?.size)
      throw new LdapError("unwillingToPerform", "the suffix stays");
    this.records.transaction.remove(target);
  }

  #modifyDn({ dn, newRdn, newSuperior, deletesOldRdn }: Extract<WriteRequest, { type: "modifyDn" }>): void {
    const [pairs, ...more] = parseDn(newRdn);
    if (!pairs || more.length > 0) throw new LdapError("invalidDnSyntax", "the new RDN must be one RDN");
    const rdn = this.model.rdn(pairs);
    const target = this.model.get(dn);
    const parentDn = newSuperior === undefined ? dnOf(target).slice(0, -1) : this.model.parse(newSuperior);
    if (!parentDn || isWithin(parentDn, dnOf(target))) {
      throw new LdapError(
        "unwillingToPerform",
        `an entry must stay below ${this.#suffix}, and cannot move below itself`,
      );
    }
    const parent = this.#parentAt(parentDn);
    const from = this.model.store.tree.addressOf(target);
    const to = this.#placeBelow(parent, pairs);
    if (from instanceof ItemAddress && to instanceof ItemAddress) {
      if (from.path === to.path) this.records.replace(from, target.entry.attributes);
      else this.records.relocate(from, to);
      return;
    }
    if (from ?? to)
      throw new LdapError(
        "unwillingToPerform",
        "a collection cannot be renamed, and a record can only move to a collection of its kind",
      );

    const set = new AttributeSet(this.model.types, this.model.attributesOf(target, true));
    for (const [name, value] of deletesOldRdn ? ownPairs(target) : []) {
      if (set.has(name, value)) set.apply({ operation: "delete", name, values: [value] });
    }
    addNamingValues(set, pairs);
    this.records.transaction.relocate(target, parent, rdn, freeForm(set));
  }

  /** A collection's container may have been deleted while it was empty. It comes back when it is needed. */
  #parentAt(dn: Dn): Located {
    const { directory, tree } = this.model.store;
    const above = directory.find(dn) ? undefined : directory.find(dn.slice(0, -1));
    const rdn = dn.at(-1);
    const collection = above && rdn && tree.collectionAt(above, rdn);
    return collection ? this.records.container(collection) : this.model.at(dn);
  }

  /** What an entry of this name would be. Undefined means free-form. */
  #placeBelow(parent: Located, pairs: RdnPairs): Address | undefined {
    const { tree } = this.model.store;
    const above = tree.addressOf(parent);
    if (above instanceof CollectionAddress) {
      const item = this.model.itemNamed(above, pairs);
      if (item) return item;
      const shape = above.resource.ids.rdnAttributes.map((name) => `${name}=...`).join("+");
      throw new LdapError(
        "namingViolation",
        `a record in ${above.path} is named ${shape}, with its id spelled as in REST`,
      );
    }
    const collection = tree.collectionAt(parent, this.model.rdn(pairs));
    if (above && !collection)
      throw new LdapError("namingViolation", `only its collections can be below the record ${above.path}`);
    return collection;
  }

  #decode({ resource }: ItemAddress, set: AttributeSet, named?: ReadonlySet<string>): Attributes {
    const fields = this.model.codecFor(resource).decode(set.all, named);
    const { basePath } = this.model.store.tree.contract;
    return mapReferences(resource, fields, (uri) => {
      const path = uri.replace(/^https?:\/\/(localhost|127\.0\.0\.1|\[::1\])(:\d+)?(?=\/)/, "");
      return path === uri ? uri : path.slice(basePath.length);
    });
  }
}

function ownPairs(located: Located): RdnPairs {
  return parseDn(located.entry.rdn.text)[0] ?? [];
}

function addNamingValues(set: AttributeSet, pairs: RdnPairs): void {
  for (const [name, value] of pairs) if (!set.has(name, value)) set.apply({ operation: "add", name, values: [value] });
}

function freeForm(set: AttributeSet): Attributes {
  if (set.values("objectClass").length === 0)
    throw new LdapError("objectClassViolation", "an entry needs an objectClass");
  return storeFreeForm(set.all);
}
