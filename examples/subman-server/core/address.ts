import type { Collection } from "livespec/runtime";
import { contract, HttpError } from "livespec/subman";

/** A place in the resource tree. Its paths have one spelling: each id is percent-encoded once, `+` included. */
export interface Address {
  collection: Collection;
  /** The path of the listing. */
  listing: string;
  /** The path of the listing's parent record, or an empty text at the top level. */
  parent: string;
  /** The path of the item, or of the listing when it names no item. */
  path: string;
  id?: string;
}

export function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    throw new HttpError(400, `${text} is not valid percent-encoding`);
  }
}

/** Takes a path or a URL. The path is split before it is decoded, since `%2F` is part of an id. */
export function addressOf(url: string): Address | undefined {
  const segments = url
    .replace(/^https?:\/\/[^/]*|\?.*/g, "")
    .split("/")
    .slice(1);
  let address: Address | undefined;
  for (let at = 0; at < segments.length; at += 2) {
    const above = address;
    const collection = contract.collections.find(
      ({ parent, segment }) => parent === above?.collection.path && segment === segments[at],
    );
    if (!collection) return undefined;
    const parent = above?.path ?? "";
    const listing = `${parent}/${collection.segment}`;
    const segment = segments[at + 1];
    address = { collection, parent, listing, path: listing };
    if (segment) address = itemIn(address, collection.id.syntax === "percent-encoded" ? segment : decode(segment));
  }
  return address;
}

export function itemIn(address: Address, id: string): Address {
  const isSpelled = address.collection.id.syntax === "percent-encoded";
  const segment = encodeURIComponent(isSpelled ? decode(id) : id);
  return { ...address, id: isSpelled ? segment : id, path: `${address.listing}/${segment}` };
}

/** For a request that the router has matched. */
export function requestedAddress({ url }: { url: string }): Address {
  const address = addressOf(url);
  if (!address) throw new HttpError(404, "No such collection");
  return address;
}

export function originOf({ protocol, host }: { protocol: string; host: string }): string {
  return `${protocol}://${host}`;
}
