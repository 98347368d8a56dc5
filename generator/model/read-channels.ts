import type { ChannelInterface, MessageInterface } from "@asyncapi/parser";
import type { Channel, Message, Operation, StreamBinding } from "../../runtime/contract/contract.js";
import { eventStreamType } from "../../runtime/contract/media.js";
import { parameterNames, shapeOf } from "../../runtime/contract/path-template.js";
import { type AsyncApiDocument, schemaNameKey } from "../documents/asyncapi-document.js";
import type { Cursor } from "../documents/cursor.js";
import { warnOfBadExample } from "./check-examples.js";
import { memberName, Names, reservedMembers, typeName } from "./names.js";
import { channelOfOperation, streamSchemaOf } from "./read-streams.js";
import type { Reading } from "./reading.js";

const httpProtocols = ["http", "https", "sse"];

/** Gives each SSE channel that no OpenAPI document has a path for a GET operation, which then serves it. */
export function addChannelPaths(asyncapi: AsyncApiDocument[], { openapi }: Reading): void {
  const paths = openapi.root.get("paths").object();
  const served = new Set(
    Object.keys(paths)
      .filter((path) => openapi.root.at(["paths", path, "get"]).exists)
      .map(shapeOf),
  );
  for (const { root, parsed } of asyncapi) {
    for (const channel of parsed.channels().all().filter(isServedAsSse)) {
      const { path, selector } = splitAddress(channel);
      if (served.has(shapeOf(path)) || served.has(shapeOf(path.slice(openapi.basePath.length)))) continue;
      const parameters = [
        ...parameterNames(path).map((name) => ({ name, in: "path", required: true, schema: { type: "string" } })),
        ...Object.keys(selector).map((name) => ({ name, in: "query", schema: { type: "string" } })),
      ];
      const get = { parameters, responses: { 200: { description: "The stream", content: { [eventStreamType]: {} } } } };
      paths[path] = root.at(["channels", channel.id()]).standIn({ ...(paths[path] as object | undefined), get });
    }
  }
}

/** HTTP counts as SSE, unless the bindings describe a webhook or a stream of plain chunks. */
function isServedAsSse(channel: ChannelInterface): boolean {
  const protocols = channel
    .servers()
    .all()
    .map((server) => server.protocol());
  const parts = [channel, ...channel.operations().all(), ...channel.messages().all()];
  const methods = parts.map((part) => part.bindings().get("http")?.value<{ method?: string }>().method ?? "GET");
  const namesSse = channel
    .messages()
    .all()
    .some((message) => message.contentType() === eventStreamType);
  return (
    namesSse ||
    protocols.includes("sse") ||
    (protocols.some((each) => httpProtocols.includes(each)) && methods.every((each) => each === "GET"))
  );
}

export function readChannels(asyncapi: AsyncApiDocument[], operations: Operation[], reading: Reading): Channel[] {
  const reads = new Map(operations.filter(({ method }) => method === "GET").map((each) => [shapeOf(each.path), each]));
  const places = new Map<Channel, Cursor>();
  const actionNames = new Names(reservedMembers);
  const declared = asyncapi.flatMap(({ root, parsed }) =>
    parsed
      .channels()
      .all()
      .map((each) => {
        const channel = readChannel(each, reads, actionNames, reading);
        const place = root.at(["channels", each.id()]);
        if (!channel.stream) {
          const named = httpProtocols.includes(channel.protocol)
            ? "HTTP channels other than SSE"
            : `${channel.protocol} channels`;
          const what = each.servers().length === 0 ? "channels that name no server, and so no protocol" : named;
          reading.documents.warn(place, `the mock does not serve ${what}. They get types and validators.`);
        }
        places.set(channel, place);
        return channel;
      }),
  );
  warnOfBadExample(places, reading);
  const bound = new Set(declared.flatMap(({ stream }) => [stream?.operation, stream?.itemOperation]));
  const undescribed = operations.filter(
    (operation) => streamSchemaOf(operation) !== undefined && !bound.has(operation.name),
  );
  return [...declared, ...undescribed.map((operation) => channelOfOperation(operation, reading))];
}

function readChannel(
  channel: ChannelInterface,
  reads: Map<string, Operation>,
  actionNames: Names,
  reading: Reading,
): Channel {
  const operations = channel.operations().all();
  const protocols = channel
    .servers()
    .all()
    .map((server) => server.protocol());
  const protocol = protocols.find((each) => httpProtocols.includes(each)) ?? protocols[0] ?? "unspecified";
  const givenName = (operation = operations[0]): string | undefined =>
    [operation?.operationId(), operation?.id()].find((id) => id && !/^(publish|subscribe)$/.test(id));
  const name = reading.memberNames.claim(memberName(givenName() ?? channel.id()));
  const messages = channel.messages().all();
  return {
    name,
    address: channel.address() ?? channel.id(),
    protocol,
    summary: operations[0]?.summary() ?? channel.description(),
    messages: messages.map((message) => readMessage(message, name, reading)),
    actions: operations.map((operation) => {
      const direction = operation.isSend() ? "send" : "receive";
      const own = new Set(
        operation
          .messages()
          .all()
          .map((message): unknown => message.json()),
      );
      const indexes = messages.flatMap((message, index) => (own.size === 0 || own.has(message.json()) ? [index] : []));
      return {
        name: actionNames.claim(memberName(givenName(operation) ?? `${direction} ${channel.id()}`)),
        direction,
        messages: indexes,
      };
    }),
    stream:
      protocols.length === 0 || httpProtocols.includes(protocol)
        ? bindStream(channel, reads, reading.openapi.basePath)
        : undefined,
  };
}

function readMessage(message: MessageInterface, channelName: string, { registry }: Reading): Message {
  const id = message.name() ?? message.id();
  const event = id.startsWith("<anonymous") ? "message" : id.replace(/[\r\n]/g, " ");
  const payload = message.payload()?.json<Record<string, string | undefined>>();
  const examples = message
    .examples()
    .all()
    .flatMap((example): unknown[] => (example.hasPayload() ? [example.payload()] : []));
  return {
    event,
    schemaName: payload?.[schemaNameKey] ?? registry.add(typeName(`${channelName} ${event}`), {}),
    examples: examples.length > 0 ? examples : undefined,
  };
}

function splitAddress(channel: ChannelInterface): { path: string; selector: Record<string, string> } {
  const [given = "", search] = (channel.address() ?? channel.id()).split("?");
  const selector = Object.fromEntries([...new URLSearchParams(search)].filter(([, value]) => !value.includes("{")));
  return { path: given.startsWith("/") ? given : `/${given}`, selector };
}

function bindStream(
  channel: ChannelInterface,
  reads: Map<string, Operation>,
  basePath: string,
): StreamBinding | undefined {
  const { path, selector } = splitAddress(channel);
  const operation =
    reads.get(shapeOf(path)) ??
    (path.startsWith(basePath) ? reads.get(shapeOf(path.slice(basePath.length))) : undefined);
  if (
    !operation ||
    (channel.servers().length > 0 && !isServedAsSse(channel) && streamSchemaOf(operation) === undefined)
  )
    return undefined;

  const item = reads.get(`${shapeOf(operation.path)}/{}`);
  const takesSelector = item?.parameters.some(({ name }) => Object.hasOwn(selector, name));
  return { operation: operation.name, itemOperation: takesSelector ? item?.name : undefined, selector };
}
