import type { components } from "../../../generated/control/types.js";
import { toJson } from "../../../runtime/base/exact-json.js";
import { preview } from "../../../runtime/base/json.js";
import { HttpError } from "../../../runtime/wire/http-error.js";
import { dnTextOf } from "../../state/directory/entry.js";
import { ItemAddress } from "../../state/resources/address.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import { pageOfNames } from "../page-of-names.js";
import { existingCollections, offeredCount } from "./existing-records.js";
import { collectionFacts } from "./facts.js";

type Records = components["schemas"]["Records"];

const excerptLength = 200;

export function recordsPage(
  store: RecordStore,
  query: { path: string; prefix?: string; after?: string; count?: number },
): Records {
  const { tree } = store;
  const template = tree.resources.find(({ collection }) => collection.path === query.path);
  const named = template ? undefined : tree.parse(tree.pathOf(query.path));
  const resource = template ?? named?.resource;
  if (!resource) throw new HttpError(404, `${preview(query.path)} is not the path of a collection or of a record`);
  const alike = existingCollections(resource, store).slice(0, offeredCount);
  const address = named instanceof ItemAddress ? named.collection : (named ?? alike[0]);
  const ids = address ? store.idsInOrder(address) : [];
  const { shown, hasMore } = pageOfNames(ids, query);
  return {
    collection: resource.collection.path,
    path: address?.path ?? query.path,
    facts: collectionFacts(resource.collection, tree.contract),
    total: ids.length,
    records: shown.flatMap((name) => {
      const item = address?.item(name);
      const record = item && store.find(item)?.entry.attributes;
      return record ? { name, path: item.path, excerpt: toJson(record).slice(0, excerptLength) } : [];
    }),
    hasMore,
    alike: alike.map(({ path }) => path),
    selected: named instanceof ItemAddress ? selectionOf(named, store) : undefined,
  };
}

function selectionOf(address: ItemAddress, store: RecordStore): Records["selected"] {
  const found = store.find(address);
  return {
    dn: found ? dnTextOf(found) : store.directory.format(address.dn),
    path: address.path,
    below: found ? address.collectionsBelow.map(({ path }) => path) : [],
  };
}
