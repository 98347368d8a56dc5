import { toJson } from "../base/exact-json.js";
import { getOwn, type JsonObject, mapValues, pointerKeys, unwrap } from "../base/json.js";
import type { Channel, Contract, Message, MessagePlace } from "../contract/contract.js";
import { payloadSchemaOf } from "../contract/messages.js";
import { parameterNames } from "../contract/path-template.js";
import { typesOf } from "../contract/schema.js";
import { Validator } from "../validation/validator.js";
import { describeViolation } from "../validation/violation.js";
import type { SendOptions } from "./broker-types.js";
import { type Publication, textOf } from "./connection.js";

export function valueAt(place: MessagePlace | undefined, payload: unknown, headers: JsonObject): unknown {
  return place && unwrap(place.in === "payload" ? payload : headers, pointerKeys(place.pointer));
}

export function requireParameters({ schemas }: Contract, channel: Channel, parameters: JsonObject): void {
  for (const [name, value] of Object.entries(parameters)) {
    const violation = Validator.for(schemas, "request").check(getOwn(channel.parameters ?? {}, name) ?? true, value);
    if (violation)
      throw new TypeError(`Not valid on ${channel.address}: ${describeViolation(`parameters.${name}`, violation)}`);
  }
}

/** It throws a `TypeError` unless it is one of the messages at these indexes. */
export function publicationOf(
  contract: Contract,
  channel: Channel,
  indexes: number[],
  payload: unknown,
  parameters: JsonObject,
  options: SendOptions = {},
): Publication {
  const { headers = {} } = options;
  const validator = Validator.for(contract.schemas, "response");
  const problemAs = (message: Message): string | undefined => {
    const inPayload = validator.check(payloadSchemaOf(message), payload);
    const inHeaders = validator.check(message.headers ?? true, headers);
    return (
      (inPayload && describeViolation("payload", inPayload)) ?? (inHeaders && describeViolation("headers", inHeaders))
    );
  };
  const messages = indexes.flatMap((index) => channel.messages[index] ?? []);
  const message = messages.find((each) => problemAs(each) === undefined);
  if (!message && messages.length > 0)
    throw new TypeError(`Not valid on ${channel.address}: ${messages.map(problemAs).join("; ")}`);
  const missing = parameterNames(channel.address).find((name) => getOwn(parameters, name) === undefined);
  if (missing !== undefined) throw new TypeError(`Not valid on ${channel.address}: parameters.${missing} is required`);
  requireParameters(contract, channel, parameters);
  const isText = message && typesOf(payloadSchemaOf(message), contract.schemas).join() === "string";
  return {
    ...{ ...options, channel, headers, parameters: mapValues(parameters, textOf), contentType: message?.contentType },
    text: isText ? textOf(payload) : toJson(payload ?? null),
    correlationId: options.correlationId ?? valueAt(message?.correlationId, payload, headers),
  };
}
