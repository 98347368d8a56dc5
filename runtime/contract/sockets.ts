import { getOwn, isObject, pointerKeys, unwrap } from "../base/json.js";
import type { Channel, Contract, Message } from "./contract.js";
import { receivedMessagesOf, sentMessagesOf } from "./messages.js";

/** A channel that is served as a WebSocket. */
export interface SocketChannel {
  /** Of its handler and client method. */
  name: string;
  channel: Channel;
  /** What the server sends unasked. */
  sent: Message[];
  /** What it takes from a client, each with the messages that may answer it. */
  received: { message: Message; replies: Message[] }[];
}

export function socketsOf({ channels }: Pick<Contract, "channels">): SocketChannel[] {
  return channels.flatMap((channel) => {
    const { socketName: name } = channel;
    if (name === undefined) return [];
    const sent = sentMessagesOf(channel, channels);
    const received = receivedMessagesOf(channel).map((message) => ({
      message,
      replies: repliesTo(message, channel, channels),
    }));
    // Replies come on the socket of their request.
    return sent.length + received.length > 0 ? { name, channel, sent, received } : [];
  });
}

function repliesTo(message: Message, { actions, messages }: Channel, channels: Channel[]): Message[] {
  return actions.flatMap(({ direction, messages: own, reply }) => {
    if (direction !== "receive" || !reply || !own.includes(messages.indexOf(message))) return [];
    const target = channels.find(({ name }) => name === reply.channel);
    return reply.messages.flatMap((index) => target?.messages[index] ?? []);
  });
}

/** The keys that lead to the correlation id in a message's payload. One that does not say has it where its partner does. */
export function correlationKeys(message: Message, partner: Message | undefined): string[] | undefined {
  const place = message.correlationId ?? partner?.correlationId;
  // A WebSocket frame has no headers.
  return place?.in === "payload" && place.pointer !== "" ? pointerKeys(place.pointer) : undefined;
}

/** The payload with this correlation id, unless it has one. */
export function withCorrelationId(payload: unknown, keys: string[], id: unknown): unknown {
  const [key, ...rest] = keys;
  if (key === undefined) return id;
  const holder = payload ?? {};
  if (!isObject(holder) || unwrap(holder, keys) !== undefined) return payload;
  return { ...holder, [key]: withCorrelationId(getOwn(holder, key), rest, id) };
}

/** A client that offers it gets each message in a `Frame`, after a `Greeting`. It still sends bare payloads. */
export const resumingSubprotocol = "livespec.v1";
/** The query parameter that holds the cookie to resume from. */
export const resumeParameter = "lastEventId";

export interface Greeting {
  id: string;
  restarted: boolean;
}

export interface Frame {
  id?: string;
  event: string;
  data: unknown;
}
