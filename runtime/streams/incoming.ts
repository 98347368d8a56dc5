import { parseExactJson } from "../base/exact-json.js";
import { type JsonObject, mapValues, messageOf } from "../base/json.js";
import { isNestedOver, maxBodyDepth } from "../base/json-limits.js";
import type { Channel, Message } from "../contract/contract.js";
import { payloadSchemaOf, receivedMessagesOf } from "../contract/messages.js";
import { allFieldsOf, type NamedSchemas, typesOf } from "../contract/schema.js";
import { Validator } from "../validation/validator.js";
import { describeViolation } from "../validation/violation.js";
import { ValueDecoder } from "../wire/decode-value.js";

/** What a client has sent. */
export interface Incoming {
  /** Such as `WebSocket` or `MQTT`, for the log. */
  protocol: string;
  /** The topic or path that it came on. */
  address: string;
  /** Those that have that address. */
  channels: Channel[];
  parameters: Record<string, string>;
  text: string;
  /** Absent where the protocol has none, and then the declared ones are not required. */
  headers?: JsonObject;
  /** Where the protocol has a place of its own for it. */
  correlationId?: unknown;
}

export interface Recognised {
  channel: Channel;
  message: Message;
  data: unknown;
}

/** The declared message that it is, or else why it is none. */
export function recognise(
  { channels, text, headers }: Pick<Incoming, "channels" | "text" | "headers">,
  schemas: NamedSchemas,
): Recognised | string {
  const validator = Validator.for(schemas, "request");
  let parsed: unknown;
  let notJson = isNestedOver(text, maxBodyDepth) ? `payload is nested over ${maxBodyDepth} levels deep` : undefined;
  try {
    if (notJson === undefined) parsed = parseExactJson(text);
  } catch (error) {
    notJson = `payload is not JSON: ${messageOf(error)}`;
  }
  const tried = channels.flatMap((channel) =>
    receivedMessagesOf(channel).map((message) => {
      const schema = payloadSchemaOf(message);
      const types = typesOf(schema, schemas);
      const isText =
        types.join() === "string" || (notJson !== undefined && !/json/.test(message.contentType ?? "json"));
      const data = isText && typeof parsed !== "string" ? text : parsed;
      const inPayload = validator.check(schema, data);
      const inHeaders =
        headers && message.headers !== undefined
          ? validator.check(message.headers, decodedHeaders(headers, message, schemas))
          : undefined;
      const problem =
        (isText ? undefined : notJson) ??
        (inPayload && describeViolation("payload", inPayload)) ??
        (inHeaders && describeViolation("headers", inHeaders));
      return { channel, message, data, problem };
    }),
  );
  if (tried.length === 0) return "the contract declares no message that a client sends here";
  const fitting = tried.find(({ problem }) => problem === undefined);
  return (
    fitting ??
    tried
      .slice(0, 5)
      .map(({ message, problem }) => (tried.length > 1 ? `as ${message.event}, ${problem}` : problem))
      .join("; ")
  );
}

/** Most protocols carry every header as text. */
function decodedHeaders(headers: JsonObject, message: Message, schemas: NamedSchemas): JsonObject {
  const [fields, decoder] = [allFieldsOf(message.headers, schemas), new ValueDecoder(schemas, "request")];
  return mapValues(headers, (value, name) =>
    typeof value === "string" ? decoder.decode(value, fields.get(name) ?? true) : value,
  );
}
