import { toJson } from "../base/exact-json.js";
import type { FieldEncoding } from "../contract/contract.js";
import { concreteType, flatBodyKind } from "../contract/media-types.js";
import type { NamedSchemas, Schema } from "../contract/schema.js";
import { encodeCharset } from "./charset.js";

export interface EncodedBody {
  contentType: string;
  body: string | Uint8Array | Blob;
}

export interface BodyLayout {
  /** The declared media type, which may be a range. */
  type: string;
  schema: Schema;
  schemas: NamedSchemas;
  encoding?: Record<string, FieldEncoding>;
}

export function isBytes(value: unknown): value is Blob | Uint8Array {
  return value instanceof Blob || value instanceof Uint8Array;
}

/** `encodeBody` without forms, for a client whose contract has none. The schema must be flat. */
export function encodePlainBody(
  value: unknown,
  { type, schema }: Pick<BodyLayout, "type" | "schema">,
  wanted: readonly string[] = [],
): EncodedBody | undefined {
  if (isBytes(value))
    return {
      contentType: concreteType(type, true, value instanceof Blob ? [value.type, ...wanted] : wanted),
      body: value,
    };
  if (flatBodyKind(type, schema) === "json") return encodeCharset(toJson(value ?? null), concreteType(type));
  return typeof value === "string" ? encodeCharset(value, concreteType(type, true, wanted)) : undefined;
}
