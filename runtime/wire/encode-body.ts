import { isObject } from "../base/json.js";
import { bodyKindOf } from "../contract/media.js";
import { factsOf } from "../contract/schema-facts.js";
import { encodeMultipart, encodeUrlEncoded, isBareMultipart } from "./encode-form.js";
import { type BodyLayout, type EncodedBody, encodePlainBody } from "./encode-plain-body.js";

export { isBytes } from "./encode-plain-body.js";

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
  const plain = encodePlainBody(value, { type, schema: factsOf(schema, schemas).flat }, wanted);
  if (plain) return plain;
  const kind = bodyKindOf(type, schema, schemas);
  if (!isObject(value) || (kind !== "form" && kind !== "multipart")) return undefined;
  if (kind === "form") return { contentType: type, body: encodeUrlEncoded(value, layout) };
  const body = encodeMultipart(value, layout);
  return { contentType: body.type, body };
}
