import { isDeepStrictEqual } from "node:util";
import { contract, HttpError } from "livespec/subman";
import { type Address, addressOf, decode, itemIn } from "./address.js";
import { type Entry, type Fields, rebase, type Store } from "./store.js";
import type { Validation } from "./validation.js";

export interface Write {
  address: Address;
  origin: string;
  body: Fields;
  copyUri?: string;
  copyRecursive?: boolean;
}

const readOnlyFields = ["createTimestamp", "modifyTimestamp", "portBindingModified"];

/** What POST, PUT, PATCH, DELETE and a rename do to the store. */
export class Writes {
  constructor(
    private readonly store: Store,
    private readonly validation: Validation,
  ) {}

  create(write: Write): Entry {
    if (typeof write.body.id !== "string") throw new HttpError(500, "An attribute is missing");
    const address = itemIn(write.address, write.body.id);
    if (address.parent && !this.store.find(address.parent)) throw new HttpError(400, "The parent does not exist");
    this.validation.requireAgreement(address, write.body);
    this.validation.requireForeignKeys(address, this.validation.identityOf(address));
    if (this.store.find(address.path)) throw new HttpError(409, `${address.path} exists`);
    return this.save({ ...write, address }, {});
  }

  replace(write: Write): Entry {
    this.store.get(write.address);
    return this.save(write, {});
  }

  update(write: Write): Entry {
    const { fields } = this.store.get(write.address);
    if ("id" in write.body && write.body.id !== fields.id) throw new HttpError(400, "Use /rename to change an id");
    return this.save(write, fields);
  }

  /** Lays the copied fields, the body and the identity over `base`, in that order. */
  save({ address, origin, body, copyUri, copyRecursive }: Write, base: Fields): Entry {
    const source = copyUri === undefined ? undefined : this.sourceOf(copyUri, address);
    const merged = Object.entries({ ...base, ...source?.fields, ...body, ...this.validation.identityOf(address) });
    const fields = Object.fromEntries(
      merged.filter(([name, value]) => value !== null && !readOnlyFields.includes(name)),
    );
    this.validation.requireValid(address, fields, origin);

    const before = this.store.find(address.path);
    const entry = before && isDeepStrictEqual(before.fields, fields) ? before : this.store.put(address, fields);
    if (source && copyRecursive) {
      for (const each of this.store.descendants(source.address))
        this.store.put(rebase(each, source.address, address), each.fields);
    }
    return entry;
  }

  sourceOf(url: string, { collection }: Address): Entry {
    const source = this.store.find(addressOf(url)?.path ?? "");
    if (source && isDeepStrictEqual(source.address.collection.record, collection.record)) return source;
    throw new HttpError(400, "copy_uri names no record of this type");
  }

  remove(address: Address, prune: boolean): void {
    const entry = this.store.get(address);
    if (!prune && this.store.descendants(address).length > 0) throw new HttpError(400, "It has children");
    this.store.remove(entry);
  }

  rename(url: string, id: string): Address {
    const isKnown = contract.collections.some(({ path }) => path === `/${url.split("/")[1] ?? ""}`);
    const from = addressOf(url);
    if (!from) throw new HttpError(isKnown ? 404 : 400, `${url} is in no collection`);
    if (from.id === undefined) throw new HttpError(405, "A collection cannot be renamed");
    const entry = this.store.get(from);
    const to = itemIn(from, from.collection.id.syntax === "percent-encoded" ? id : decode(id));
    if (this.store.find(to.path)) throw new HttpError(400, `${to.path} exists`);
    const identity = this.validation.identityOf(to);
    this.validation.requireForeignKeys(to, identity);
    this.store.move(entry, to, { ...entry.fields, ...identity });
    return to;
  }
}
