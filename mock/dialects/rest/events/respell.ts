import { RecordFields } from "../../../../common/contract/record-fields.js";
import { isObject, type JsonObject, setOwn } from "../../../../runtime/base/json.js";
import type { NamedSchemas, Schema } from "../../../../runtime/contract/schema.js";
import { factsOf } from "../../../../runtime/contract/schema-facts.js";

/** A value with its keys in the case style of another document's schema for it. */
export function respelled(value: unknown, schema: Schema | undefined, schemas: NamedSchemas): unknown {
  if (Array.isArray(value)) return value.map((item) => respelled(item, factsOf(schema, schemas).flat.items, schemas));
  const fields = isObject(value) && schema !== undefined ? RecordFields.of(schema, schemas) : undefined;
  if (!isObject(value) || !fields || fields.top.length === 0) return value;
  const object: JsonObject = {};
  for (const [name, member] of Object.entries(value)) {
    const field = fields.named(name);
    const [key = name] = field && !Object.hasOwn(value, field.path) ? field.keys : [];
    setOwn(object, key, respelled(member, field?.schema, schemas));
  }
  return object;
}
