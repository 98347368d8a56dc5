import { conform } from "../../../common/sample/conform.js";
import { SchemaReader } from "../../../common/sample/schema-reader.js";
import { isObject } from "../../../runtime/base/json.js";
import { asInvalid, type Attributes, isFreeForm, type Located } from "../directory/entry.js";
import { Refusal } from "../directory/refusal.js";
import { CollectionAddress, ItemAddress } from "./address.js";
import type { RecordWriter } from "./record-writer.js";
import type { ResourceTree } from "./resource-tree.js";

/** What a record held before it was fitted. A later write stores other attributes, which have no such past. */
const originals = new WeakMap<Attributes, Attributes>();

/**
 * Makes the records of an earlier contract valid under the store's, and gives a warning for each collection where that
 * took a change. Nothing is lost: a record gets its own values back when a later contract allows them.
 */
export function migrateRecords(writer: RecordWriter, earlier: ResourceTree): string[] {
  const { directory, tree } = writer.store;
  const reader = SchemaReader.for(tree.contract.schemas, "stored");
  const misfits = new Map<string, { first: string; count: number }>();
  const note = (outcome: string, first: string): void => {
    misfits.set(outcome, {
      first: misfits.get(outcome)?.first ?? first,
      count: (misfits.get(outcome)?.count ?? 0) + 1,
    });
  };

  for (const located of directory.at().select([], "sub")) {
    const { attributes } = located.entry;
    const collection = located.parent && !isFreeForm(attributes) ? tree.addressOf(located.parent) : undefined;
    if (!(collection instanceof CollectionAddress)) continue;
    const original = originals.get(attributes) ?? attributes;
    const problem = problemWith(original, located, collection);
    let next = original;
    if (problem !== undefined) {
      const known = earlier.addressOf(located);
      const item = collection.item(known instanceof ItemAddress ? known.id : collection.resource.idOf(original));
      const fitted = fit(original, item, reader);
      const fits = fitted !== undefined && problemWith(fitted, located, collection) === undefined;
      originals.set((next = fits ? fitted : asInvalid(original)), original);
      note(
        `${collection.resource.collection.path} ${fits ? "got made-up values" : "are hidden"}`,
        `${item.path}: ${problem}`,
      );
    }
    if (next !== attributes) writer.transaction.modify(located, next);
  }
  writer.addFoundation();
  return Array.from(
    misfits,
    ([outcome, { first, count }]) => `warning: records of ${outcome} until they fit again (${count}). ${first}.`,
  );
}

function fit(record: Attributes, { resource, id, path }: ItemAddress, reader: SchemaReader): Attributes | undefined {
  try {
    const identity = resource.ids.fields(id);
    const fitted = conform({ ...record, ...identity }, resource.collection.record, reader, path);
    return isObject(fitted) ? { ...fitted, ...identity } : undefined;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function problemWith(record: Attributes, { entry }: Located, { resource }: CollectionAddress): string | undefined {
  try {
    resource.validate(record);
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
  const isNamedSo = resource.ids.rdn(resource.idOf(record)).key === entry.rdn.key;
  return isNamedSo ? undefined : `${resource.collection.id.field} is now its id`;
}
