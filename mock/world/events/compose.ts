import { randomUUID } from "node:crypto";
import { wrap } from "../../../common/contract/envelope.js";
import { InputError } from "../../../common/input/input-error.js";
import { conform } from "../../../common/sample/conform.js";
import { sample } from "../../../common/sample/sample.js";
import { SchemaReader } from "../../../common/sample/schema-reader.js";
import { toJson } from "../../../runtime/base/exact-json.js";
import { filterKeys, getOwn, isObject, type JsonObject, pointerKeys, unwrap } from "../../../runtime/base/json.js";
import type { Channel, Message, MessagePlace } from "../../../runtime/contract/contract.js";
import { payloadSchemaOf } from "../../../runtime/contract/messages.js";
import { fillTemplate, parameterNames } from "../../../runtime/contract/path-template.js";
import { type NamedSchemas, type Schema, typesOf } from "../../../runtime/contract/schema.js";
import { describeViolation } from "../../../runtime/validation/violation.js";
import { ValueDecoder } from "../../../runtime/wire/decode-value.js";
import type { Outgoing } from "./outgoing.js";

/** What is known of a message. The rest is made up. */
export interface Parts {
  payload?: unknown;
  parameters?: Record<string, unknown>;
  headers?: JsonObject;
  key?: unknown;
  correlationId?: unknown;
  messageId?: string;
}

export function valueIn(
  { data, headers }: Pick<Outgoing, "data" | "headers">,
  place: MessagePlace | undefined,
): unknown {
  return place && unwrap(place.in === "payload" ? data : headers, pointerKeys(place.pointer));
}

const textOf = (value: unknown): string => (typeof value === "string" ? value : toJson(value));

/** Builds whole messages from what is known of them. */
export class Composer {
  readonly reader: SchemaReader;

  constructor(
    private readonly schemas: NamedSchemas,
    private readonly seed: number,
  ) {
    this.reader = SchemaReader.for(schemas, "response");
  }

  /** The message's examples in turn, and then made-up payloads. */
  samplePayload(message: Message, round: number, seed: string): unknown {
    const schema = payloadSchemaOf(message);
    const example = message.examples?.filter((each) => this.reader.accepts(schema, each))[round];
    return example ?? sample(schema, this.reader, round === 0 ? "examples" : "random", `${this.seed} ${seed}`);
  }

  /** It throws an `InputError` for a part that breaks the contract. */
  compose(channel: Channel, message: Message, parts: Parts): Outgoing {
    const { messageId = randomUUID() } = parts;
    const [schema, seed] = [payloadSchemaOf(message), `${this.seed} ${messageId}`];
    let data = parts.payload === undefined ? this.samplePayload(message, 0, message.event) : parts.payload;
    let { headers = {} } = parts;
    const { correlationId: place } = message;
    if (place && parts.correlationId !== undefined && place.pointer !== "") {
      const marked = wrap(parts.correlationId, pointerKeys(place.pointer), place.in === "payload" ? data : headers);
      if (place.in === "header") headers = marked as JsonObject;
      else data = this.reader.accepts(schema, marked) ? marked : conform(marked, schema, this.reader, seed);
    }
    this.#require("payload", schema, data);
    if (message.headers !== undefined) {
      const made = sample(message.headers, this.reader, "examples", seed);
      headers = {
        ...headers,
        ...(conform({ ...(isObject(made) && made), ...headers }, message.headers, this.reader, seed) as JsonObject),
      };
      this.#require("headers", message.headers, headers);
    }
    const parameters = Object.fromEntries(
      parameterNames(channel.address).map((name) => [
        name,
        this.#parameter(channel, name, parts.parameters ?? {}, data),
      ]),
    );
    const key = message.key === undefined ? parts.key : conform(parts.key, message.key, this.reader, seed);
    const isText = typeof data === "string" && typesOf(schema, this.schemas).join() === "string";
    return {
      // Frozen, so that it is checked and serialised once for all its readers.
      ...{ event: message.event, data: Object.freeze(data), channel, message, parameters, headers, messageId, key },
      scope: filterKeys(
        parameters,
        (name) => getOwn({ ...channel.parameterPlaces, ...parts.parameters }, name) !== undefined,
      ),
      address: fillTemplate(channel.address, (name) => parameters[name] ?? ""),
      text: isText ? (data as string) : toJson(data ?? null),
      correlationId: valueIn({ data, headers }, place) ?? parts.correlationId,
    };
  }

  /** Why text cannot be the value of a parameter, if it cannot. */
  problemWithParameter(channel: Channel, name: string, text: string): string | undefined {
    const schema = getOwn(channel.parameters ?? {}, name) ?? true;
    const violation = this.reader.violation(schema, new ValueDecoder(this.schemas, "request").decode(text, schema));
    return violation && describeViolation(`parameters.${name}`, violation);
  }

  #parameter(channel: Channel, name: string, given: Record<string, unknown>, payload: unknown): string {
    const pointer = getOwn(channel.parameterPlaces ?? {}, name);
    const inPayload = pointer === undefined ? undefined : unwrap(payload, pointerKeys(pointer));
    const schema = getOwn(channel.parameters ?? {}, name);
    const known = getOwn(given, name) ?? inPayload;
    const text = textOf(
      known ?? (schema === undefined ? "1" : sample(schema, this.reader, "examples", `${this.seed}`, [name])),
    );
    const problem = known === undefined ? undefined : this.problemWithParameter(channel, name, text);
    if (problem !== undefined) throw new InputError(`${problem}.`);
    return text;
  }

  #require(what: string, schema: Schema, value: unknown): void {
    const violation = this.reader.violation(schema, value);
    if (violation) throw new InputError(`${describeViolation(what, violation)}.`);
  }
}
