import { didYouMean } from "../../common/input/did-you-mean.js";
import { InputError } from "../../common/input/input-error.js";
import { parseExactJson, toJson } from "../../runtime/base/exact-json.js";
import { isObject, type JsonObject, preview } from "../../runtime/base/json.js";
import type { RecordAccess } from "../dialects/dialect.js";
import type { Located } from "../state/directory/entry.js";
import { Refusal } from "../state/directory/refusal.js";
import { idIn } from "../state/fixtures/load-listings.js";
import { CollectionAddress, type ItemAddress } from "../state/resources/address.js";
import type { RecordStore } from "../state/resources/record-store.js";
import type { RecordCollection } from "./handler-types.js";

/** The records at a path, as a team's code sees them. Whatever goes in or out is a copy. */
export function recordsAt(path: string, store: RecordStore, access = plainAccess(store)): RecordCollection<JsonObject> {
  const { tree } = store;
  const collection = tree.parse(tree.pathOf(path));
  if (!(collection instanceof CollectionAddress)) {
    const hint = didYouMean(
      path,
      tree.contract.collections.map((each) => each.path),
    );
    throw new InputError(`${path} is not a collection of this contract.${hint}`);
  }
  const shown = ({ entry }: Located): JsonObject => copyOf(entry.attributes);
  const existing = (id: unknown): ItemAddress => {
    const found = access.find(collection, String(id));
    if (!found) throw new Refusal("missing", `${collection.path}/${String(id)} does not exist`);
    return found;
  };
  return {
    get(id) {
      const found = access.find(collection, String(id));
      return found && shown(store.get(found));
    },
    list: () => access.list(collection).map(shown),
    create: async (fields) => shown(await store.write((writer) => access.create(writer, collection, copyOf(fields)))),
    update: (id, fields) =>
      store.write((writer) => {
        const address = existing(id);
        const present = shown(store.get(address));
        const changes = typeof fields === "function" ? fields(copyOf(present)) : fields;
        return shown(writer.replace(address, copyOf({ ...present, ...changes })));
      }),
    delete: (id) => store.write((writer) => writer.remove(existing(id), { prune: true })),
  };
}

function plainAccess(store: RecordStore): RecordAccess {
  return {
    find: (collection, id) => store.find(collection.item(id)) && collection.item(id),
    list: (collection) => [...store.list(collection)],
    create(writer, collection, fields) {
      const id = idIn(fields, collection.resource);
      if (typeof id === "string" || typeof id === "number") return writer.create(collection.item(String(id)), fields);
      throw new Refusal("invalid", `${collection.resource.collection.id.field} is required`);
    },
  };
}

function copyOf(record: unknown): JsonObject {
  if (!isObject(record)) throw new InputError(`A record must be an object, but is ${preview(record)}.`);
  return parseExactJson(toJson(record)) as JsonObject;
}
