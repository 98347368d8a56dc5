import { wrap } from "../../../common/contract/envelope.js";
import { getOwn, isObject, type JsonObject, mapValues, unwrap } from "../../../runtime/base/json.js";
import type { AnyInput } from "../../../runtime/client/client-types.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import { isBytes } from "../../../runtime/wire/encode-body.js";
import type { Attempt } from "./attempts.js";
import { type Caller, isSafe, pathValues } from "./caller.js";
import { keyFields, markedText, ownerFields, unusedId } from "./marks.js";
import type { Place } from "./places.js";

type Target = Pick<Place, "values" | "record" | "references">;

/** A valid request with a place's values in its path, and the ids of other records wherever it takes them. */
export function inputAt(caller: Caller, operation: Operation, place: Target, attempt?: Attempt): AnyInput {
  const input = caller.input(operation, pathValues(operation, place), attempt);
  const fill = (values: JsonObject): JsonObject =>
    mapValues(values, (value, name) => {
      // Somebody may have the name that a sample gives to any text.
      const isAnybody = ownerFields.test(name) && value === "string" && !isSafe(operation);
      return getOwn(place.references ?? {}, name) ?? (isAnybody ? caller.session.setup.mark : value);
    });
  const keys = caller.catalog.requestKeys(operation);
  const fields = unwrap(input.body, keys);
  const body = isObject(fields) && !isBytes(fields) ? wrap(fill(fields), keys, input.body) : input.body;
  return { ...input, query: fill(input.query ?? {}), body };
}

/** A valid request for a place. A server may go by the body, so its id and names are the check's own too. */
export function ownInput(caller: Caller, operation: Operation, place: Target, attempt?: Attempt): AnyInput {
  const { catalog } = caller;
  const input = inputAt(caller, operation, place, attempt);
  if (isSafe(operation)) return input;
  const { collection, marks, token = caller.newToken() } = place.record?.origin ?? {};
  const keys = catalog.requestKeys(operation);
  const fields = unwrap(input.body, keys);
  if (!isObject(fields) || isBytes(fields)) return input;
  const { properties = {} } = catalog.fieldsSchema(operation, keys);
  const isUpdate = collection && [collection.operations.update, collection.operations.replace].includes(operation.name);
  const own = { ...place.references, ...(isUpdate && { ...marks, [collection.id.field]: place.record?.id }) };
  const safe = mapValues(fields, (value, name) => {
    const schema = getOwn(properties, name) ?? true;
    if (Object.hasOwn(own, name)) return own[name];
    if (name === "id") return unusedId(schema, catalog.reader, token) ?? value;
    return (keyFields.test(name) ? markedText(schema, catalog.reader, token, name) : undefined) ?? value;
  });
  return { ...input, body: wrap(safe, keys, input.body) };
}
