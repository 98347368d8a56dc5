import { HttpError } from "livespec/subman";
import { type Address, addressOf } from "./address.js";
import type { Fields, Store } from "./store.js";

const numberRanges: Record<string, [min: number, max: number] | undefined> = { svlan: [0, 4096], cvlan: [0, 4096] };

/** The rules that a JSON Schema cannot hold. The generated server has checked the others before a handler runs. */
export class Validation {
  constructor(private readonly store: Store) {}

  /** The id, with the fields that it encodes (R2). */
  identityOf({ collection, id = "" }: Address): Fields {
    const { parts, separator } = collection.id;
    const values = parts.length > 1 ? id.split(separator) : [id];
    if (parts.length > 0 && values.length !== parts.length) throw new HttpError(400, `id needs ${parts.join(" and ")}`);
    return { id, ...Object.fromEntries(parts.map((part, index) => [part, partValue(part, values[index] ?? "")])) };
  }

  requireAgreement(address: Address, body: Fields): void {
    for (const [name, value] of Object.entries(this.identityOf(address))) {
      if (name !== "id" && name in body && body[name] !== value) throw new HttpError(400, `${name} contradicts the id`);
    }
  }

  requireForeignKeys({ collection }: Address, fields: Fields): void {
    for (const [name, listing] of Object.entries(collection.foreignKeys)) {
      const path = `${listing}/${encodeURIComponent(String(fields[name]))}`;
      if (!this.store.find(path)) throw new HttpError(404, `${name} names nothing`);
    }
  }

  requireComplete({ collection }: Address, fields: Fields): void {
    const isSubscriber = collection.segment === "subscriber";
    // R7 allows this status.
    if (isSubscriber && fields.serviceStatus === undefined) throw new HttpError(500, "An attribute is missing");
  }

  requireOwnHost(name: string, url: string, origin: string): void {
    if (new URL(url, origin).origin !== origin) throw new HttpError(400, `${name} is on another host`);
  }

  /** R8 asks for no target but a realm's profile. */
  requireTarget({ collection }: Address, name: string, url: string): void {
    if (collection.segment !== "realm") return;
    if (!this.store.find(addressOf(url)?.path ?? "")) throw new HttpError(400, `${name} names nothing`);
  }

  requireValid(address: Address, fields: Fields, origin: string): void {
    this.requireComplete(address, fields);
    for (const name of Object.keys(address.collection.references)) {
      for (const url of urlsIn(fields[name])) {
        this.requireOwnHost(name, url, origin);
        this.requireTarget(address, name, url);
      }
    }
  }
}

export function urlsIn(value: unknown): string[] {
  return [value].flat().filter((each) => typeof each === "string");
}

function partValue(part: string, text: string): string | number {
  const range = numberRanges[part];
  if (!range) return text;
  const value = Number(text);
  if (!/^\d+$/.test(text) || value < range[0] || value > range[1]) throw new HttpError(400, `${part} is out of range`);
  return value;
}
