import { schemaInside, wrap } from "../../../common/contract/envelope.js";
import { asParameter } from "../../../common/sample/sample-input.js";
import { sample } from "../../../common/sample/sample.js";
import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import { toJson } from "../../../runtime/base/exact-json.js";
import {
  filterKeys,
  getOwn,
  isObject,
  type JsonObject,
  mapValues,
  setOwn,
  unwrap,
} from "../../../runtime/base/json.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import { mediaKindOf, preferredSchema, preferredType } from "../../../runtime/contract/media.js";
import type { NamedSchemas } from "../../../runtime/contract/schema.js";
import { encodeBody, isBytes } from "../../../runtime/wire/encode-body.js";
import type { ItemAddress } from "../../state/resources/address.js";
import type { RecordStore } from "../../state/resources/record-store.js";
import { existingRecords } from "./existing-records.js";
import type { RoleIn } from "./facts.js";

/** A body with more fields is hard to read, and they are likely to contradict each other. */
const readableFieldCount = 12;
const usualFields = /^(name|title|description|email|enabled)$/i;

interface Aim {
  operation: Operation;
  place: RoleIn | undefined;
  record: ItemAddress | undefined;
  path: JsonObject;
  store: RecordStore;
  reader: SchemaReader;
}

/** Makes a made-up body agree with its URL, and name only records that exist. */
export function fitBody(body: unknown, { operation, place, record, path, store, reader }: Aim): unknown {
  const { collection } = place ?? {};
  const keys = getOwn(collection?.envelopes ?? {}, operation.name)?.request ?? [];
  const made = unwrap(body, keys);
  if (!isObject(made) || isBytes(made)) return body;
  const schema = preferredSchema(operation.body?.content) ?? true;
  const { properties = {}, required = [] } = reader.flat(schemaInside(schema, keys, reader.schemas));
  const isOwn = record !== undefined && record.resource.collection === collection;
  const stored = isOwn ? store.find(record)?.entry.attributes : undefined;
  const { field: idField = "", parts = [], separator = "" } = collection?.id ?? {};
  const isWhole = place?.role === "create" || place?.role === "replace";
  // The record's schema may ask for more than the body's does.
  const needed = [
    ...required,
    ...(isWhole ? (reader.flat(collection?.record).required ?? []) : []),
    ...(stored ? [] : parts),
  ];
  const isLarge = Object.keys(properties).length > readableFieldCount;
  const isWanted = (name: string): boolean =>
    !isLarge || name === idField || needed.includes(name) || usualFields.test(name);
  // A sample leaves out some optional fields at random.
  const fields: JsonObject = {};
  for (const [name, field] of Object.entries(properties))
    if (isWanted(name) && !reader.omits(field))
      setOwn(fields, name, getOwn(made, name) ?? sample(field, reader, "varied", toJson(made), [name]));
  for (const [name, value] of Object.entries(made)) if (!Object.hasOwn(properties, name)) setOwn(fields, name, value);
  const targets = { ...collection?.links, ...collection?.uses, ...collection?.foreignKeys };
  const parents = new Map(Object.entries(collection?.parentFields ?? {}).map(([name, field]) => [field, name]));

  const valueOf = (name: string): unknown => {
    const [madeUp, present] = [getOwn(fields, name), getOwn(stored ?? {}, name)];
    const ifNeeded = (value: unknown): unknown => (needed.includes(name) ? value : undefined);
    const typed = (id: unknown): unknown =>
      id === undefined ? undefined : asParameter(id, getOwn(properties, name) ?? true, reader);
    const inUrl = typed(getOwn(path, parents.get(name) ?? name));
    if (stored && (name === idField || parts.includes(name))) return ifNeeded(present ?? madeUp);
    if (inUrl !== undefined) return ifNeeded(inUrl);
    if (name === idField && parts.length > 0 && !parts.includes(name))
      return typed(parts.map(valueOf).join(separator)) ?? madeUp;
    if (getOwn(collection?.references ?? {}, name) ?? getOwn(collection?.generated ?? {}, name))
      return ifNeeded(present ?? madeUp);
    if (place?.role === "replace" && present !== undefined && !record?.resource.secretFields.includes(name))
      return present;
    if (isObject(madeUp) && !isBytes(madeUp) && Object.keys(madeUp).length === 0) return ifNeeded(madeUp);
    const target = store.tree.resources.find((each) => each.collection.path === getOwn(targets, name));
    return target ? (typed(existingRecords(target, store, 1)[0]?.id) ?? ifNeeded(madeUp)) : madeUp;
  };
  const chosen = mapValues(fields, (_, name) => valueOf(name));
  const fitted = wrap(
    filterKeys(chosen, (name) => chosen[name] !== undefined),
    keys,
    body,
  );
  return reader.accepts(schema, fitted) || !reader.accepts(schema, body) ? fitted : body;
}

export async function bodyText(
  value: unknown,
  { body }: Operation,
  schemas: NamedSchemas,
): Promise<{ text: string; contentType: string } | undefined> {
  const type = preferredType(body?.content ?? {});
  if (value === undefined || type === undefined) return undefined;
  const layout = { type, schema: body?.content[type] ?? true, schemas, encoding: getOwn(body?.encoding ?? {}, type) };
  const encoded = encodeBody(value, layout);
  if (!encoded) return undefined;
  const isJson = mediaKindOf(encoded.contentType) === "json" && !isBytes(value);
  return { text: isJson ? toJson(value, 2) : await new Blob([encoded.body]).text(), contentType: encoded.contentType };
}
