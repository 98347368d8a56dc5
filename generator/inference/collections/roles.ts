import { didYouMean } from "../../../common/input/did-you-mean.js";
import type { Collection, CollectionRole, Operation } from "../../../runtime/contract/contract.js";
import { parameterNames, shapeOf } from "../../../runtime/contract/path-template.js";
import type { Cursor } from "../../documents/cursor.js";
import type { ContractFindings } from "../../model/findings.js";
import { nearestAbove } from "../../model/look-ups.js";

export type Role = CollectionRole | "search";
export type Roles = Record<CollectionRole, Operation | undefined>;

const roleReasons: Record<Role, (operation: Operation) => string> = {
  list: () => "it is a GET on the collection",
  search: () => "it is a GET beside the records, and answers with a list of the same ones",
  create: () => "it is a POST on the collection",
  read: () => "it is a GET on one record",
  replace: ({ path }) => (/\}\/?$/.test(path) ? "it is a PUT on one record" : "it is a PUT that carries a record"),
  update: ({ method }) => `it is a ${method} on one record`,
  remove: () => "it is a DELETE on one record",
};

/** What each operation does to which collection, by its name. */
export function rolesIn(collections: Collection[]): Map<string, { role: Role; collection: Collection }> {
  return new Map(
    collections.flatMap((collection) =>
      [...Object.entries(collection.operations), ...collection.searches.map((name) => ["search", name] as const)].map(
        ([role, name]) => [name, { role: role as Role, collection }] as const,
      ),
    ),
  );
}

interface Statement {
  role: Role | "none";
  /** The path of the collection, as it was given or as the operation's own path implies. */
  collection: string;
  cursor: Cursor;
}

/** The `role` and `collection` that `x-livespec` gives operations. */
export class StatedRoles {
  readonly #statements = new Map<Operation, Statement>();
  readonly #displaced = new Set<Operation | undefined>();

  constructor(
    private readonly operations: Operation[],
    private readonly findings: ContractFindings,
  ) {
    for (const operation of operations) {
      const own = findings.ofOperation(operation);
      const cursor = own.stated(["role"]);
      if (!cursor) continue;
      const role = cursor.oneOf([...(Object.keys(roleReasons) as Role[]), "none"]);
      const implied = operation.path.replace(/\/$/, "").replace(role === "search" ? /\/[^/]*$/ : /\/\{[^/]*\}$/, "");
      this.#statements.set(operation, { role, cursor, collection: own.stated(["collection"])?.text() ?? implied });
    }
  }

  /** Changes the guessed roles of a collection in place, and gives its stated searches. */
  applyTo(roles: Roles, collectionPath: string): Operation[] {
    const searches: Operation[] = [];
    for (const role of Object.keys(roles) as CollectionRole[]) if (this.has(roles[role])) roles[role] = undefined;
    for (const [operation, { role, collection }] of this.#statements) {
      if (role === "none" || shapeOf(collection) !== shapeOf(collectionPath)) continue;
      if (role === "search") {
        searches.push(operation);
        continue;
      }
      this.#displaced.add(roles[role]);
      roles[role] = operation;
    }
    return searches;
  }

  has(operation: Operation | undefined): boolean {
    return operation !== undefined && this.#statements.has(operation);
  }

  /** Notes each operation's role, and refuses a statement that could not be followed. */
  settle(collections: Collection[]): void {
    const roles = rolesIn(collections);
    const byItemShape = new Map(collections.map((each) => [shapeOf(each.itemPath), each]));
    for (const operation of this.operations) {
      const found = roles.get(operation.name);
      const statement = this.#statements.get(operation);
      const own = this.findings.ofOperation(operation);
      if (statement) own.attempt(() => check(statement, operation, found?.role, collections));
      const reason = found
        ? roleReasons[found.role](operation)
        : this.#displaced.has(operation)
          ? "x-livespec gives its role to another operation"
          : whyNoRole(operation, byItemShape);
      own.note(["role"], { value: found?.role ?? "none", reason });
      if (found && statement && own.stated(["collection"]))
        own.note(["collection"], { value: found.collection.path, reason });
    }
  }
}

function check(
  { role, collection: path, cursor }: Statement,
  operation: Operation,
  given: Role | undefined,
  all: Collection[],
): void {
  if (role === "none") return;
  const paths = all.map((each) => each.path);
  if (!paths.some((each) => shapeOf(each) === shapeOf(path)))
    cursor.fail(`${path} is not a collection of this contract. Name one with "collection".${didYouMean(path, paths)}`);
  const refuse = (cause: string): never =>
    cursor.fail(`${operation.name} cannot have the role ${role} in ${path}: ${cause}.`);
  const own = parameterNames(operation.path).length - parameterNames(path).length;
  if (own < 0 || own > (role === "list" || role === "search" ? 0 : 1))
    refuse("its path parameters must be those of the collection, and for one record its id");
  if (given !== role)
    refuse(role === "search" ? "it answers with no list" : "another operation has that role, or it carries no record");
}

function whyNoRole({ method, path }: Operation, byItemShape: Map<string, Collection>): string {
  const shape = shapeOf(path).replace(/\/$/, "");
  if (byItemShape.has(shape))
    return method === "GET"
      ? "it answers with a list, so its last parameter is a filter and not an id"
      : `this ${method} on a record is none of read, replace, update and remove`;
  if (byItemShape.has(`${shape}/{}`)) return `this ${method} on the collection neither lists nor creates a record`;
  const owner = nearestAbove(shape, byItemShape);
  return owner
    ? `it is an action on a record of ${owner.path}, or a part of one`
    : "its path is not that of a collection or of one of its records";
}
