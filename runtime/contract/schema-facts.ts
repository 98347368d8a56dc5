import { memoizeByObject } from "../base/memoize.js";
import { flatten, type NamedSchemas, type Schema, type SchemaObject, typesOf } from "./schema.js";

export interface SchemaFacts {
  flat: Readonly<SchemaObject>;
  types: readonly string[];
}

const none: SchemaFacts = { flat: {}, types: [] };
const factsIn = memoizeByObject((schemas: NamedSchemas) =>
  memoizeByObject((schema: SchemaObject) => ({ flat: flatten(schema, schemas), types: typesOf(schema, schemas) })),
);

/** `flatten` and `typesOf`, worked out once. It is for a finished contract, whose schemas no longer change. */
export function factsOf(schema: Schema | undefined, schemas: NamedSchemas): SchemaFacts {
  return typeof schema === "object" ? factsIn(schemas)(schema) : none;
}
