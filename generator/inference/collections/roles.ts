import { type Role, rolesIn, withoutSuffix } from "../../../common/contract/roles.js";
import { didYouMean } from "../../../common/input/did-you-mean.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Collection, CollectionRole, Operation } from "../../../runtime/contract/contract.js";
import { parameterNames, shapeOf } from "../../../runtime/contract/path-template.js";
import type { Cursor } from "../../documents/cursor.js";
import type { ContractFindings } from "../../model/findings.js";
import { nearestAbove } from "../../model/look-ups.js";

export type Roles = Record<CollectionRole, Operation | undefined>;

const roleReasons: Record<Role, (operation: Operation) => string> = {
  list: () => "it is a GET on the collection",
  search: () => "it is a GET beside the records, and answers with a list of the same ones",
  create: () => "it is a POST on the collection",
  createMany: () => "it is a POST on the collection, with a list of records or of their names",
  read: () => "it is a GET on one record",
  replace: ({ path }) => (/\}\/?$/.test(path) ? "it is a PUT on one record" : "it is a PUT that carries a record"),
  update: ({ method }) => `it is a ${method} on one record`,
  remove: () => "it is a DELETE on one record",
  action: () => "it is done to one record",
  part: () => "the record has a field of that name",
  login: () => "it takes a password, and answers with an account",
  count: () => "it is named so, and answers with a number",
  values: () => "it lists text, and the records have a field of that name",
};

export interface Statement {
  role: Role | "none";
  /** The path of the collection, as it was given or as the operation's own path implies. */
  collection: string;
  cursor: Cursor;
}

const belowItem = /\/\{[^/]*(\/[^{]*)?$/;

/** The `role` and `collection` that `x-livespec` gives operations. */
export class StatedRoles {
  readonly statements = new Map<Operation, Statement>();
  /** Why an operation has its role, where that is not the usual reason. */
  readonly reasons = new Map<Operation, string>();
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
      const below = getOwn(
        { search: /\/[^/]*$/, count: /\/[^/]*$/, login: /\/[^/]*$/, action: belowItem, part: belowItem },
        role,
      );
      const implied = operation.path.replace(/\/$/, "").replace(below ?? /\/\{[^/]*$/, "");
      this.statements.set(operation, { role, cursor, collection: own.stated(["collection"])?.text() ?? implied });
    }
  }

  /** Changes the guessed roles of a collection in place, and gives its stated searches. */
  applyTo(roles: Roles, collectionPath: string): Operation[] {
    const searches: Operation[] = [];
    for (const role of Object.keys(roles) as CollectionRole[]) if (this.has(roles[role])) roles[role] = undefined;
    for (const [operation, { role, collection }] of this.statements) {
      if (shapeOf(collection) !== shapeOf(collectionPath)) continue;
      if (role === "search") searches.push(operation);
      if (!(role in roles)) continue;
      this.#displaced.add(roles[role as CollectionRole]);
      roles[role as CollectionRole] = operation;
    }
    return searches;
  }

  has(operation: Operation | undefined): boolean {
    return operation !== undefined && this.statements.has(operation);
  }

  /** Whether `x-livespec` gives it a role, or gives its role to another. */
  rulesOn(operation: Operation): boolean {
    return this.has(operation) || this.#displaced.has(operation);
  }

  /** Notes each operation's role, and refuses a statement that could not be followed. */
  settle(collections: Collection[]): void {
    const roles = rolesIn(collections);
    const byItemShape = new Map(collections.map((each) => [shapeOf(each.itemPath), each]));
    for (const operation of this.operations) {
      const found = roles.get(operation.name);
      const statement = this.statements.get(operation);
      const own = this.findings.ofOperation(operation);
      if (statement) own.attempt(() => check(statement, operation, found?.role, collections));
      const reason = found
        ? (this.reasons.get(operation) ?? roleReasons[found.role](operation))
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
  if (!paths.some((each) => shapeOf(withoutSuffix(each)) === shapeOf(withoutSuffix(path))))
    cursor.fail(`${path} is not a collection of this contract. Name one with "collection".${didYouMean(path, paths)}`);
  const refuse = (cause: string): never =>
    cursor.fail(`${operation.name} cannot have the role ${role} in ${path}: ${cause}.`);
  const own = parameterNames(withoutSuffix(operation.path)).length - parameterNames(path).length;
  if (own < 0 || own > (role === "list" || role === "search" ? 0 : 1))
    refuse("its path parameters must be those of the collection, and for one record its id");
  if (given !== role && !(role === "search" && given === "list"))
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
    ? `it is about a record of ${owner.path}, but is no part of it`
    : "its path is not that of a collection or of one of its records";
}
