import { type NamedSchemas, type Schema, typesOf } from "../../runtime/contract/schema.js";

/** Whether a field takes text or a number, as a URL's segment does. */
export function canHoldId(field: Schema | undefined, schemas: NamedSchemas): boolean {
  const types = typesOf(field, schemas);
  return types.length === 0 || types.some((type) => ["string", "integer", "number"].includes(type));
}
