import type { ChannelInterface, MessageInterface, OperationInterface } from "@asyncapi/parser";
import { isObject, type JsonObject } from "../../../runtime/base/json.js";
import {
  type Channel,
  type Message,
  type MessagePlace,
  type Transport,
  transports,
} from "../../../runtime/contract/contract.js";
import type { Schema } from "../../../runtime/contract/schema.js";
import { heldSchemaKey } from "../../documents/asyncapi-document.js";
import type { Cursor } from "../../documents/cursor.js";
import type { Findings, Guess } from "../../model/findings.js";
import { memberName } from "../../model/names.js";
import type { Reading } from "../../model/reading.js";
import { readSecurity } from "./read-security.js";

const byProtocol: [RegExp, Transport][] = [
  [/^(wss?|websockets?)$/, "websocket"],
  [/mqtt/, "mqtt"],
  [/^amqps?$/, "amqp"],
  [/kafka/, "kafka"],
];

type Bound = Pick<ChannelInterface, "bindings">;

/** What the bindings of some parts say for a protocol. The first part to say a thing counts. */
function bindingOf(protocol: string, ...parts: Bound[]): JsonObject {
  const values = parts.map((part): unknown => part.bindings().get(protocol)?.value()).filter(isObject);
  return Object.assign({}, ...values.toReversed()) as JsonObject;
}

const textOr = (value: unknown): string | undefined => (typeof value === "string" ? value : undefined);

function placeOf(expression: string | undefined): MessagePlace | undefined {
  const [, part, pointer = ""] = /^\$message\.(header|payload)(?:#(.*))?$/.exec(expression ?? "") ?? [];
  return part === undefined ? undefined : { in: part as MessagePlace["in"], pointer };
}

function guessTransports(channel: ChannelInterface, isStream: boolean): Guess<Transport[]> | undefined {
  const protocols = channel
    .servers()
    .all()
    .map((server) => server.protocol().toLowerCase());
  if (protocols.length === 0) return { value: ["websocket", "mqtt", "amqp", "kafka"], reason: "it names no server" };
  const value = byProtocol.flatMap(([names, transport]) =>
    protocols.some((each) => names.test(each)) ? transport : [],
  );
  if (!isStream && protocols.some((each) => /^https?$/.test(each))) value.push("webhook", "lines");
  return value.length > 0 ? { value, reason: `its servers speak ${[...new Set(protocols)].join(", ")}` } : undefined;
}

/** Adds, in place, what the servers and bindings of an AsyncAPI channel say. */
export class ProtocolReader {
  constructor(
    private readonly heldSchemas: Cursor[],
    private readonly reading: Reading,
    /** The channels of the document, by their ids. */
    private readonly known: Map<string, [Channel, ChannelInterface]>,
  ) {}

  read(channel: Channel, source: ChannelInterface, findings: Findings): void {
    const [operations, messages, servers] = [
      source.operations().all(),
      source.messages().all(),
      source.servers().all(),
    ];
    const served = findings.decide(["transports"], guessTransports(source, channel.stream !== undefined), (stated) =>
      stated.value === false ? [] : stated.items().map((each) => each.oneOf(transports)),
    );
    const has = (transport: Transport): boolean => served?.includes(transport) === true;
    if (served && served.length > 0) channel.transports = served;
    if (has("websocket") || has("lines")) {
      const path = channel.address.replace(/\?.*/s, "").replace(/^\/?/, "/");
      const bases = servers.map((server) => /^(?:\w+:\/\/)?[^/]*(.*?)\/?$/.exec(server.url())?.[1] ?? "");
      channel.paths = [...new Set([...bases, ""].map((base) => (base + path).replace(/(?<=.)\/$/, "")))];
      channel.query = this.#schemaOf(bindingOf("ws", source).query);
    }
    if (has("websocket")) {
      const wanted = memberName(source.id()) + (channel.stream ? "Socket" : "");
      channel.socketName = wanted === channel.name && !channel.stream ? wanted : this.reading.memberNames.claim(wanted);
    }
    channel.isSecured = [...servers, ...operations].some((each) => each.security().length > 0) || undefined;
    if (channel.stream || has("websocket")) channel.security = readSecurity(source);
    const sendingFirst = operations.toSorted((a, b) => Number(b.isSend()) - Number(a.isSend()));
    if (has("mqtt")) {
      const { qos, retain } = bindingOf("mqtt", ...sendingFirst, source);
      channel.mqtt = {
        qos: qos === 0 || qos === 1 || qos === 2 ? qos : undefined,
        retain: retain === true || undefined,
      };
    }
    if (has("amqp")) channel.amqp = amqpOf(source, sendingFirst, this.known.values());
    if (has("kafka")) channel.kafka = { topic: textOr(bindingOf("kafka", source).topic) };
    if (has("webhook")) channel.webhook = { method: textOr(bindingOf("http", ...sendingFirst).method) ?? "POST" };
    const places = source
      .parameters()
      .all()
      .flatMap((parameter) => {
        const place = placeOf(parameter.location());
        return place?.in === "payload" ? [[parameter.id(), place.pointer] as const] : [];
      });
    if (places.length > 0) channel.parameterPlaces = Object.fromEntries(places);
    channel.messages.forEach((message, index) => messages[index] && this.#readMessage(message, messages[index]));
    channel.actions.forEach(
      (action, index) => (action.reply = operations[index] && this.#replyOf(operations[index], channel)),
    );
  }

  #readMessage(message: Message, source: MessageInterface): void {
    const type = source.contentType();
    // The parser's type is wrong: a message of AsyncAPI 2 may have no id.
    const id = source.id() as string | undefined;
    if (id !== message.event && id?.startsWith("<") === false) message.id = id;
    message.contentType = type === undefined || /^application\/json$|event-stream/.test(type) ? undefined : type;
    message.headers = this.#schemaOf(source.json<JsonObject>().headers);
    message.key = this.#schemaOf(bindingOf("kafka", source).key);
    message.correlationId = placeOf(source.correlationId()?.location());
  }

  #replyOf(operation: OperationInterface, own: Channel): Channel["actions"][number]["reply"] {
    const reply = operation.reply();
    if (!reply) return undefined;
    const wanted: unknown = reply.channel()?.json();
    const found =
      [...this.known.values()].find(([, each]) => each.json() === wanted) ??
      this.known.get(reply.channel()?.id() ?? "");
    const [channel, source] = found ?? [own, operation.channels().all()[0]];
    const listed = new Set(
      reply
        .messages()
        .all()
        .map((message): unknown => message.json()),
    );
    const messages = (source?.messages().all() ?? []).flatMap((message, index) =>
      listed.size === 0 || listed.has(message.json()) ? index : [],
    );
    return { channel: channel.name, messages, address: placeOf(reply.address()?.location()) };
  }

  #schemaOf(placeholder: unknown): Schema | undefined {
    const { registry, documents } = this.reading;
    const parts = Object.entries(isObject(placeholder) ? placeholder : {}).flatMap(([key, index]): Schema[] => {
      const held = key.startsWith(heldSchemaKey) ? this.heldSchemas[Number(index)] : undefined;
      if (!held) return [];
      const resolved = documents.peek(held);
      const format = resolved.get("schemaFormat").value;
      if (typeof format !== "string") return [registry.convert(held)];
      return /asyncapi|openapi|schema\+(json|yaml)/.test(format) ? [registry.convert(resolved.get("schema"))] : [];
    });
    return parts.length > 1 ? { allOf: parts } : parts[0];
  }
}

function amqpOf(
  source: ChannelInterface,
  operations: OperationInterface[],
  all: Iterable<[Channel, Bound]>,
): Channel["amqp"] {
  const { is, exchange: own, queue } = bindingOf("amqp", source);
  // A channel with no binding may be named after an exchange that another channel declares.
  const isNamesake = (each: unknown): boolean => isObject(each) && each.name === source.address();
  const exchange = (own ?? queue) ? own : [...all].map(([, each]) => bindingOf("amqp", each).exchange).find(isNamesake);
  const target = [is === "queue" ? queue : (exchange ?? queue)].find(isObject) ?? {};
  const { cc } = bindingOf("amqp", ...operations);
  const isDurable = typeof target.durable === "boolean" ? target.durable : undefined;
  if (is === "queue" || (target === queue && is !== "routingKey"))
    return { queue: textOr(target.name) ?? source.address() ?? source.id(), isDurable };
  return {
    exchange: textOr(target.name),
    exchangeType: textOr(target.type),
    routingKey: textOr([cc].flat()[0]),
    isDurable,
  };
}
