import {
  type Channel,
  type Collection,
  type CollectionRole,
  type Envelope,
  hiddenIdField,
  type Operation,
} from "../../runtime/contract/contract.js";
import { schemaInside } from "../../runtime/contract/envelope.js";
import { mediaKindOf, preferredType, successOf } from "../../runtime/contract/media.js";
import { parameterNames, shapeOf } from "../../runtime/contract/path-template.js";
import { fieldsOf, flatten, type NamedSchemas, type Schema } from "../../runtime/contract/schema.js";
import { RecordShapes, type Slot } from "./record-shapes.js";

/** What `x-livespec` says in place of a guess. */
export interface Hints {
  idField?: string;
  itemKeys?: string[];
  listKeys?: string[];
}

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
  const itemPaths = paths.filter((path) => /\/[^/{}]+\/\{[^/{}]+\}$/.test(path));
  // A list that takes new records is a collection even if they have no URL of their own.
  const listsOnly = paths.filter(
    (path) => /\/[^/{}]+$/.test(path) && byRoute.has(routeOf("GET", path)) && byRoute.has(routeOf("POST", path)),
  );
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
    const searches = operations.filter(
      (each) => each.method === "GET" && shapeOf(each.path).replace(/\/[^/{}]+$/, "") === shapeOf(prefix),
    );
    const hints = hintsFor(path);
    if (hints.itemKeys === undefined && shapes.isListing(responseOf(roles.read))) roles.read = undefined;
    if (
      itemPaths.includes(itemPath) &&
      !roles.read &&
      !roles.replace &&
      !roles.update &&
      !roles.remove &&
      onItem?.("GET")
    )
      continue;
    const found = findRecords(roles, searches, shapes, hints, schemas);
    if (!itemPaths.includes(itemPath) && found.envelopes[roles.list?.name ?? ""]?.response === undefined) continue;

    const above = [...collections].findLast(([shape]) => shapeOf(prefix).startsWith(`${shape}/`));
    collections.set(shapeOf(itemPath), {
      path,
      itemPath,
      segment,
      parent: above?.[1].path,
      ...found,
      references: {},
      foreignKeys: {},
      channel: roles.list && channels.find(({ stream }) => stream?.operation === roles.list?.name)?.name,
    });
  }
  for (const collection of collections.values()) borrowIdField(collection, [...collections.values()], schemas);
  return [...collections.values()];
}

/** A record whose id the path does not hint at may be the same record as another collection's. */
function borrowIdField({ id, record }: Collection, collections: Collection[], schemas: NamedSchemas): void {
  if (typeof record !== "object" || record.$ref === undefined || fieldsOf(record, schemas).has(id.field)) return;
  const twins = collections.filter((other) => typeof other.record === "object" && other.record.$ref === record.$ref);
  id.field = twins.find((twin) => twin.id.field !== "id")?.id.field ?? id.field;
}

type Found = Pick<Collection, "record" | "id" | "operations" | "envelopes" | "searches">;

function findRecords(
  roles: Record<CollectionRole, Operation | undefined>,
  searches: Operation[],
  shapes: RecordShapes,
  hints: Hints,
  schemas: NamedSchemas,
): Found {
  const at = (keys: string[] | undefined, body: Schema | undefined): Slot | undefined => {
    const schema = keys && schemaInside(body, keys, schemas);
    return keys && schema !== undefined ? { keys, schema } : undefined;
  };
  const itemIn = (body: Schema | undefined): Slot | undefined => at(hints.itemKeys, body) ?? shapes.item(body);
  const listIn = (body: Schema | undefined): Slot | undefined => {
    const hinted = at(hints.listKeys, body);
    return hinted ? { keys: hinted.keys, schema: flatten(hinted.schema, schemas).items ?? true } : shapes.list(body);
  };
  const candidates = [
    itemIn(responseOf(roles.read)),
    listIn(responseOf(roles.list)),
    ...[roles.create, roles.replace].flatMap((each) => [itemIn(responseOf(each)), itemIn(requestOf(each))]),
  ];
  const described = candidates.filter((slot) =>
    Object.keys(flatten(slot?.schema, schemas)).some((keyword) => /^(properties|oneOf|anyOf)$/.test(keyword)),
  );
  const record = (described[0] ?? candidates.find(Boolean))?.schema ?? true;

  const envelopes: Record<string, Envelope> = {};
  const operations: Collection["operations"] = {};
  for (const [role, operation] of Object.entries(roles) as [CollectionRole, Operation | undefined][]) {
    if (!operation) continue;
    const response = role === "list" ? listIn(responseOf(operation)) : itemIn(responseOf(operation));
    const isRecord = response && (role === "read" || role === "list" || shapes.resembles(response, record));
    const request = itemIn(requestOf(operation))?.keys;
    // A PUT on the collection is a record's only if it carries one.
    if (role === "replace" && !operation.path.replace(/\/$/, "").endsWith("}") && request === undefined) continue;
    operations[role] = operation.name;
    envelopes[operation.name] = { request, response: isRecord ? response.keys : undefined };
  }
  const ownSearches = searches.filter((operation) => {
    const slot = listIn(responseOf(operation));
    const isOwn =
      operation !== roles.list &&
      slot !== undefined &&
      JSON.stringify(slot.schema) === JSON.stringify((candidates[1] ?? { schema: record }).schema);
    if (isOwn) envelopes[operation.name] = { response: slot.keys };
    return isOwn;
  });
  const isKeyValue = described.length === 0 && roles.replace !== undefined && !roles.create;
  const field =
    hints.idField ??
    described.map((slot) => shapes.idFieldOf(slot?.schema)).find(Boolean) ??
    (isKeyValue ? hiddenIdField : "id");
  return {
    record,
    id: { field, parts: [], separator: "+" },
    operations,
    envelopes,
    searches: ownSearches.map(({ name }) => name),
  };
}

function responseOf(operation: Operation | undefined): Schema | undefined {
  return structuredSchema(operation && successOf(operation).response?.content);
}

function requestOf(operation: Operation | undefined): Schema | undefined {
  return structuredSchema(operation?.body?.content);
}

function structuredSchema(content: Record<string, Schema> = {}): Schema | undefined {
  const type = preferredType(content);
  return type === undefined || /text|binary/.test(mediaKindOf(type)) ? undefined : content[type];
}
