import { getOwn } from "../../runtime/base/json.js";
import type { Channel, Contract, Message } from "../../runtime/contract/contract.js";
import { allChannelsOf, listedCollectionsOf, webhookMessagesOf } from "../../runtime/contract/messages.js";
import { socketsOf } from "../../runtime/contract/sockets.js";
import { groupBy } from "../model/look-ups.js";
import { type Names, typeName } from "../model/names.js";
import { channelDoc } from "./doc-text.js";
import { parametersType, queryType } from "./parameter-types.js";
import { requirementsType } from "./security-view.js";

/** Apart from the first four, its members are types as text. */
interface SocketView {
  name: string;
  path: string;
  doc: string;
  shapeType: string;
  requirementsType: string;
  parameters: string;
  query: string;
  sent: string;
  received: { event: string; payload: string; reply: string }[];
  records: string | undefined;
}

export interface MessagesView {
  sockets: SocketView[];
  webhooks: { event: string; typeName: string }[];
  webhookType: string;
  /** What `mock.emit()` takes, as types. */
  emitted: { channel: string; message: string; typeName: string; parameters: string }[];
  /** The channels that a fault may name, though they have no handler. */
  faultNames: string[];
}

const union = (types: string[]): string => [...new Set(types)].join(" | ");
const literals = (...texts: (string | undefined)[]): string =>
  union(texts.flatMap((text) => (text === undefined ? [] : JSON.stringify(text))));

/** `payloadTypes` has the name in `events.ts` of each payload's schema. */
export function messagesView(contract: Contract, payloadTypes: Map<string, string>, names: Names): MessagesView {
  const { schemas } = contract;
  const payloadType = ({ schemaName }: Message): string => payloadTypes.get(schemaName) ?? "unknown";
  const eventsType = (messages: Message[]): string =>
    union(messages.map((message) => `StreamEvent<${JSON.stringify(message.event)}, ${payloadType(message)}>`));
  const sockets = socketsOf(contract).map(({ name, channel, sent, received }) => ({
    name,
    path: channel.paths?.at(-1) ?? "/",
    doc: channelDoc(channel),
    shapeType: names.claim(`${typeName(channel.name)}Socket`),
    requirementsType: requirementsType(channel.security),
    parameters: parametersType(channel, schemas),
    query: queryType(channel, schemas),
    sent: eventsType(sent),
    received: [...groupBy(received, ({ message }) => message.event)].map(([event, alike]) => ({
      event,
      payload: union(alike.map(({ message }) => payloadType(message))),
      reply: eventsType(alike.flatMap(({ replies }) => replies)),
    })),
    records: recordsType(channel, contract),
  }));
  const channels = allChannelsOf(contract);
  return {
    sockets,
    webhooks: webhookMessagesOf(contract).map((message) => ({ event: message.event, typeName: payloadType(message) })),
    webhookType: names.claim("Webhook"),
    emitted: channels.flatMap((channel) =>
      channel.messages.map((message) => ({
        channel: literals(channel.name, channel.socketName, channel.address),
        message: literals(message.event, message.id),
        typeName: payloadType(message),
        parameters: parametersType(channel, schemas),
      })),
    ),
    faultNames: channels.flatMap(({ name, stream, transports }) => (transports && !stream ? name : [])),
  };
}

/** For `createMirror`: the record of each collection that a channel tells of, by its path. */
export function recordsType(channel: Channel, contract: Contract): string | undefined {
  const members = listedCollectionsOf(channel, contract).map(({ collection: { path, envelopes }, list }) => {
    const keys = JSON.stringify(getOwn(envelopes, list.name)?.response ?? []);
    return `${JSON.stringify(path)}: runtime.Listed<operations[${JSON.stringify(list.operationId)}], ${keys}>`;
  });
  return members.length > 0 ? `{ ${members.join("; ")} }` : undefined;
}
