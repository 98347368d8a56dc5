import { mapValues } from "../../runtime/base/json.js";
import type { Content, FieldEncoding, Operation } from "../../runtime/contract/contract.js";
import { bytesKeyword, essenceOf, eventStreamType, mediaKindOf } from "../../runtime/contract/media.js";
import { allFieldsOf, flatten, type NamedSchemas, refName, type Schema } from "../../runtime/contract/schema.js";
import type { Cursor } from "../documents/cursor.js";
import { collectionFormatsKey } from "../documents/upgrade-swagger.js";
import { collectionStyles, readContent } from "./read-parameters.js";
import type { Reading } from "./reading.js";

export function readRequestBody(body: Cursor, reading: Reading): Operation["body"] {
  const content = readBodyContent(body, reading);
  const byType = body
    .get("content")
    .entries()
    .filter(([type]) => /form|multipart/.test(mediaKindOf(type)))
    .map(([type, media]) => [type, readEncoding(media, content[type], reading)] as const)
    .filter(([, fields]) => Object.keys(fields).length > 0);
  return {
    required: body.get("required").flag() ?? false,
    content,
    encoding: byType.length > 0 ? Object.fromEntries(byType) : undefined,
  };
}

/** The content of a request or response, with each way of saying "bytes" spelled alike for the types and the runtime. */
export function readBodyContent(holder: Cursor, { registry }: Reading): Content {
  const schemas = registry.finish();
  return mapValues(readContent(holder), (schema, type) => {
    const kind = mediaKindOf(type);
    for (const [name, field] of kind === "multipart" ? allFieldsOf(schema, schemas) : [])
      markFile(field, schemas, holder.at(["content", type, "encoding", name, "contentType"]).value);
    if (kind === "multipart" || kind === "form" || essenceOf(type) === eventStreamType) return schema;
    markFile(schema, schemas);
    if (kind !== "text" || flatten(schema, schemas).format !== "binary") return schema;
    return (holder.at(["content", type]).object().schema = { type: "string", format: "binary", [bytesKeyword]: true });
  });
}

/** OpenAPI 3.1 has `contentMediaType` for what was `format: binary`. The file may be one of a list, or optional. */
function markFile(schema: Schema | undefined, schemas: NamedSchemas, partType?: unknown, depth = 0): void {
  if (typeof schema !== "object" || depth > 3) return;
  const { contentEncoding, format, $ref, items, allOf = [], anyOf = [], oneOf = [] } = schema;
  const type = schema.contentMediaType ?? (schema.type === "string" ? partType : undefined);
  const isBytes =
    typeof type === "string" && contentEncoding === undefined && (type === "*/*" || mediaKindOf(type) === "binary");
  if (
    (format === "binary" || (isBytes && format === undefined)) &&
    [schema.type ?? "string"].flat().includes("string")
  ) {
    Object.assign(schema, { type: schema.type ?? "string", format: "binary" });
    // The validator sees a file's name in its place, and these are not about that.
    for (const keyword of ["minLength", "maxLength", "pattern"]) Reflect.deleteProperty(schema, keyword);
  }
  for (const part of [$ref === undefined ? undefined : schemas[refName($ref)], items, ...allOf, ...anyOf, ...oneOf])
    markFile(part, schemas, partType, depth + 1);
}

function readEncoding(media: Cursor, schema: Schema | undefined, { registry }: Reading): Record<string, FieldEncoding> {
  const fromSwagger = [...allFieldsOf(schema, registry.finish())].flatMap(
    ([name, field]): [string, FieldEncoding][] => {
      const formats = typeof field === "object" ? field[collectionFormatsKey] : undefined;
      return formats === undefined ? [] : [[name, { style: "form", ...collectionStyles(formats) }]];
    },
  );
  const declared = media
    .get("encoding")
    .entries()
    .map(([name, field]): [string, FieldEncoding] => {
      const hasStyle = ["style", "explode", "allowReserved"].some((key) => field.get(key).exists);
      if (!hasStyle) return [name, { contentType: field.get("contentType").optionalText() }];
      return [name, { style: field.get("style").optionalText() ?? "form", explode: field.get("explode").flag() }];
    });
  return Object.fromEntries([...fromSwagger, ...declared]);
}
