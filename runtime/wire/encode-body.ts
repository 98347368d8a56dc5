import { toJson } from "../base/exact-json.js";
import { isObject } from "../base/json.js";
import { bodyKindOf, concreteType } from "../contract/media.js";
import { encodeCharset } from "./charset.js";
import { encodeMultipart, encodeUrlEncoded, type FormLayout, isBareMultipart } from "./encode-form.js";

export interface EncodedBody {
  contentType: string;
  body: string | Uint8Array | Blob;
}

export interface BodyLayout extends FormLayout {
  /** The declared media type, which may be a range. */
  type: string;
}

export function isBytes(value: unknown): value is Blob | Uint8Array {
  return value instanceof Blob || value instanceof Uint8Array;
}

/**
 * A value as the body of a request or response. `wanted` are Content-Types to use where the declared one is a range.
 * Undefined for a value that the media type cannot carry.
 */
export function encodeBody(
  value: unknown,
  layout: BodyLayout,
  wanted: readonly string[] = [],
): EncodedBody | undefined {
  const { type, schema, schemas } = layout;
  if (isBareMultipart(layout)) {
    const body = encodeMultipart({ file: value }, layout);
    return { contentType: body.type, body };
  }
  if (isBytes(value))
    return {
      contentType: concreteType(type, true, value instanceof Blob ? [value.type, ...wanted] : wanted),
      body: value,
    };
  const kind = bodyKindOf(type, schema, schemas);
  if (kind === "json") return encodeCharset(toJson(value ?? null), concreteType(type));
  if (typeof value === "string") return encodeCharset(value, concreteType(type, true, wanted));
  if (!isObject(value) || (kind !== "form" && kind !== "multipart")) return undefined;
  if (kind === "form") return { contentType: type, body: encodeUrlEncoded(value, layout) };
  const body = encodeMultipart(value, layout);
  return { contentType: body.type, body };
}
