import { didYouMean } from "../../common/input/did-you-mean.js";
import type { Dialect } from "../dialects/dialect.js";
import { Refusal } from "../state/directory/refusal.js";
import type { LdapModel } from "../state/ldap/model/ldap-model.js";
import { type Address, CollectionAddress, ItemAddress } from "../state/resources/address.js";
import type { RecordStore } from "../state/resources/record-store.js";
import type { Destination } from "./control-types.js";
import { moveEntry } from "./free-form-entries.js";

/** Gives a record another parent, another id, or both, and resolves to its new path. A DN names any entry. */
export async function moveRecord(
  model: LdapModel,
  path: string,
  { to, id }: Destination,
  provideParents: Dialect["provideParents"],
): Promise<string> {
  const { store } = model;
  if (to === undefined && id === undefined) throw new Refusal("invalid", 'A move needs "to", "id" or both');
  if (/^[\w-]+ *=/.test(path)) return moveEntry(model, path, { to, id });
  const from = addressAt(path, store);
  if (!(from instanceof ItemAddress))
    throw new Refusal("invalid", `${path} is a collection, and only a record can move`);
  const target = (to === undefined ? from.collection : collectionFor(from, addressAt(to, store))).item(
    String(id ?? from.id),
  );
  await store.write((writer) => {
    provideParents?.(writer, target.collection);
    writer.relocate(from, target);
  });
  return target.path;
}

function addressAt(uri: string, { tree }: RecordStore): Address {
  const address = tree.parse(tree.pathOf(uri));
  if (address) return address;
  const hint = didYouMean(
    uri,
    tree.topLevel.map(({ path }) => path),
  );
  throw new Refusal("invalid", `${uri} is no record or collection of this contract${hint && `.${hint}`}`);
}

function collectionFor({ resource, path }: ItemAddress, to: Address): CollectionAddress {
  if (to instanceof CollectionAddress) return to;
  const found = to.collectionsBelow.find((each) => each.resource.collection.segment === resource.collection.segment);
  if (found) return found;
  throw new Refusal("invalid", `${to.path} has no ${resource.collection.segment} for ${path} to go into`);
}
