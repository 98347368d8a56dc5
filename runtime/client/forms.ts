import { roundIntegers } from "../base/exact-json.js";
import { getOwn, type JsonObject, setOwn } from "../base/json.js";
import type { NamedSchemas, Schema } from "../contract/schema.js";
import { factsOf } from "../contract/schema-facts.js";
import { coerce } from "../wire/coerce.js";
import { encodeBody } from "../wire/encode-body.js";
import { fieldSchema } from "../wire/encode-form.js";
import type { Forms } from "./call.js";

/** A client's schemas of bodies refer to no other. */
const schemas: NamedSchemas = {};

/** The feature for URL-encoded and multipart bodies. */
export const forms: Forms = {
  encodeBody,
  async decode(body, schema) {
    const { flat, types } = factsOf(schema, schemas);
    if (!types.includes("object") && !flat.properties) return undefined;
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- it buffers, and the body already is buffered
    return formValue(await body.formData(), schema);
  },
};

/** The client has no validator, so each field takes the first of its types that it can be. */
function formValue(form: FormData, schema: Schema): JsonObject {
  const value: JsonObject = {};
  form.forEach((given, name) => {
    const { types, flat } = factsOf(fieldSchema(schema, name, schemas), schemas);
    const isList = types.includes("array");
    const item =
      typeof given === "string"
        ? roundIntegers(coerce(given, isList ? factsOf(flat.items, schemas).types : types))
        : given;
    const earlier = getOwn(value, name);
    if (isList && Array.isArray(earlier)) earlier.push(item);
    else setOwn(value, name, isList ? [item] : item);
  });
  return value;
}
