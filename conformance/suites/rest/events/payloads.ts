import { getOwn, type JsonObject, preview } from "../../../../runtime/base/json.js";
import type { Channel, Contract, Message } from "../../../../runtime/contract/contract.js";
import { payloadSchemaOf } from "../../../../runtime/contract/messages.js";
import { type Schema, typesOf } from "../../../../runtime/contract/schema.js";
import { factsOf } from "../../../../runtime/contract/schema-facts.js";
import { ValueDecoder } from "../../../../runtime/wire/decode-value.js";
import { judgeValue, parseJson } from "../../../wire/contract-judge.js";
import type { WireEvent } from "../../../wire/listener.js";

export function payloadFlaw(contract: Contract, message: Message, text: string): string | undefined {
  const schema = payloadSchemaOf(message);
  const value = typesOf(schema, contract.schemas).join() === "string" ? text : (parseJson(text) ?? text);
  const { problem, undeclared } = judgeValue(contract, schema, value, "data");
  const flaw = problem ?? undeclared;
  return flaw === undefined ? undefined : `${flaw}, in ${preview(text)}`;
}

export function headerIn(headers: JsonObject | undefined, name: string): unknown {
  return headers && (getOwn(headers, name) ?? getOwn(headers, name.toLowerCase()));
}

/** Of the declared headers and address parameters, where the transport has such. */
export function envelopeFlaw(
  contract: Contract,
  { channel, message }: { channel: Channel; message: Message },
  { headers, parameters = {} }: WireEvent,
): string | undefined {
  const decoder = new ValueDecoder(contract.schemas, "response");
  const flawOf = (subject: string, schema: Schema, value: unknown): string | undefined =>
    judgeValue(contract, schema, typeof value === "string" ? decoder.decode(value, schema) : value, subject).problem;
  const { properties = {}, required = [] } = headers ? factsOf(message.headers, contract.schemas).flat : {};
  return [
    ...required.map((name) => (headerIn(headers, name) === undefined ? `the header ${name} is missing` : undefined)),
    ...Object.entries(properties).map(([name, schema]) => {
      const value = headerIn(headers, name);
      return value === undefined ? undefined : flawOf(`header.${name}`, schema, value);
    }),
    ...Object.entries(parameters).map(([name, value]) =>
      flawOf(`parameters.${name}`, getOwn(channel.parameters ?? {}, name) ?? true, value),
    ),
  ].find((flaw) => flaw !== undefined);
}
