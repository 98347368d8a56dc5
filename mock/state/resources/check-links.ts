import { getOwn, preview } from "../../../runtime/base/json.js";
import type { Attributes } from "../directory/entry.js";
import { Refusal } from "../directory/refusal.js";
import { ItemAddress } from "./address.js";
import type { RecordStore } from "./record-store.js";
import { decodedSegments, mapReferences, referencesIn } from "./references.js";
import type { Resource } from "./resource.js";
import type { ResourceTree } from "./resource-tree.js";

/** Keeps each reference as its writer spelled it, unless only leniency let it find its target. */
export function withRegularPaths(tree: ResourceTree, resource: Resource, record: Attributes): Attributes {
  return mapReferences(resource, record, (path) => {
    const canonical = tree.parse(path)?.path ?? path;
    // The records that refer to one target then share one string.
    if (canonical === path) return canonical;
    const isSame = JSON.stringify(decodedSegments(path)) === JSON.stringify(decodedSegments(canonical));
    return isSame && /^[\w/%.~!$&'()*+,;=:@-]*[^/]$/.test(path) ? path : canonical;
  });
}

/** Refuses a record that refers to, or names, one that does not exist. */
export function checkLinks(
  store: RecordStore,
  resource: Resource,
  record: Attributes,
  previous: Attributes = {},
): void {
  let seen: { field: string; paths: Set<string> } | undefined;
  for (const { field, path } of referencesIn(resource, record)) {
    const [name] = field;
    const refuse = (problem: string): never => {
      throw new Refusal("invalid", `${name} ${problem}`, field);
    };
    const allowed = resource.collection.references[name] ?? [];
    const target = /[?#]/.test(path) ? undefined : store.tree.parse(path);
    if (
      !(target instanceof ItemAddress) ||
      (allowed.length > 0 && !allowed.includes(target.resource.collection.path))
    ) {
      return refuse(
        `must point at a record${allowed.length > 0 ? ` in ${allowed.join(" or ")}` : ""}, but is ${preview(path)}`,
      );
    }
    // What an upstream already holds may dangle, and must not block other changes.
    const held = getOwn(previous, name);
    const isOld = Array.isArray(held) ? held.includes(path) : held === path;
    if (!isOld && !store.find(target)) refuse(`points at ${target.path}, which does not exist`);
    if (field.length === 1 || !resource.fields.get(name)?.uniqueItems) continue;
    if (seen?.field !== name) seen = { field: name, paths: new Set() };
    if (seen.paths.has(target.path)) refuse(`holds ${target.path} twice`);
    seen.paths.add(target.path);
  }

  for (const [name, { path }] of danglingKeys(store, resource, record, previous))
    throw new Refusal("invalid", `${name} names ${path}, which does not exist`, [name]);
}

/** The foreign keys that name no record, each with that record's address. Those as in `previous` are passed over. */
export function danglingKeys(
  store: RecordStore,
  { collection: { foreignKeys } }: Resource,
  record: Attributes,
  previous: Attributes = {},
): [field: string, target: ItemAddress][] {
  const dangling: [string, ItemAddress][] = [];
  for (const name of Object.keys(foreignKeys)) {
    const id = getOwn(record, name);
    if (typeof id !== "string" || id === getOwn(previous, name)) continue;
    const target = store.tree.topLevel.find(({ path }) => path === foreignKeys[name])?.item(id);
    if (target && !store.find(target)) dangling.push([name, target]);
  }
  return dangling;
}
