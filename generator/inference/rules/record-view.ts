import { keysOf } from "../../../common/contract/field-path.js";
import { type Field, RecordFields } from "../../../common/contract/record-fields.js";
import { namesWithRole, type Role } from "../../../common/contract/roles.js";
import { schemaInside } from "../../../common/contract/envelope.js";
import { plainName } from "../../../common/contract/words.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Collection, FieldPath, Operation } from "../../../runtime/contract/contract.js";
import type { NamedSchemas } from "../../../runtime/contract/schema.js";
import { factsOf } from "../../../runtime/contract/schema-facts.js";
import type { Guess } from "../../model/findings.js";
import { requestOf, responseOf } from "../collections/find-records.js";

/** A collection as the rules look at it. */
export class RecordView {
  readonly fields: RecordFields;

  constructor(
    readonly collection: Collection,
    private readonly operations: ReadonlyMap<string, Operation>,
    readonly schemas: NamedSchemas,
  ) {
    this.fields = RecordFields.of(collection.shape ?? collection.record, schemas);
  }

  withRole(...roles: Role[]): Operation[] {
    return namesWithRole(this.collection, ...roles).flatMap((name) => this.operations.get(name) ?? []);
  }

  /** Where the record shows its id. */
  get idField(): FieldPath {
    return this.collection.id.shownAt ?? this.collection.id.field;
  }

  /** The record's fields as an operation's body has them. */
  givenBy(operation: Operation): RecordFields {
    const keys = getOwn(this.collection.envelopes, operation.name)?.request ?? [];
    return RecordFields.of(schemaInside(requestOf(operation), keys, this.schemas), this.schemas);
  }

  /** The record's fields as an operation's answer has them. It has none where it holds no record. */
  shownBy(operation: Operation): RecordFields {
    const keys = getOwn(this.collection.envelopes, operation.name)?.response;
    const slot = keys && schemaInside(responseOf(operation), keys, this.schemas);
    return RecordFields.of(factsOf(slot, this.schemas).flat.items ?? slot, this.schemas);
  }

  /** Whether a request that creates the record can set a field. Ask only once the `inputs` are known. */
  isWritable({ path, flat }: Field): boolean {
    const [top = ""] = keysOf(path);
    if (flat.readOnly === true || this.fields.at(top)?.flat.readOnly === true) return false;
    const creates = this.withRole("create");
    return (creates.length > 0 ? creates : this.withRole("replace")).some((operation) => {
      const given = this.givenBy(operation);
      const isFreeForm = operation.body !== undefined && given.top.length === 0;
      return (
        isFreeForm ||
        given.at(path) !== undefined ||
        Object.values(operation.inputs ?? {})
          .flat()
          .includes(path)
      );
    });
  }
}

/** Guesses by name, from a function that has one for some of the names. */
export function guessEach<Item, Value>(
  items: Iterable<readonly [string, Item]>,
  guess: (name: string, item: Item) => Guess<Value> | undefined,
): Record<string, Guess<Value>> {
  const guesses = [...items].map(([name, item]) => [name, guess(name, item)] as const);
  return Object.fromEntries(guesses.filter((each): each is [string, Guess<Value>] => each[1] !== undefined));
}

export function guessEachField<Value>(
  fields: Field[],
  guess: (field: Field, name: string) => Guess<Value> | undefined,
): Record<FieldPath, Guess<Value>> {
  return guessEach(
    fields.map((field) => [field.path, field] as const),
    (_path, field) => guess(field, plainName(field.keys.at(-1) ?? "")),
  );
}
