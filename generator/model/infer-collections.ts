import type { Channel, Collection, CollectionRole, Operation } from "../../runtime/contract/contract.js";
import { preferredType } from "../../runtime/contract/media.js";
import { shapeOf } from "../../runtime/contract/path-template.js";
import { flatten, type NamedSchemas, type Schema } from "../../runtime/contract/schema.js";

const roles: [CollectionRole, method: string, on: "collection" | "item"][] = [
  ["list", "GET", "collection"],
  ["create", "POST", "collection"],
  ["read", "GET", "item"],
  ["replace", "PUT", "item"],
  ["update", "PATCH", "item"],
  ["remove", "DELETE", "item"],
];

/** The resource tree that the paths spell out: wherever a name is followed by a parameter, there is a collection. */
export function inferCollections(operations: Operation[], channels: Channel[], schemas: NamedSchemas): Collection[] {
  const byRoute = new Map(operations.map((operation) => [`${operation.method} ${shapeOf(operation.path)}`, operation]));
  const itemPaths = [...new Set(operations.map(({ path }) => path))].filter((path) =>
    /\/[^/{}]+\/\{[^/{}]+\}$/.test(path),
  );
  const collections = new Map<string, Collection>();

  for (const itemPath of itemPaths.toSorted((a, b) => a.split("/").length - b.split("/").length)) {
    if (collections.has(shapeOf(itemPath))) continue;
    const prefix = itemPath.slice(0, itemPath.lastIndexOf("/"));
    const found = new Map(
      roles.map(([role, method, on]) => [role, byRoute.get(`${method} ${shapeOf(on === "item" ? itemPath : prefix)}`)]),
    );
    const list = found.get("list");
    collections.set(shapeOf(itemPath), {
      path: (list ?? found.get("create"))?.path ?? prefix,
      itemPath,
      segment: prefix.slice(prefix.lastIndexOf("/") + 1),
      parent: collections.get(shapeOf(prefix.slice(0, prefix.lastIndexOf("/"))))?.path,
      record: successSchema(found.get("read")) ?? flatten(successSchema(list), schemas).items ?? true,
      id: { field: "id", parts: [], separator: "+" },
      references: {},
      foreignKeys: {},
      operations: Object.fromEntries(
        [...found].flatMap(([role, operation]) => (operation ? [[role, operation.name]] : [])),
      ),
      channel: list && channels.find(({ stream }) => stream?.operation === list.name)?.name,
    });
  }
  return [...collections.values()];
}

function successSchema(operation: Operation | undefined): Schema | undefined {
  const content = (operation?.responses[200] ?? operation?.responses["2XX"])?.content ?? {};
  return content[preferredType(content) ?? ""];
}
