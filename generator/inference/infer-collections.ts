import type { Channel, Collection, Operation } from "../../runtime/contract/contract.js";
import { parameterNames, shapeOf } from "../../runtime/contract/path-template.js";
import { fieldsOf, type NamedSchemas } from "../../runtime/contract/schema.js";
import { groupBy, nearestAbove } from "../model/look-ups.js";
import { findRecords, type Hints, responseOf } from "./find-records.js";
import { RecordShapes } from "./record-shapes.js";

/** The resource tree that the paths spell out: wherever a name is followed by a parameter, there is a collection. */
export function inferCollections(
  operations: Operation[],
  channels: Channel[],
  schemas: NamedSchemas,
  hintsFor: (path: string) => Hints,
): Collection[] {
  const routeOf = (method: string, path: string): string => `${method} ${shapeOf(path).replace(/\/$/, "")}`;
  const byRoute = new Map(operations.map((operation) => [routeOf(operation.method, operation.path), operation]));
  const paths = [...new Set(operations.map(({ path }) => path.replace(/(?<=.)\/$/, "")))];
  const itemPaths = new Set(paths.filter((path) => /\/[^/{}]+\/\{[^/{}]+\}$/.test(path)));
  // A list that takes new records is a collection even if they have no URL of their own.
  const listsOnly = paths.filter(
    (path) => /\/[^/{}]+$/.test(path) && byRoute.has(routeOf("GET", path)) && byRoute.has(routeOf("POST", path)),
  );
  const readsByHolder = groupBy(
    operations.filter(({ method }) => method === "GET"),
    ({ path }) => shapeOf(path).replace(/\/[^/{}]+$/, ""),
  );
  const channelsByOperation = groupBy(channels, ({ stream }) => stream?.operation);
  const collections = new Map<string, Collection>();

  for (const itemPath of [...itemPaths, ...listsOnly.map((path) => `${path}/{_id}`)].toSorted(
    (a, b) => a.split("/").length - b.split("/").length,
  )) {
    if (collections.has(shapeOf(itemPath))) continue;
    const prefix = itemPath.slice(0, itemPath.lastIndexOf("/"));
    const [onCollection, onItem] = [prefix, itemPath].map(
      (path) => (method: string) => byRoute.get(routeOf(method, path)),
    );
    const roles = {
      list: onCollection?.("GET"),
      create: onCollection?.("POST"),
      read: onItem?.("GET"),
      replace: onItem?.("PUT") ?? onCollection?.("PUT"),
      update: onItem?.("PATCH") ?? onItem?.("POST"),
      remove: onItem?.("DELETE"),
    };
    const path = (roles.list ?? roles.create)?.path.replace(/\/$/, "") ?? prefix;
    const segment = prefix.slice(prefix.lastIndexOf("/") + 1);
    const shapes = new RecordShapes(segment, parameterNames(itemPath).at(-1) ?? "", schemas);
    const searches = readsByHolder.get(shapeOf(prefix)) ?? [];
    const hints = hintsFor(path);
    if (hints.itemKeys === undefined && shapes.isListing(responseOf(roles.read))) roles.read = undefined;
    if (itemPaths.has(itemPath) && !roles.read && !roles.replace && !roles.update && !roles.remove && onItem?.("GET"))
      continue;
    const found = findRecords(roles, searches, shapes, hints, schemas);
    if (!itemPaths.has(itemPath) && found.envelopes[roles.list?.name ?? ""]?.response === undefined) continue;

    collections.set(shapeOf(itemPath), {
      path,
      itemPath,
      segment,
      parent: nearestAbove(shapeOf(prefix), collections)?.path,
      ...found,
      references: {},
      foreignKeys: {},
      channel: roles.list && channelsByOperation.get(roles.list.name)?.[0]?.name,
    });
  }
  const twins = groupBy(collections.values(), ({ record }) => (typeof record === "object" ? record.$ref : undefined));
  for (const collection of collections.values()) borrowIdField(collection, twins, schemas);
  return [...collections.values()];
}

/** A record whose id the path does not hint at may be the same record as another collection's. */
function borrowIdField(
  { id, record }: Collection,
  twins: Map<string | undefined, Collection[]>,
  schemas: NamedSchemas,
): void {
  if (typeof record !== "object" || record.$ref === undefined || fieldsOf(record, schemas).has(id.field)) return;
  id.field = twins.get(record.$ref)?.find((twin) => twin.id.field !== "id")?.id.field ?? id.field;
}
