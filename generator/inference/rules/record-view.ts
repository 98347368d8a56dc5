import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import type { Collection } from "../../../runtime/contract/contract.js";
import { allFieldsOf, type SchemaObject } from "../../../runtime/contract/schema.js";
import type { Guess } from "../../model/findings.js";

/** A collection as the rules look at it. */
export interface RecordView {
  collection: Collection;
  /** Each flattened. */
  fields: Map<string, SchemaObject>;
  reader: SchemaReader;
}

export function recordView(collection: Collection, reader: SchemaReader): RecordView {
  const fields = [...allFieldsOf(collection.record, reader.schemas)];
  return { collection, reader, fields: new Map(fields.map(([name, field]) => [name, reader.flat(field)])) };
}

/** Guesses by name, from a function that has one for some of the names. */
export function guessEach<Item, Value>(
  items: Iterable<readonly [string, Item]>,
  guess: (name: string, item: Item) => Guess<Value> | undefined,
): Record<string, Guess<Value>> {
  const guesses = [...items].map(([name, item]) => [name, guess(name, item)] as const);
  return Object.fromEntries(guesses.filter((each): each is [string, Guess<Value>] => each[1] !== undefined));
}
