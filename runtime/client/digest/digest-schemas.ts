import { filterKeys, getOwn, mapValues } from "../../base/json.js";
import type { Content } from "../../contract/contract.js";
import { bytesKeyword, essenceOf, mediaKindOf } from "../../contract/media.js";
import {
  allFieldsOf,
  flatten,
  flattenAs,
  mapSubschemas,
  type NamedSchemas,
  refName,
  type Schema,
  type SchemaObject,
} from "../../contract/schema.js";
import { factsOf } from "../../contract/schema-facts.js";
import { fieldSchema } from "../../wire/encode-form.js";

type Direction = "request" | "response";

export function isForm(type: string): boolean {
  return ["form", "multipart"].includes(mediaKindOf(type));
}

/** Whether each body is bytes, and what it takes to choose among the media types or to write and read a form. */
export function contentFacts(content: Content, direction: Direction, schemas: NamedSchemas): Content {
  const types = Object.keys(content);
  return mapValues(content, (schema, type) => {
    const { flat } = factsOf(schema, schemas);
    const facts = {
      ...(flat.format === "binary" && { format: flat.format }),
      ...(bytesKeyword in flat && { [bytesKeyword]: true }),
      ...((isForm(type) || (direction === "request" && types.length > 1)) && typeFacts(schema, schemas)),
      ...(isForm(type) && formFacts(schema, direction, schemas)),
    };
    // Between two that differ only in their parameters, the one with a schema wins.
    const hasTwin = types.some((other) => other !== type && essenceOf(other) === essenceOf(type));
    return Object.keys(facts).length > 0 || (hasTwin && schema !== true) ? facts : true;
  });
}

function typeFacts(schema: Schema | undefined, schemas: NamedSchemas): SchemaObject {
  const { types } = factsOf(schema, schemas);
  return types.length > 0 ? { type: [...types] } : {};
}

/** A writer must know the files and what is required, and a reader the type of each field. */
function formFacts(schema: Schema, direction: Direction, schemas: NamedSchemas): SchemaObject {
  const { flat, types } = factsOf(schema, schemas);
  if (direction === "response" && !types.includes("object") && !flat.properties) return {};
  const fieldFacts = (field: Schema | undefined): SchemaObject => {
    if (direction === "request")
      return flattenAs("string", field, schemas).format === "binary" ? { format: "binary" } : {};
    const { items } = factsOf(field, schemas).flat;
    return { ...typeFacts(field, schemas), ...(items !== undefined && { items: typeFacts(items, schemas) }) };
  };
  const additionalProperties = fieldFacts(flat.additionalProperties);
  const fields = [...allFieldsOf(schema, schemas).keys()]
    .map((name) => [name, fieldFacts(fieldSchema(schema, name, schemas))] as const)
    .filter(([, facts]) => JSON.stringify(facts) !== JSON.stringify(additionalProperties));
  return {
    properties: Object.fromEntries(fields),
    ...(Object.keys(additionalProperties).length > 0 && { additionalProperties }),
    ...(direction === "request" && flat.required && { required: flat.required }),
  };
}

const outlineKeywords = new Set("$ref allOf anyOf oneOf type const enum properties required writeOnly".split(" "));

/** These schemas and those that they refer to, with only the keywords that `fitsOutline` reads. */
export function outlinesOf(names: string[], schemas: NamedSchemas): NamedSchemas {
  const reached = new Set(names);
  const outline = (schema: Schema): Schema => {
    if (typeof schema === "boolean") return schema;
    if (schema.$ref !== undefined) reached.add(refName(schema.$ref));
    return mapSubschemas(
      filterKeys(schema, (keyword) => outlineKeywords.has(keyword)),
      outline,
    );
  };
  const outlines = new Map<string, Schema>();
  for (const name of reached) outlines.set(name, outline(getOwn(schemas, name) ?? true));
  return Object.fromEntries(outlines);
}

/** The names of a record's fields, and which of them are never sent back. */
export function recordFacts(record: Schema, schemas: NamedSchemas): Schema {
  const fields = Object.fromEntries(allFieldsOf(record, schemas));
  return { properties: mapValues(fields, (field) => (flatten(field, schemas).writeOnly ? { writeOnly: true } : true)) };
}
