import { RecordFields } from "../../../common/contract/record-fields.js";
import { didYouMean } from "../../../common/input/did-you-mean.js";
import { type Collection, hiddenIdField } from "../../../runtime/contract/contract.js";
import { shapeOf } from "../../../runtime/contract/path-template.js";
import { allFieldsOf, type NamedSchemas } from "../../../runtime/contract/schema.js";
import type { Cursor } from "../../documents/cursor.js";
import { annotationKey, type Findings } from "../../model/findings.js";
import type { Reading } from "../../model/reading.js";
import { findField } from "../stated-values.js";
import type { Hints } from "./find-records.js";

const collectionKeys = [
  "id",
  "references",
  "foreignKeys",
  "envelope",
  "stateful",
  "generated",
  "slugFrom",
  "parentFields",
  "aliases",
  "includes",
  "links",
  "initial",
  "token",
  "standsFor",
  "membersOf",
];

/** Adds what `x-livespec` says of each collection's ids and references. */
export function applyAnnotations(collections: Collection[], schemas: NamedSchemas, reading: Reading): void {
  checkPlaces(collections, reading);
  const byShape = new Map(collections.map((collection) => [shapeOf(collection.path), collection]));
  const paths = collections.map(({ path }) => path);
  const collectionAt = (cursor: Cursor): Collection =>
    byShape.get(shapeOf(cursor.text())) ??
    cursor.fail(`${cursor.text()} is not a collection of this contract.${didYouMean(cursor.text(), paths)}`);
  const topLevelPath = (cursor: Cursor): string => {
    const { path, parent } = collectionAt(cursor);
    return parent === undefined ? path : cursor.fail(`${cursor.text()} must be a top-level collection.`);
  };

  for (const collection of collections) {
    const own = reading.findings.ofCollection(collection);
    const stated = <Value>(key: string[], read: (cursor: Cursor) => Value): Value | undefined =>
      own.decide(key, undefined, read);
    const field = (name: string, cursor: Cursor): string => {
      const fields = [...allFieldsOf(collection.record, schemas).keys()];
      if (!fields.includes(name))
        reading.documents.warn(
          cursor,
          `records of ${collection.path} declare no field "${name}".${didYouMean(name, fields)}`,
        );
      return name;
    };
    const byField = <Value>(key: string, read: (cursor: Cursor) => Value): Record<string, Value> =>
      stated([key], (all) =>
        Object.fromEntries(all.entries().map(([name, each]) => [field(name, each), read(each)])),
      ) ?? {};

    collection.isStateless = own.stated(["stateful"])?.flag() === false || undefined;
    const idField = own.stated(["id", "field"]);
    // Where no field will do, the mock keeps the id under one of these.
    const isKnown = (name: string): boolean =>
      ["id", hiddenIdField].includes(name) ||
      findField(name, RecordFields.of(collection.shape ?? collection.record, schemas)) !== undefined;
    if (idField && !isKnown(idField.text())) field(idField.text(), idField);
    collection.id = {
      field: collection.id.field,
      parts: stated(["id", "parts"], (parts) => parts.items().map((part) => field(part.text(), part))) ?? [],
      separator: stated(["id", "separator"], (cursor) => cursor.text()) || collection.id.separator,
      syntax: stated(["id", "syntax"], (cursor) => cursor.oneOf(["ip", "percent-encoded"] as const)),
    };
    collection.references = byField("references", (targets) => targets.items().map((each) => collectionAt(each).path));
    collection.foreignKeys = byField("foreignKeys", topLevelPath);
  }
}

function checkPlaces(collections: Collection[], { openapi, findings, documents }: Reading): void {
  const holders = new Set(collections.flatMap((each) => findings.ofCollection(each).holders.map(({ value }) => value)));
  for (const [path, item] of openapi.root.get("paths").entries()) {
    const annotation = item.get(annotationKey);
    if (!annotation.exists) continue;
    documents.problems.attempt(() => {
      if (!holders.has(item.value)) annotation.fail(`x-livespec belongs on a collection, and ${path} is none.`);
      annotation.allowKeys(collectionKeys);
      annotation.get("envelope").allowKeys(["item", "list"]);
      annotation.get("id").allowKeys(["field", "parts", "separator", "syntax", "shownAt", "fullName"]);
    });
  }
}

/** The parts of a collection's `x-livespec` that finding its records needs. */
export function readHints(findings: Findings, knownIdField?: string): Hints {
  const keysAt = (name: string): string[] | undefined =>
    findings.stated(["envelope", name])?.text().split(".").filter(Boolean);
  return {
    idField: findings.stated(["id", "field"])?.text() ?? knownIdField,
    itemKeys: keysAt("item"),
    listKeys: keysAt("list"),
  };
}
