import { decodeOnce, segmentsOf } from "../../runtime/contract/path-template.js";
import { getOwn, type JsonObject, setOwn } from "../../runtime/json.js";
import type { Attributes } from "../directory/entry.js";
import type { Resource } from "./resource.js";

// A URI field is stored as its target's path. Each edge adds the origin that its own client knows the server by.

/** Equal, segment for segment, for any two spellings of one path. */
export function decodedSegments(path: string): string[] {
  return segmentsOf(path).map(decodeOnce);
}

export interface Reference {
  /** The field, and the index when the field is a list. */
  field: [string] | [string, number];
  path: string;
}

export function referencesIn(resource: Resource, record: Attributes): Reference[] {
  return resource.referenceFields.flatMap((name): Reference[] => {
    const value = getOwn(record, name);
    if (typeof value === "string") return [{ field: [name], path: value }];
    const items: unknown[] = Array.isArray(value) ? value : [];
    return items.flatMap((path, index) => (typeof path === "string" ? [{ field: [name, index], path }] : []));
  });
}

/** A record with each reference replaced, or dropped where `change` gives undefined. */
export function mapReferences(
  resource: Resource,
  record: Attributes,
  change: (uri: string, field: string) => string | undefined,
): JsonObject {
  const changed = { ...record };
  for (const name of resource.referenceFields) {
    const value = getOwn(record, name);
    if (value === undefined) continue;
    const changeOne = (uri: unknown): unknown => (typeof uri === "string" ? change(uri, name) : uri);
    const next = Array.isArray(value) ? value.map(changeOne).filter((uri) => uri !== undefined) : changeOne(value);
    if (next === undefined) Reflect.deleteProperty(changed, name);
    else setOwn(changed, name, next);
  }
  return changed;
}

/** An absolute URL's host and path, or just the path. No segment is normalised away. */
export function splitUri(uri: string, basePath: string): { host?: string; path: string } {
  const [, host, path = uri] = /^(?:https?:)?\/\/([^/?#]*)(.*)$/is.exec(uri) ?? [];
  return { host, path: path.startsWith(`${basePath}/`) ? path.slice(basePath.length) : path };
}
