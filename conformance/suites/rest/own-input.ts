import { wrap } from "../../../common/contract/envelope.js";
import { getOwn, isObject, mapValues, unwrap } from "../../../runtime/base/json.js";
import type { AnyInput } from "../../../runtime/client/client-types.js";
import type { Operation } from "../../../runtime/contract/contract.js";
import { isBytes } from "../../../runtime/wire/encode-body.js";
import { type Caller, isSafe, pathValues } from "./caller.js";
import { keyFields, markedText, unusedId } from "./marks.js";
import type { Place } from "./places.js";

/** A valid request for a place. A server may go by the body, so its id and names are the check's own too. */
export function ownInput(caller: Caller, operation: Operation, place: Pick<Place, "values" | "record">): AnyInput {
  const { catalog } = caller;
  const input = caller.input(operation, pathValues(operation, place));
  if (!place.record || isSafe(operation)) return input;
  const { collection, marks, token } = place.record.origin;
  const keys = catalog.contract.collections.flatMap(({ envelopes }) => envelopes[operation.name]?.request ?? []);
  const fields = unwrap(input.body, keys);
  if (!isObject(fields) || isBytes(fields)) return input;
  const { properties = {} } = catalog.fieldsSchema(operation, keys);
  const isUpdate = [collection.operations.update, collection.operations.replace].includes(operation.name);
  const own = isUpdate ? { ...marks, [collection.id.field]: place.record.id } : {};
  const safe = mapValues(fields, (value, name) => {
    const schema = getOwn(properties, name) ?? true;
    if (Object.hasOwn(own, name)) return own[name];
    if (name === "id") return unusedId(schema, catalog.reader, token) ?? value;
    return (keyFields.test(name) ? markedText(schema, catalog.reader, token) : undefined) ?? value;
  });
  return { ...input, body: wrap(safe, keys, input.body) };
}
