import type { ChannelInterface, MessageInterface } from "@asyncapi/parser";
import type { Channel, Message, Operation, StreamBinding } from "../../runtime/contract/contract.js";
import { essenceOf, eventStreamType } from "../../runtime/contract/media.js";
import { shapeOf } from "../../runtime/contract/path-template.js";
import { type AsyncApiDocument, schemaNameKey } from "../documents/asyncapi-document.js";
import { memberName, typeName } from "./names.js";
import type { Reading } from "./reading.js";

const streamProtocols = ["http", "https", "sse"];

export function readChannels(asyncapi: AsyncApiDocument[], operations: Operation[], reading: Reading): Channel[] {
  const reads = new Map(operations.filter(({ method }) => method === "GET").map((each) => [shapeOf(each.path), each]));
  const declared = asyncapi.flatMap(({ root, parsed }) =>
    parsed
      .channels()
      .all()
      .map((each) => {
        const channel = readChannel(each, reads, reading);
        if (channel.stream) return channel;
        const reason = streamProtocols.includes(channel.protocol)
          ? `no GET operation has the path of ${channel.address}`
          : `${channel.protocol} is not served`;
        reading.documents.warn(
          root.at(["channels", each.id()]),
          `${reason}, so the channel gets types, but no server, client or mock.`,
        );
        return channel;
      }),
  );
  const bound = new Set(declared.flatMap(({ stream }) => [stream?.operation, stream?.itemOperation]));
  const undescribed = [...reads.values()].filter((operation) => offersStream(operation) && !bound.has(operation.name));
  return [...declared, ...undescribed.map((operation) => textChannel(operation, reading))];
}

function readChannel(channel: ChannelInterface, reads: Map<string, Operation>, reading: Reading): Channel {
  const [operation] = channel.operations().all();
  const address = channel.address() ?? channel.id();
  const protocols = channel
    .servers()
    .all()
    .map((server) => server.protocol());
  const protocol = protocols.find((each) => streamProtocols.includes(each)) ?? protocols[0] ?? "http";
  const name = reading.memberNames.claim(memberName(operation?.operationId() ?? operation?.id() ?? channel.id()));
  return {
    name,
    address,
    protocol,
    summary: operation?.summary() ?? channel.description(),
    messages: channel
      .messages()
      .all()
      .map((message) => readMessage(message, name, reading)),
    stream: streamProtocols.includes(protocol) ? bindStream(address, reads, reading.openapi.basePath) : undefined,
  };
}

function readMessage(message: MessageInterface, channelName: string, { registry }: Reading): Message {
  const id = message.name() ?? message.id();
  const event = id.startsWith("<anonymous") ? "message" : id.replace(/[\r\n]/g, " ");
  const payload = message.payload()?.json<Record<string, string | undefined>>();
  return { event, schemaName: payload?.[schemaNameKey] ?? registry.add(typeName(`${channelName} ${event}`), {}) };
}

function bindStream(address: string, reads: Map<string, Operation>, basePath: string): StreamBinding | undefined {
  const [given = "", search] = address.split("?");
  const path = shapeOf(given.startsWith("/") ? given : `/${given}`);
  const operation = reads.get(path) ?? (path.startsWith(basePath) ? reads.get(path.slice(basePath.length)) : undefined);
  if (!operation) return undefined;

  const selector = Object.fromEntries([...new URLSearchParams(search)].filter(([, value]) => !value.includes("{")));
  const item = reads.get(`${shapeOf(operation.path)}/{}`);
  const takesSelector =
    Object.keys(selector).length > 0 && item?.parameters.some(({ name }) => Object.hasOwn(selector, name));
  return { operation: operation.name, itemOperation: takesSelector ? item?.name : undefined, selector };
}

function offersStream({ responses }: Operation): boolean {
  return Object.keys(responses[200]?.content ?? {}).some((type) => essenceOf(type) === eventStreamType);
}

/** A stream that no AsyncAPI document describes carries unnamed events of plain text. */
function textChannel(operation: Operation, { memberNames, registry }: Reading): Channel {
  const name = memberNames.claim(`${operation.name}Stream`);
  return {
    name,
    address: operation.path,
    protocol: "http",
    summary: operation.summary,
    messages: [{ event: "message", schemaName: registry.add(typeName(`${name} text`), { type: "string" }) }],
    stream: { operation: operation.name, selector: {} },
  };
}
