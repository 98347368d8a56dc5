import { schemaInside } from "../../../common/contract/envelope.js";
import { namesWithRole, withoutSuffix } from "../../../common/contract/roles.js";
import type { Collection, CollectionRole, Contract, Operation } from "../../../runtime/contract/contract.js";
import { preferredSchema, successOf } from "../../../runtime/contract/media.js";
import { parameterNames, shapeOf } from "../../../runtime/contract/path-template.js";
import { flatten, type Schema } from "../../../runtime/contract/schema.js";
import { keyFields, proseFields } from "./marks.js";

const itemMethods = { read: "GET", replace: "PUT", update: "PATCH", remove: "DELETE" } as const;

/** Equal for two templates that lead to the same records. */
export function routeOf(template: string): string {
  return shapeOf(withoutSuffix(template));
}

export function liesWithin(template: string, outer: string): boolean {
  return `${routeOf(template)}/`.startsWith(`${routeOf(outer)}/`);
}

export function refOf(schema: Schema | undefined): string | undefined {
  return typeof schema === "object" ? schema.$ref : undefined;
}

export function answerSchema(operation: Operation): Schema | undefined {
  return preferredSchema(successOf(operation).response?.content);
}

/**
 * The contract's collections as verify works with them, and one more for each create whose record has its home under
 * another path, as `POST /user/repos` has at `/repos/{owner}/{repo}`.
 */
export function collectionsOf(contract: Contract): Collection[] {
  const byName = new Map(contract.operations.map((operation) => [operation.name, operation]));
  const declared = contract.collections.map((collection) => withVerbPaths(collection, byName));
  const removals = contract.operations.filter(({ method, path }) => method === "DELETE" && routeOf(path).endsWith("}"));
  const routes = new Map(contract.operations.map((each) => [`${each.method} ${routeOf(each.path)}`, each]));
  const homes = removals.flatMap(({ path }) => {
    const read = routes.get(`GET ${routeOf(path)}`);
    const roles = Object.entries(itemMethods).flatMap(([role, method]): [string, string][] => {
      const operation = routes.get(`${method} ${routeOf(path)}`);
      return operation ? [[role, operation.name]] : [];
    });
    return read ? { read, operations: Object.fromEntries(roles), record: refOf(answerSchema(read)) } : [];
  });

  const housed = contract.operations.flatMap((create): Collection | [] => {
    if (create.method !== "POST" || routeOf(create.path).endsWith("}")) return [];
    const source = declared.find(({ operations }) => operations.create === create.name);
    const envelope = { request: [], response: [], ...source?.envelopes[create.name] };
    const made = refOf(answerSchema(create));
    const linked = (successOf(create).response?.links ?? []).map(({ operation }) => operation);
    // Below another record's plain id, as in `/teams/{id}/members/{username}`, a record is only a guest.
    const isGuest = (itemPath: string): boolean =>
      parameterNames(itemPath)
        .slice(sharedParameters({ path: create.path, itemPath }), -1)
        .some((name) => /^id$/i.test(name));
    const fitting = homes.filter(
      ({ read, record, operations }) =>
        Object.values(operations).some((name) => linked.includes(name)) ||
        (made !== undefined &&
          made === record &&
          !isGuest(read.path) &&
          (source !== undefined || successOf(create).status === 201)),
    );
    const [home] = fitting.sort((left, right) => left.read.path.split("/").length - right.read.path.split("/").length);
    const sent = schemaInside(preferredSchema(create.body?.content), envelope.request, contract.schemas);
    const fields = Object.keys(flatten(sent ?? true, contract.schemas).properties ?? {});
    // Away from its listing, only a mark shows whose a record is.
    if (!home || source?.isStateless || !fields.some((name) => keyFields.test(name) || proseFields.test(name)))
      return [];
    const there = declared.find(({ itemPath }) => routeOf(itemPath) === routeOf(home.read.path));
    if (there?.isStateless || (source && source === there)) return [];
    // A record with a DELETE of its own needs a second path only for what lies below that.
    const isRemovable = source?.operations.remove !== undefined;
    const isShownThere = there?.includes?.some(({ path }) => path === source?.path) === true;
    if (isRemovable && (source.operations.read !== undefined || !isShownThere)) return [];
    return {
      path: source?.path ?? create.path,
      itemPath: home.read.path,
      segment: source?.segment ?? "",
      record: there?.operations.read === undefined ? (answerSchema(home.read) ?? true) : there.record,
      id: (there ?? source)?.id ?? { field: "id", parts: ["id"], separator: "," },
      references: {},
      foreignKeys: source?.foreignKeys ?? {},
      links: source?.links,
      operations: { ...home.operations, list: isRemovable ? undefined : source?.operations.list, create: create.name },
      searches: [],
      envelopes: {
        [home.read.name]: { response: [] },
        ...there?.envelopes,
        ...source?.envelopes,
        [create.name]: envelope,
      },
    };
  });
  const better = (source: Collection): Collection | undefined =>
    source.operations.remove === undefined ? housed.find(({ path }) => path === source.path) : undefined;
  return [...new Set([...declared.map((source) => better(source) ?? source), ...housed])];
}

/** Gives each role that the plain paths lack to a verb path that names the same records, such as `/pets/{id}/delete`. */
function withVerbPaths(collection: Collection, byName: Map<string, Operation>): Collection {
  if (collection.singleton !== undefined) return collection;
  const operations = { ...collection.operations };
  for (const role of ["list", "create", ...Object.keys(itemMethods)] as CollectionRole[]) {
    const template = Object.hasOwn(itemMethods, role) ? collection.itemPath : collection.path;
    const name = namesWithRole(collection, role).find((each) => {
      const { path = "", method } = byName.get(each) ?? {};
      return (
        liesWithin(path, template) &&
        parameterNames(path).length === parameterNames(template).length &&
        (method === "GET") === (role === "list" || role === "read")
      );
    });
    if (name !== undefined) operations[role] ??= name;
  }
  return { ...collection, operations };
}

/** How many leading path parameters a collection's item path has in common with its own. */
export function sharedParameters({ path, itemPath }: Pick<Collection, "path" | "itemPath">): number {
  // A copy of a record, such as a fork, lies beside it.
  if (liesWithin(path, itemPath)) return 0;
  const [own, item] = [routeOf(path).split("/"), routeOf(itemPath).split("/").slice(0, -1)];
  const end = item.findIndex((segment, index) => segment !== own[index]);
  return (
    item
      .slice(0, end < 0 ? undefined : end)
      .join("/")
      .split("{}").length - 1
  );
}

/** Whether a collection's records have their home under another path than the one that creates them. */
export function isHoused(collection: Collection, contract: Contract): boolean {
  return !contract.collections.some(
    ({ path, itemPath }) => path === collection.path && itemPath === collection.itemPath,
  );
}
