import { isDeepStrictEqual } from "node:util";
import { type Attributes, dnTextOf, type Entry, isFreeForm, isValidRecord } from "../state/directory/entry.js";
import { danglingKey } from "../state/fixtures/load-listings.js";
import { freeFormKey } from "../state/fixtures/open-fixtures.js";
import { formatLdif } from "../state/ldap/codec/ldif.js";
import { ItemAddress } from "../state/resources/address.js";
import { danglingKeys } from "../state/resources/check-links.js";
import type { OpenBackend } from "./open-backend.js";
import type { Dump } from "./world-types.js";

/** The state as fixtures. `fixtureOf` gives what to write for a record. */
export function dumpState(
  { model, hasUpstream }: Pick<OpenBackend, "model" | "hasUpstream">,
  fixtureOf: (entry: Entry) => Attributes = ({ attributes }) => attributes,
): Dump {
  const { directory, tree } = model.store;
  const lists = new Map<string, (object | string)[]>();
  const add = (key: string, item: object | string): void => {
    const list = lists.get(key) ?? [];
    lists.set(key, list);
    list.push(item);
  };
  const isOwnSuffix = ({ attributes }: Entry): boolean =>
    !hasUpstream && !isDeepStrictEqual(attributes, directory.suffix.attributes);
  for (const located of directory.at().select([], "sub")) {
    const { entry, parent } = located;
    const address = tree.addressOf(located);
    if (address instanceof ItemAddress && isValidRecord(entry.attributes)) {
      const dangling = danglingKeys(model.store, address.resource, entry.attributes).map(([field]) => field);
      const record = fixtureOf(entry);
      add(address.collection.path, dangling.length > 0 ? { ...record, [danglingKey]: dangling } : record);
    } else if (!address && isFreeForm(entry.attributes) && (parent ?? isOwnSuffix(entry)))
      add(freeFormKey, formatLdif(dnTextOf(located), model.attributesOf(located, true)));
  }
  return Object.fromEntries(lists) as Dump;
}
