import { pathToFileURL } from "node:url";
import { isObject } from "../../runtime/base/json.js";
import { Cursor } from "./cursor.js";
import { isUrl } from "./fetch-documents.js";

/** A schema with an `$id`, or else a whole file. Relative references inside it start from its URI. */
export interface Resource {
  uri: string;
  root: Cursor;
}

/** The innermost schema with an `$id` around a reference, if there is one. */
export function resourceAround(reference: Cursor): Resource | undefined {
  if (!indexOf(Cursor.root(reference.source)).hasIds) return undefined;
  let cursor = Cursor.root(reference.source);
  const file = { uri: uriOf(cursor), root: cursor };
  let resource = resourceAt(cursor, file);
  for (const key of reference.path) resource = resourceAt((cursor = cursor.get(key)), resource);
  return resource === file ? undefined : resource;
}

/** The schema in a file whose `$id` a reference names: as a URI, or else letter for letter. */
export function schemaWithId(location: string, file: Cursor, around: Resource | undefined): Cursor | undefined {
  const { hasIds, byName } = indexOf(file);
  if (!hasIds) return undefined;
  return byName.get(`uri ${URL.parse(location, around?.uri ?? uriOf(file))?.href}`) ?? byName.get(`$id ${location}`);
}

export function schemaWithAnchor(name: string, within: Cursor): Cursor | undefined {
  return indexOf(within).byName.get(`$anchor ${name}`);
}

function uriOf({ source: { file } }: Cursor): string {
  return isUrl(file) ? file : pathToFileURL(file).href;
}

function resourceAt(cursor: Cursor, outer: Resource): Resource {
  const { value: id } = cursor.get("$id");
  if (typeof id !== "string" || id.startsWith("#")) return outer;
  return { uri: URL.parse(id.replace(/#$/, ""), outer.uri)?.href ?? id, root: cursor };
}

interface Index {
  hasIds: boolean;
  byName: Map<string, Cursor>;
}

const indexes = new WeakMap<object, Index>();

function indexOf(root: Cursor): Index {
  const holder = typeof root.value === "object" && root.value !== null ? root.value : root.source;
  const known = indexes.get(holder);
  if (known) return known;
  const index: Index = { hasIds: false, byName: new Map() };
  const add = (name: string, cursor: Cursor): unknown => index.byName.has(name) || index.byName.set(name, cursor);
  const pending: [Cursor, Resource][] = /\$(id|anchor)/.test(root.source.text)
    ? [[root, { uri: uriOf(root), root }]]
    : [];
  for (const [cursor, outer] of pending) {
    const resource = resourceAt(cursor, outer);
    if (resource !== outer) {
      index.hasIds = true;
      add(`uri ${resource.uri}`, cursor);
      add(`$id ${cursor.get("$id").text()}`, cursor);
    }
    const { value: anchor } = cursor.get("$anchor");
    if (typeof anchor === "string") add(`$anchor ${anchor}`, cursor);
    if (Array.isArray(cursor.value)) for (const item of cursor.items()) pending.push([item, resource]);
    else if (isObject(cursor.value)) for (const [, member] of cursor.entries()) pending.push([member, resource]);
  }
  indexes.set(holder, index);
  return index;
}
