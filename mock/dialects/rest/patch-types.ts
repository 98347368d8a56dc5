import { mergePatch } from "../../../common/patch/merge-patch.js";
import { isObject } from "../../../runtime/base/json.js";
import { essenceOf } from "../../../runtime/contract/media.js";
import type { NamedSchemas, Schema } from "../../../runtime/contract/schema.js";
import { factsOf } from "../../../runtime/contract/schema-facts.js";
import type { RoutedCall } from "../../../runtime/http/call.js";
import type { Interceptor } from "../../../runtime/http/interceptor.js";
import { Validator } from "../../../runtime/validation/validator.js";
import { InvalidRequest } from "../../../runtime/wire/http-error.js";

const jsonPatch: Schema = {
  type: "array",
  items: {
    type: "object",
    required: ["op", "path"],
    properties: { op: { enum: ["add", "remove", "replace", "move", "copy", "test"] }, path: { type: "string" } },
  },
};
const anObject: Schema = { type: "object" };

export function isMergePatch(mediaType: string): boolean {
  return mediaType.endsWith("merge-patch+json");
}

/** A contract often gives all of a PATCH's media types one schema, so the type says what the body must be. */
export function checkPatches(schemas: NamedSchemas): Interceptor<RoutedCall> {
  return (call, next) => {
    const { bodySchema, body, request } = call;
    const type = bodySchema === undefined ? "" : essenceOf(request.headers["content-type"] ?? "");
    if (!type.endsWith("patch+json")) return next(call);
    const isList = factsOf(bodySchema, schemas).types.includes("array");
    // Some APIs take a whole record as `application/json-patch+json`, by a habit of their framework.
    if (type === "application/json-patch+json" && !isList && Array.isArray(body)) call.bodySchema = jsonPatch;
    if (!isMergePatch(type)) return next(call);
    const violation =
      isList || !isObject(body)
        ? undefined
        : Validator.for(schemas, "partial").check(bodySchema ?? true, mergePatch({}, body));
    if (violation) throw new InvalidRequest("body", violation);
    call.bodySchema = anObject;
    return next(call);
  };
}
