import type { Collection, OtherRole } from "../../runtime/contract/contract.js";

export type Role = OtherRole["role"] | "search";

/** The operations that do something to a collection, by name. Those on its plain paths come first. */
export function rolesOf({ operations, searches, others = {} }: Collection): [name: string, role: Role][] {
  return [
    ...Object.entries(operations).map(([role, name]): [string, Role] => [name, role as Role]),
    ...searches.map((name): [string, Role] => [name, "search"]),
    ...Object.entries(others).map(([name, { role }]): [string, Role] => [name, role]),
  ];
}

export function namesWithRole(collection: Collection, ...roles: Role[]): string[] {
  return roles.flatMap((wanted) => rolesOf(collection).flatMap(([name, role]) => (role === wanted ? name : [])));
}

/** What each operation does to which collection, by its name. */
export function rolesIn(collections: Collection[]): Map<string, { role: Role; collection: Collection }> {
  return new Map(
    collections.flatMap((collection) => rolesOf(collection).map(([name, role]) => [name, { role, collection }])),
  );
}

/** A path without what only names the format of the answer, as `.json` does. */
export function withoutSuffix(path: string): string {
  return path.replace(/(?<=.)\/$/, "").replace(/\.(json|\{_?(format|mediaTypeExtension)\})(?=\/|$)/gi, "");
}
