import { RecordFields } from "../../../common/contract/record-fields.js";
import { namesWithRole, type Role, rolesIn, withoutSuffix } from "../../../common/contract/roles.js";
import { filterKeys, setOwn } from "../../../runtime/base/json.js";
import type { Collection, Contract, Envelope, Operation, OtherRole } from "../../../runtime/contract/contract.js";
import { shapeOf } from "../../../runtime/contract/path-template.js";
import type { NamedSchemas, Schema } from "../../../runtime/contract/schema.js";
import type { ContractFindings } from "../../model/findings.js";
import { nearestAbove } from "../../model/look-ups.js";
import type { StatedRoles } from "../collections/roles.js";
import { isProcedure, segmentOf } from "./routes.js";

export type Parts = Pick<Contract, "operations" | "collections" | "schemas"> &
  Partial<Pick<Contract, "channels" | "webhooks">>;

/** A contract's collections while the conventions add to them. */
export class Tree {
  readonly collections: Collection[];
  readonly operations: Operation[];
  readonly schemas: NamedSchemas;
  readonly #byName: Map<string, Operation>;
  readonly #holders: Map<string, Collection>;
  readonly #parents: Map<string, Collection>;
  readonly #shapes: Set<string>;

  constructor(
    { collections, operations, schemas }: Parts,
    readonly findings: ContractFindings,
    readonly stated: StatedRoles,
  ) {
    [this.collections, this.operations, this.schemas] = [collections, operations, schemas];
    this.#byName = new Map(operations.map((operation) => [operation.name, operation]));
    this.#holders = new Map([...rolesIn(collections)].map(([name, { collection }]) => [name, collection]));
    this.#parents = new Map(collections.map((each) => [shapeOf(each.itemPath), each]));
    this.#shapes = new Set(collections.flatMap(({ path, itemPath }) => [shapeOf(path), shapeOf(itemPath)]));
  }

  /** Those whose role is for a rule to guess. `DELETE /files/{id}?tags` is not about the file. */
  get guessable(): Operation[] {
    return this.operations.filter(
      (each) => (each.pathKey === undefined || isProcedure(each)) && !this.stated.rulesOn(each),
    );
  }

  holderOf({ name }: Operation): Collection | undefined {
    return this.#holders.get(name);
  }

  withRole(collection: Collection, ...roles: Role[]): Operation[] {
    return namesWithRole(collection, ...roles).flatMap((name) => this.#byName.get(name) ?? []);
  }

  fieldsOf(schema: Schema | undefined): RecordFields {
    return RecordFields.of(schema, this.schemas);
  }

  isTaken(path: string): boolean {
    return this.#shapes.has(shapeOf(path));
  }

  /** A new collection, which is not in the tree until it is added. */
  draft(path: string, parameter: string, record: Schema, idField: string): Collection {
    return {
      path,
      itemPath: `${path}/{${parameter}}`,
      segment: segmentOf(path),
      parent: nearestAbove(shapeOf(path), this.#parents)?.path,
      isAdded: true,
      record,
      id: { field: idField, parts: [], separator: "+" },
      references: {},
      foreignKeys: {},
      operations: {},
      searches: [],
      envelopes: {},
    };
  }

  add(collection: Collection): void {
    this.collections.push(collection);
    this.#shapes.add(shapeOf(collection.path)).add(shapeOf(collection.itemPath));
  }

  /** Takes the operation from any collection that has it. */
  assign(operation: Operation, collection: Collection, role: OtherRole, envelope: Envelope, reason?: string): void {
    const { name } = operation;
    const earlier = this.#holders.get(name);
    if (earlier) {
      earlier.operations = filterKeys(earlier.operations, (_, each) => each !== name);
      earlier.searches = earlier.searches.filter((each) => each !== name);
      earlier.others &&= filterKeys(earlier.others, (each) => each !== name);
    }
    setOwn((collection.others ??= {}), name, role);
    collection.envelopes = { ...collection.envelopes, [name]: envelope };
    this.#holders.set(name, collection);
    if (reason !== undefined) this.stated.reasons.set(operation, reason);
  }

  /** By the shape of the path of one record, with no suffix. */
  byItem(): Map<string, Collection> {
    const withIds = this.collections.filter(({ singleton }) => singleton === undefined);
    return new Map(withIds.toReversed().map((each) => [shapeOf(withoutSuffix(each.itemPath)), each]));
  }
}

export function schemaOf({ shape, record }: Collection): Schema {
  return shape ?? record;
}
