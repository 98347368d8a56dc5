import { preview } from "../../../../runtime/base/json.js";
import { type Dn, type Rdn, rdnOf } from "../../directory/dn.js";
import { dnTextOf, isFreeForm, type Located } from "../../directory/entry.js";
import { type CollectionAddress, ItemAddress } from "../../resources/address.js";
import type { RecordStore } from "../../resources/record-store.js";
import type { Resource } from "../../resources/resource.js";
import { LdapError } from "../codec/ldap-error.js";
import { parseDn, type RdnPairs } from "../codec/parse-dn.js";
import type { Attribute } from "../codec/value.js";
import { AttributeTypes } from "./attribute-types.js";
import { readFreeForm } from "./free-form.js";
import { ObjectClasses } from "./object-classes.js";
import { RecordCodec } from "./record-codec.js";
import { UnlistedNames } from "./unlisted-names.js";

/** The directory in LDAP's terms: DNs as text, and entries as attributes. */
export class LdapModel {
  readonly types: AttributeTypes;
  readonly classes: ObjectClasses;
  readonly unlistedNames = new UnlistedNames(this);
  readonly #codecs = new Map<Resource, RecordCodec>();
  readonly #suffixKeys: string[];

  constructor(readonly store: RecordStore) {
    this.classes = new ObjectClasses(store.tree.directorySchema);
    this.types = new AttributeTypes(store.tree.directorySchema, this.classes);
    this.#suffixKeys = parseDn(store.directory.suffix.dn).map((pairs) => this.rdn(pairs).key);
  }

  codecFor(resource: Resource): RecordCodec {
    let codec = this.#codecs.get(resource);
    if (!codec)
      this.#codecs.set(resource, (codec = new RecordCodec(resource, this.store.tree.directorySchema, this.types)));
    return codec;
  }

  rdn(pairs: RdnPairs): Rdn {
    const types = new Set(pairs.map(([name]) => this.types.get(name).key));
    if (types.size < pairs.length) throw new LdapError("invalidDnSyntax", "an RDN names one attribute twice");
    return rdnOf(
      ...pairs.map(([name, value]) => {
        const type = this.types.get(name);
        const normal = type.rule.normalize(value);
        if (normal === undefined) throw new LdapError("invalidDnSyntax", `${type.name} cannot hold ${preview(value)}`);
        return [type.name, value, normal] as const;
      }),
    );
  }

  /** Equal for any two spellings of a DN. */
  normalDn(text: string): string {
    return parseDn(text)
      .map((pairs) => this.rdn(pairs).key)
      .join();
  }

  /** Undefined for a DN outside the suffix. */
  parse(text: string): Dn | undefined {
    const rdns = parseDn(text).map((pairs) => this.rdn(pairs));
    const top = rdns.splice(-this.#suffixKeys.length).map(({ key }) => key);
    return top.join() === this.#suffixKeys.join() ? rdns.reverse() : undefined;
  }

  get(text: string): Located {
    const dn = this.parse(text);
    if (!dn) throw new LdapError("noSuchObject", `${preview(text)} is not below ${this.store.directory.suffix.dn}`);
    return this.at(dn);
  }

  at(dn: Dn): Located {
    const { directory } = this.store;
    const found = directory.find(dn);
    if (found) return found;
    const missingAt = dn.findIndex((_, depth) => !directory.find(dn.slice(0, depth + 1)));
    const matched = directory.find(dn.slice(0, missingAt));
    throw new LdapError("noSuchObject", `${directory.format(dn)} does not exist`, matched && dnTextOf(matched));
  }

  /** The record that an RDN names in a collection. Undefined when the RDN has the wrong attributes. */
  itemNamed(collection: CollectionAddress, pairs: RdnPairs): ItemAddress | undefined {
    const { ids } = collection.resource;
    const values = ids.rdnAttributes.map((name) => pairs.find(([type]) => this.types.get(type).name === name)?.[1]);
    const item = collection.item(ids.join(values.map((value) => value ?? "")));
    return ids.rdn(item.id).key === this.rdn(pairs).key ? item : undefined;
  }

  /** An entry's user attributes. See `RecordCodec.encode` for `named`. */
  attributesOf(located: Located, showsSecrets: boolean, named?: ReadonlySet<string>): Attribute[] {
    const { attributes } = located.entry;
    if (isFreeForm(attributes)) {
      return readFreeForm(attributes).filter(
        ({ name }) => showsSecrets || this.types.get(name).baseKey !== "userpassword",
      );
    }
    const address = this.store.tree.addressOf(located);
    return address instanceof ItemAddress
      ? this.codecFor(address.resource).encode(attributes, showsSecrets, named)
      : [];
  }
}
