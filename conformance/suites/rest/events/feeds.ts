import type { ChangeBinding, Channel, Message } from "../../../../runtime/contract/contract.js";
import { allChannelsOf } from "../../../../runtime/contract/messages.js";
import { type Catalog, isSafe } from "../caller.js";

/** The channels that one connection carries. */
export interface Feed {
  transport: "sse" | "ndjson" | "websocket" | "broker" | "webhook" | "callback";
  /** Its transport and place, as in `sse /events`. */
  label: string;
  channels: [Channel, ...Channel[]];
}

/** One binding, with where it is. */
export interface Tie {
  channel: Channel;
  message: Message;
  binding: ChangeBinding;
}

export function feedsOf(catalog: Catalog): Feed[] {
  const feeds = new Map<string, Feed>();
  for (const channel of allChannelsOf(catalog.contract)) {
    for (const [transport, place] of placesOf(channel, catalog)) {
      const label = `${transport} ${place}`.trim();
      const feed = feeds.get(label);
      if (feed) feed.channels.push(channel);
      else feeds.set(label, { transport, label, channels: [channel] });
    }
  }
  return [...feeds.values()];
}

export function tiesOf({ channels }: Feed): Tie[] {
  return channels.flatMap((channel) =>
    channel.messages.flatMap((message) => (message.bindings ?? []).map((binding) => ({ channel, message, binding }))),
  );
}

/** The part of a callback's URL that the request gives, as in `body#/callbackUrl` or `query.url`. */
export function callbackSource({ webhook }: Channel): string | undefined {
  return /^\{?\$request\.((?:body#|query\.|header\.)[^}]+)/.exec(webhook?.url ?? "")?.[1];
}

function placesOf(channel: Channel, catalog: Catalog): [Feed["transport"], string][] {
  const { address, stream, webhook, transports = [] } = channel;
  const places: [Feed["transport"], string][] = [];
  const operation = catalog.operation(stream?.operation);
  if (operation?.method === "GET" && isSafe(operation) && !stream?.isFinite)
    places.push([stream?.lineTypes ? "ndjson" : "sse", address]);
  if (transports.includes("lines") && !stream) places.push(["ndjson", address]);
  if (transports.includes("websocket")) places.push(["websocket", address]);
  if (transports.some((each) => ["mqtt", "amqp", "kafka"].includes(each))) places.push(["broker", ""]);
  if (webhook?.operation !== undefined)
    places.push(["callback", `${webhook.operation} ${callbackSource(channel) ?? ""}`]);
  else if (webhook) places.push(["webhook", ""]);
  return places;
}
