import { wrap } from "../../../common/contract/envelope.js";
import { isObject, unwrap } from "../../../runtime/base/json.js";
import type { Message } from "../../../runtime/contract/contract.js";
import { allFieldsOf, refTo, type Schema } from "../../../runtime/contract/schema.js";
import type { EventHub } from "../../world/events/event-hub.js";
import type { Exchange } from "./runtime-expression.js";

/** A made-up payload, in which each field that the request or its answer has too, at any depth, has that value. */
export function callbackPayload(message: Message, { request, response }: Exchange, hub: EventHub): unknown {
  const { composer, contract } = hub;
  const whole = refTo(message.schemaName);
  const [asked, answered] = [fieldsIn([request.body, request.path, request.query]), fieldsIn([response.body])];
  let payload = composer.samplePayload(message, 0, message.event);

  const take = (path: string[], value: unknown): boolean => {
    const filled = value === undefined ? undefined : wrap(value, path, payload);
    const fits = filled !== undefined && composer.reader.accepts(whole, filled);
    if (fits) payload = filled;
    return fits;
  };
  const fill = (schema: Schema, keys: string[]): void => {
    if (!isObject(unwrap(payload, keys))) return;
    for (const [name, inner] of allFieldsOf(schema, contract.schemas)) {
      const path = [...keys, name];
      // A callback tells of a later state than the answer did, and its example knows which.
      if (/^(status|state)$/i.test(name) && message.examples && unwrap(payload, path) !== undefined) continue;
      // The server has the last word on an id. In other fields its answer may be made up.
      const sources = name === "id" ? [answered, asked] : [asked, answered];
      if (!sources.some((fields) => take(path, fields.get(name)))) fill(inner, path);
    }
  };
  fill(whole, []);
  return payload;
}

/** Of several with one name, the shallowest counts. */
function fieldsIn(roots: unknown[]): Map<string, unknown> {
  const fields = new Map<string, unknown>();
  const holders = roots.filter(isObject);
  for (const holder of holders)
    for (const [name, value] of Object.entries(holder)) {
      if (!fields.has(name)) fields.set(name, value);
      if (isObject(value) && !ArrayBuffer.isView(value)) holders.push(value);
    }
  return fields;
}
