import { randomBytes } from "node:crypto";
import { getOwn, type JsonObject } from "../../../../runtime/base/json.js";
import type { Operation } from "../../../../runtime/contract/contract.js";
import type { Schema } from "../../../../runtime/contract/schema.js";
import type { Catalog } from "../caller.js";
import { idFields, keyFields, markedText } from "../marks.js";
import type { OwnRecord } from "../own-record.js";
import type { Tie } from "./feeds.js";
import { showsField } from "./recognise.js";

/** Chooses the fields that an update changes, so that each write leaves a record that no other does. */
export class Edits {
  readonly #properties: Record<string, Schema>;
  /** Those that can change without moving the record, the ones that events show first. */
  readonly #free: string[];

  constructor(
    private readonly catalog: Catalog,
    private readonly record: OwnRecord,
    private readonly ties: Tie[],
    update: Operation | undefined,
  ) {
    const { collection, marks } = record.origin;
    const keys = collection.envelopes[update?.name ?? ""]?.request ?? [];
    this.#properties = (update && catalog.fieldsSchema(update, keys).properties) ?? {};
    const fixed = [collection.id.field, ...(collection.slugFrom ?? []), ...(collection.aliases ?? [])];
    const isFree = ([name, schema]: [string, Schema]): boolean =>
      !fixed.includes(name) &&
      !idFields.test(name) &&
      !/ur[li]$/i.test(name) &&
      !Object.hasOwn(collection.foreignKeys, name) &&
      typeof getOwn(marks, name) !== "number" &&
      !record.isNamedBy(name) &&
      !this.isInAddress(name) &&
      !catalog.reader.omits(schema);
    const rank = (name: string): number =>
      (ties.some((tie) => showsField(tie, name, catalog.contract)) ? 0 : 2) + Number(keyFields.test(name));
    this.#free = Object.entries(this.#properties)
      .filter(isFree)
      .map(([name]) => name)
      .sort((left, right) => rank(left) - rank(right));
  }

  isInAddress(field: string): boolean {
    return this.ties.some(({ binding }) => Object.values(binding.parameters ?? {}).includes(`record.${field}`));
  }

  /** A new value for one field, and a new secret in each write-only one that takes any text. */
  fresh(round: number): JsonObject | undefined {
    const { reader } = this.catalog;
    const [change] = this.#free.flatMap((name) => {
      const { writeOnly, enum: choices } = reader.flat(this.#schemaOf(name));
      const value = (writeOnly ?? choices) ? undefined : this.#newValue(name, round);
      return value === undefined ? [] : [[name, value] as const];
    });
    const secrets = this.#free
      .filter((name) => reader.flat(this.#schemaOf(name)).writeOnly)
      .map((name) => [name, `w${randomBytes(6).toString("hex")}`] as const)
      .filter(([name, value]) => reader.accepts(this.#schemaOf(name), value));
    return change && Object.fromEntries([change, ...secrets]);
  }

  /** The fields that give a record a binding's `when`. */
  bringing(when: JsonObject, state: JsonObject): JsonObject | undefined {
    const fields = Object.entries(when).map(([name, wanted]) => {
      const schema = this.#schemaOf(name);
      const choices =
        wanted === null
          ? [...(this.catalog.reader.flat(schema).enum ?? []), this.#newValue(name, 9), true, false]
          : [wanted];
      const value = choices.find(
        (each) => each !== undefined && each !== state[name] && this.catalog.reader.accepts(schema, each),
      );
      return [name, this.#free.includes(name) ? value : undefined] as const;
    });
    return fields.every(([, value]) => value !== undefined) ? Object.fromEntries(fields) : undefined;
  }

  /** One field with a value of the wrong type. */
  invalid(): JsonObject | undefined {
    const wrong = { refused: true };
    const name = this.#free.findLast((each) => !this.catalog.reader.accepts(this.#schemaOf(each), wrong));
    return name === undefined ? undefined : { [name]: wrong };
  }

  #schemaOf(name: string): Schema {
    return getOwn(this.#properties, name) ?? false;
  }

  #newValue(name: string, round: number): unknown {
    const { reader } = this.catalog;
    const schema = this.#schemaOf(name);
    if (reader.flat(schema).type === undefined) return undefined;
    const first = this.record.state[name];
    const numbers = [typeof first === "number" ? first + round : round + 1];
    return (
      markedText(schema, reader, `${this.record.origin.token}${round}`) ??
      numbers.find((each) => reader.accepts(schema, each))
    );
  }
}
