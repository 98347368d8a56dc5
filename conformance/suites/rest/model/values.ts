import { choicesOf } from "../../../../common/contract/record-fields.js";
import type { SchemaReader } from "../../../../common/sample/schema-reader.js";
import { type Schema, typesOf } from "../../../../runtime/contract/schema.js";

/** Plain values that a schema allows, and that have nothing in common, so that no search for one finds another. */
export function unlikeValues(schema: Schema, reader: SchemaReader, token: string): unknown[] {
  const { minimum = 0, maximum, items } = reader.flat(schema);
  const types = typesOf(schema, reader.schemas);
  if (types.includes("array"))
    return unlikeValues(items ?? true, reader, token)
      .map((item) => [item])
      .filter((list) => reader.accepts(schema, list));
  const [least, word] = [Math.ceil(Number(minimum)), token.replace(/\W/g, "").slice(-12)];
  const candidates = [
    ...choicesOf(schema, reader.schemas),
    ...(types.includes("boolean") ? [true, false] : []),
    ...(types.includes("integer") || types.includes("number")
      ? [least + 7, least + 3, least + 2, least + 1, maximum]
      : []),
    ...(types.includes("string")
      ? [`ant${word}a`, `bee${word}b`, `ant${word}@example.com`, `bee${word}@example.org`, "ant", "bee"]
      : []),
  ];
  return [...new Set(candidates)].filter((value) => value !== undefined && reader.accepts(schema, value));
}
