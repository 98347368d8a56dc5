import type { Channel } from "../contract/contract.js";

/** Where a channel is in AMQP. The names may hold parameters. */
export interface AmqpRoute {
  /** Empty for a queue, which is then the `key`. */
  exchange: string;
  key: string;
  /** What a consumer binds. */
  pattern: string;
  type: string;
  durable: boolean;
}

export function amqpRouteOf({ amqp = {}, address }: Channel): AmqpRoute {
  const { queue, exchangeType = "topic", isDurable: durable = true } = amqp;
  const isQueue = queue !== undefined || exchangeType === "default";
  const exchange = isQueue ? "" : (amqp.exchange ?? "amq.topic");
  const key = queue ?? amqp.routingKey ?? address;
  // A channel that is named after its exchange stands for all of it.
  const pattern = key === exchange && exchangeType === "topic" ? "#" : key;
  return { exchange, key, pattern, type: exchangeType, durable };
}

/** Such as `queue jobs` or `exchange orders`. */
export function targetOf({ exchange, key }: AmqpRoute): string {
  return exchange === "" ? `queue ${key}` : `exchange ${exchange}`;
}

/** Whether a consumer can ask for all of a channel. Only a topic exchange has wildcards, and only for its keys. */
export function isConsumable(route: AmqpRoute): boolean {
  return !targetOf(route).includes("{") && !(route.type === "direct" && route.key.includes("{"));
}
