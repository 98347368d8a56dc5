import { didYouMean } from "../../common/input/did-you-mean.js";
import type { Collection } from "../../runtime/contract/contract.js";
import { shapeOf } from "../../runtime/contract/path-template.js";
import { fieldsOf, type NamedSchemas } from "../../runtime/contract/schema.js";
import type { Cursor } from "../documents/cursor.js";
import { groupBy } from "../model/look-ups.js";
import type { Reading } from "../model/reading.js";
import type { Hints } from "./find-records.js";

/** Adds what each path item's `x-livespec` says to its collection. */
export function applyAnnotations(
  collections: Collection[],
  schemas: NamedSchemas,
  { openapi, documents }: Reading,
): void {
  const byShape = new Map(collections.map((collection) => [shapeOf(collection.path), collection]));
  const byItemShape = groupBy(collections, ({ itemPath }) => shapeOf(itemPath));
  const paths = collections.map(({ path }) => path);
  const collectionAt = (cursor: Cursor): Collection =>
    byShape.get(shapeOf(cursor.text())) ??
    cursor.fail(`${cursor.text()} is not a collection of this contract.${didYouMean(cursor.text(), paths)}`);

  for (const [path, item] of openapi.root.get("paths").entries()) {
    const annotation = item.get("x-livespec");
    if (!annotation.exists) continue;
    const collection =
      byShape.get(shapeOf(path)) ??
      byItemShape.get(shapeOf(path))?.[0] ??
      annotation.fail(`x-livespec belongs on a collection, and ${path} is none.`);
    const fields = [...fieldsOf(collection.record, schemas).keys()];
    const field = (name: string, cursor: Cursor): string => {
      if (!fields.includes(name))
        documents.warn(cursor, `records of ${path} declare no field "${name}".${didYouMean(name, fields)}`);
      return name;
    };

    annotation.allowKeys(["id", "references", "foreignKeys", "envelope", "stateful"]);
    annotation.get("envelope").allowKeys(["item", "list"]);
    collection.isStateless = annotation.get("stateful").flag() === false || undefined;
    const id = annotation.get("id");
    id.allowKeys(["field", "parts", "separator", "syntax"]);
    collection.id = {
      field: id.get("field").exists ? field(id.get("field").text(), id.get("field")) : collection.id.field,
      parts: id
        .get("parts")
        .items()
        .map((part) => field(part.text(), part)),
      separator: id.get("separator").optionalText() || collection.id.separator,
      syntax: id.get("syntax").exists ? id.get("syntax").oneOf(["ip", "percent-encoded"] as const) : undefined,
    };
    collection.references = Object.fromEntries(
      annotation
        .get("references")
        .entries()
        .map(([name, targets]) => [field(name, targets), targets.items().map((target) => collectionAt(target).path)]),
    );
    collection.foreignKeys = Object.fromEntries(
      annotation
        .get("foreignKeys")
        .entries()
        .map(([name, target]) => {
          if (collectionAt(target).parent !== undefined)
            target.fail(`${target.text()} must be a top-level collection.`);
          return [field(name, target), collectionAt(target).path];
        }),
    );
  }
}

/** The parts of a collection's `x-livespec` that inference itself needs. It may be on the item's path instead. */
export function readHints({ openapi }: Reading, knownIdField?: string): (path: string) => Hints {
  const annotated = openapi.root
    .get("paths")
    .entries()
    .map(([path, item], rank) => ({ path, rank, annotation: item.get("x-livespec") }))
    .filter(({ annotation }) => annotation.exists);
  const byShape = groupBy(annotated, ({ path }) => shapeOf(path));
  return (path) => {
    const own = [shapeOf(path), `${shapeOf(path)}/{}`].flatMap((shape) => byShape.get(shape) ?? []);
    const annotation = own.sort((a, b) => a.rank - b.rank)[0]?.annotation;
    const keysAt = (name: string): string[] | undefined =>
      annotation?.at(["envelope", name]).optionalText()?.split(".").filter(Boolean);
    return {
      idField: annotation?.at(["id", "field"]).optionalText() ?? knownIdField,
      itemKeys: keysAt("item"),
      listKeys: keysAt("list"),
    };
  };
}
