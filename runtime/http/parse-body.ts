import { isUtf8 } from "node:buffer";
import { isDeeperThan, messageOf } from "../base/json.js";
import { isNestedOver, overflowProblem, pathToOverflow } from "../base/json-limits.js";
import type { Content } from "../contract/contract.js";
import { declaredType, type MediaKind, mediaKindOf, preferredType } from "../contract/media.js";
import type { NamedSchemas, Schema } from "../contract/schema.js";
import { coerceObject } from "./coerce.js";
import { HttpError, InvalidRequest } from "./http-error.js";
import { parseMultipart, parseUrlEncoded } from "./parse-form.js";

/** Far below the depth at which validating or printing a value would overflow the stack. */
export const maxBodyDepth = 100;

export interface ParsedBody {
  value: unknown;
  /** What the value must satisfy. Text and bytes that are not a schema's string are not checked. */
  schema: Schema;
}

const structuredKinds: MediaKind[] = ["json", "form", "multipart"];

export async function parseBody(
  bytes: Buffer,
  contentType: string | undefined,
  content: Content,
  schemas: NamedSchemas,
): Promise<ParsedBody> {
  const preferred = preferredType(content) ?? "";
  const type = contentType ?? preferred;
  // Handlers are typed for the preferred media type, so one that parses to another kind of value is refused.
  const isStructured = (each: string): boolean => structuredKinds.includes(mediaKindOf(each));
  const declared = declaredType(content, type);
  if (declared === undefined || isStructured(declared) !== isStructured(preferred)) {
    const accepted = Object.keys(content).filter((each) => isStructured(each) === isStructured(preferred));
    throw new HttpError(415, `header.Content-Type must be ${accepted.join(" or ")}, but is ${type}`);
  }
  const schema = content[declared] ?? true;
  switch (mediaKindOf(isStructured(declared) ? type : declared)) {
    case "json":
      return { value: withoutOverflow(parseJson(textOf(bytes))), schema };
    case "form":
      return { value: formValue(parseUrlEncoded(textOf(bytes)), schema, schemas), schema };
    case "multipart":
      return { value: formValue(await parseMultipart(bytes, type), schema, schemas), schema };
    case "text":
      return { value: textOf(bytes), schema: declared.startsWith("text/plain") ? schema : true };
    case "binary":
      return { value: bytes, schema: true };
  }
}

function textOf(bytes: Buffer): string {
  if (!isUtf8(bytes)) throw new HttpError(400, "body is not valid UTF-8");
  return bytes.toString().replace(/^\uFEFF/, "");
}

function parseJson(text: string): unknown {
  if (isNestedOver(text, maxBodyDepth)) throw tooDeep();
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new HttpError(400, `body is not valid JSON: ${messageOf(error)}`);
  }
}

/** A field may hold JSON. */
function formValue(fields: Iterable<[string, unknown]>, schema: Schema, schemas: NamedSchemas): unknown {
  const value = coerceObject(fields, schema, schemas);
  if (isDeeperThan(value, maxBodyDepth)) throw tooDeep();
  return withoutOverflow(value);
}

function tooDeep(): HttpError {
  return new HttpError(400, `body is nested over ${maxBodyDepth} levels deep`);
}

function withoutOverflow<T>(value: T): T {
  const path = pathToOverflow(value);
  if (path) throw new InvalidRequest("body", { path, keyword: "type", problem: overflowProblem });
  return value;
}
