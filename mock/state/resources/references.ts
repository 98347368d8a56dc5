import { getOwn, type JsonObject, merged, setOwn } from "../../../runtime/base/json.js";
import { memoizeByText } from "../../../runtime/base/memoize.js";
import { decodeOnce, segmentsOf } from "../../../runtime/contract/path-template.js";
import type { Attributes } from "../directory/entry.js";
import type { Resource } from "./resource.js";

// A URI field is stored as its target's path. Each edge adds the origin that its own client knows the server by.

/** Equal, segment for segment, for any two spellings of one path. */
export const decodedSegments = memoizeByText((path): readonly string[] => segmentsOf(path).map(decodeOnce));

/** How the URLs of a sandbox start. Some clients put their base URL before a link that has it already. */
export const sandboxPrefix = /^(\/_sandbox\/([^/?]+))\1*(?=[/?]|$)/;

export interface Reference {
  /** The field, and the index when the field is a list. */
  field: [string] | [string, number];
  path: string;
}

export function referencesIn(resource: Resource, record: Attributes): Reference[] {
  const references: Reference[] = [];
  for (const name of resource.referenceFields) {
    const value = getOwn(record, name);
    if (typeof value === "string") references.push({ field: [name], path: value });
    else if (Array.isArray(value))
      value.forEach((path, index) => typeof path === "string" && references.push({ field: [name, index], path }));
  }
  return references;
}

/** A record with each reference replaced, or dropped where `change` gives undefined. */
export function mapReferences(
  resource: Resource,
  record: Attributes,
  change: (uri: string, field: string) => string | undefined,
): JsonObject {
  const changed = merged(record);
  for (const name of resource.referenceFields) {
    const value = getOwn(record, name);
    if (value === undefined) continue;
    const changeOne = (uri: unknown): unknown => (typeof uri === "string" ? change(uri, name) : uri);
    let next = Array.isArray(value) ? value.map(changeOne) : changeOne(value);
    // What `filter` returns has room for 16 more, which every stored record would pay for.
    if (Array.isArray(next) && next.includes(undefined)) next = next.filter((uri) => uri !== undefined);
    if (next === undefined) Reflect.deleteProperty(changed, name);
    else setOwn(changed, name, next);
  }
  return changed;
}

/** An absolute URL's host and path, or just the path. No segment is normalised away. */
export function splitUri(uri: string, basePath: string): { host?: string; path: string } {
  const match = /^(?:https?:)?\/\/([^/?#]*)(.*)$/is.exec(uri);
  const path = (match?.[2] ?? uri).replace(sandboxPrefix, "");
  return { host: match?.[1], path: path.startsWith(`${basePath}/`) ? path.slice(basePath.length) : path };
}
