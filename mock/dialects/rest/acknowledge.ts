import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import { filterKeys, isObject, mapValues } from "../../../runtime/base/json.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import type { Schema } from "../../../runtime/contract/schema.js";
import type { Attributes } from "../../state/directory/entry.js";
import type { Resource } from "../../state/resources/resource.js";

/** Fills in the fields beside a record, or in place of it, that say that all went well and for which id. */
export function acknowledge(
  body: unknown,
  schema: Schema,
  reader: SchemaReader,
  resource: Resource,
  record?: Attributes,
): unknown {
  if (!isObject(body)) return body;
  const { id, itemPath } = resource.collection;
  const idNames = [id.field, parameterNames(itemPath).at(-1)];
  const known = mapValues(reader.flat(schema).properties ?? {}, (field, name) => {
    if (idNames.includes(name) && record) return record[name] ?? record[id.field];
    return /^(success|ok|deleted)$/i.test(name) && !resource.fields.has(name) && reader.accepts(field, true)
      ? true
      : undefined;
  });
  return { ...body, ...filterKeys(known, (_, value) => value !== undefined) };
}
