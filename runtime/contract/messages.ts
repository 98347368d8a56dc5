import { memoizeByObject } from "../base/memoize.js";
import type { Channel, Collection, Contract, Message, Operation } from "./contract.js";
import { refTo, type Schema } from "./schema.js";

export function allChannelsOf({ channels, webhooks = [] }: Pick<Contract, "channels" | "webhooks">): Channel[] {
  return [...channels, ...webhooks];
}

/** Those that the described application sends unasked. A channel that does not say which way they go sends all. */
export function sentMessagesOf(channel: Channel, channels: readonly Channel[]): Message[] {
  const { actions, messages, name, stream } = channel;
  const isOnlyReplies = channels.some((each) => each.actions.some(({ reply }) => reply?.channel === name));
  if (stream ?? (actions.length === 0 && !isOnlyReplies)) return messages;
  const isSent = (index: number): boolean =>
    actions.some((each) => each.direction === "send" && each.messages.includes(index));
  return messages.filter((message, index) => message.bindings !== undefined || isSent(index));
}

/** Those that it takes from a client. */
export function receivedMessagesOf({ actions, messages, stream, webhook }: Channel): Message[] {
  if (actions.length === 0) return (stream ?? webhook) ? [] : messages;
  return messages.filter((_, index) =>
    actions.some((each) => each.direction === "receive" && each.messages.includes(index)),
  );
}

/** The values of an address's parameters in a topic or path. A value has no `/`. */
export function matchAddress(address: string, actual: string): Record<string, string> | undefined {
  const [first = "", ...rest] = address.split(/\{([^{}]+)\}/);
  if (!actual.startsWith(first)) return undefined;
  const values: [string, string][] = [];
  let at = first.length;
  for (let index = 0; index < rest.length; index += 2) {
    const [name = "", literal = ""] = rest.slice(index);
    const end = index + 2 === rest.length ? actual.length - literal.length : actual.indexOf(literal, at + 1);
    if (end <= at || !actual.startsWith(literal, end) || actual.slice(at, end).includes("/")) return undefined;
    values.push([name, actual.slice(at, end)]);
    at = end + literal.length;
  }
  return at === actual.length ? Object.fromEntries(values) : undefined;
}

/** The same object each time, so that what is worked out for a schema is kept. */
export const payloadSchemaOf = memoizeByObject(({ schemaName }: Message): Schema => refTo(schemaName));

/** The collections that a channel's messages tell of, and that a GET lists. */
export function listedCollectionsOf<
  C extends Pick<Collection, "path" | "operations">,
  O extends Pick<Operation, "name" | "method">,
>(
  { messages }: Pick<Channel, "messages">,
  { collections, operations }: { collections: C[]; operations: O[] },
): { collection: C; list: O }[] {
  const paths = new Set(messages.flatMap(({ bindings = [] }) => bindings.map(({ collection }) => collection)));
  return (paths.size === 0 ? [] : collections)
    .filter(({ path }) => paths.has(path))
    .flatMap((collection) => {
      const list = operations.find(({ name }) => name === collection.operations.list);
      return list?.method === "GET" ? { collection, list } : [];
    });
}

/** Those that come to a receiver as HTTP requests. */
export function webhookMessagesOf(contract: Pick<Contract, "channels" | "webhooks">): Message[] {
  const channels = allChannelsOf(contract);
  return channels.flatMap((channel) => (channel.webhook ? sentMessagesOf(channel, channels) : []));
}
