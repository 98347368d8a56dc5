import { memoizeByObject } from "../base/memoize.js";
import { flatten, type NamedSchemas, type Schema, type SchemaObject, typesOf } from "./schema.js";

export interface SchemaFacts {
  flat: Readonly<SchemaObject>;
  types: readonly string[];
  /** A union's branches, each with what the union says of all of them. Empty for any other schema. */
  branches: readonly Schema[];
}

const none: SchemaFacts = { flat: {}, types: [], branches: [] };
const factsIn = memoizeByObject((schemas: NamedSchemas) =>
  memoizeByObject((schema: SchemaObject) => {
    const flat = flatten(schema, schemas);
    const { oneOf, anyOf, ...common } = flat;
    const rest = oneOf && anyOf ? { ...common, anyOf } : common;
    const branches = (oneOf ?? anyOf ?? []).map((branch) => ({ allOf: [rest, branch] }));
    return { flat, types: typesOf(schema, schemas), branches };
  }),
);

/** `flatten` and `typesOf`, worked out once. It is for a finished contract, whose schemas no longer change. */
export function factsOf(schema: Schema | undefined, schemas: NamedSchemas): SchemaFacts {
  return typeof schema === "object" ? factsIn(schemas)(schema) : none;
}
