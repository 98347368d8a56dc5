import { type Channel as Session, connect as connectClient, type ConsumeMessage } from "amqplib";
import { mapValues } from "../base/json.js";
import type { Channel } from "../contract/contract.js";
import { amqpRouteOf, type AmqpRoute, targetOf } from "./amqp-route.js";
import { type Connect, connectTimeoutMs, optionalText, textOf } from "./connection.js";
import { amqpKeys, channelsAt } from "./topics.js";

const [notFound, prefetch, maxRemembered] = [404, 100, 10_000];

export const connect: Connect = async (url, { consumed, onDelivery, group, mockId, signal, onLost }) => {
  const socketOptions = { signal, noDelay: true, timeout: connectTimeoutMs };
  const connection = await connectClient(url.href, socketOptions);
  connection.on("error", onLost).on("close", (error) => onLost(error ?? new Error("the connection was closed")));
  const session = await connection.createConfirmChannel();
  session.on("error", onLost);

  const declared = new Set<string>();
  /** What exists is left as it is, since declaring it with other settings is an error. */
  async function declare(route: AmqpRoute): Promise<void> {
    const { exchange, key, type, durable } = route;
    const name = targetOf(route);
    if (declared.has(name)) return;
    // The broker closes the session that asks for something missing.
    const probe: Session = (await connection.createChannel()).on("error", () => undefined);
    try {
      await (exchange === "" ? probe.checkQueue(key) : probe.checkExchange(exchange));
      await probe.close();
    } catch (error) {
      if ((error as { code?: number }).code !== notFound) throw error;
      await (exchange === ""
        ? session.assertQueue(key, { durable })
        : session.assertExchange(exchange, type, { durable }));
    }
    if (declared.size >= maxRemembered) declared.clear();
    declared.add(name);
  }

  let handled = Promise.resolve();
  async function handle(channels: Channel[], queue: string, message: ConsumeMessage): Promise<void> {
    const { content: body, fields, properties } = message;
    const isQueue = channels.some((channel) => amqpRouteOf(channel).exchange === "");
    const address = isQueue ? queue : fields.routingKey;
    const found = channelsAt(channels, (channel) => amqpKeys.match(amqpRouteOf(channel).pattern, address));
    if (mockId === undefined || properties.appId !== mockId)
      await onDelivery({
        // A fanout or headers exchange pays no heed to the key.
        ...(found.channels.length > 0 ? found : { channels, parameters: {} }),
        ...{ address, body, headers: { ...properties.headers } },
        correlationId: optionalText(properties.correlationId),
        replyTo: optionalText(properties.replyTo),
      });
    session.ack(message);
  }

  /** One queue for each exchange keeps its messages in order, and gives each once however many channels it fits. */
  async function queueFor(route: AmqpRoute, channels: Channel[]): Promise<string> {
    await declare(route);
    if (route.exchange === "") return route.key;
    const { queue } = await (group === undefined
      ? session.assertQueue("", { exclusive: true, durable: false })
      : session.assertQueue(`${group}.${route.exchange}`, { durable: true }));
    for (const channel of channels)
      await session.bindQueue(queue, route.exchange, amqpKeys.filter(amqpRouteOf(channel).pattern));
    return queue;
  }

  await session.prefetch(prefetch);
  const sources = new Map<string, { route: AmqpRoute; channels: Channel[] }>();
  for (const channel of consumed) {
    const route = amqpRouteOf(channel);
    const name = targetOf(route);
    sources.set(name, { route, channels: [...(sources.get(name)?.channels ?? []), channel] });
  }
  for (const { route, channels } of sources.values()) {
    const queue = await queueFor(route, channels);
    await session.consume(
      queue,
      (message) => {
        if (message) handled = handled.then(() => handle(channels, queue, message)).catch(onLost);
        else onLost(new Error(`the queue ${queue} was deleted`));
      },
      // RabbitMQ then gives a mock only what no other consumer of the queue can take.
      mockId === undefined ? {} : { priority: -1 },
    );
  }

  return {
    async publish(publication) {
      const { channel, parameters, destination, text, headers, contentType, messageId, replyTo } = publication;
      const own = amqpRouteOf(channel);
      const [exchange, key] =
        destination === undefined
          ? [amqpKeys.fill(own.exchange, parameters), amqpKeys.fill(own.key, parameters)]
          : ["", destination];
      if (destination === undefined) await declare({ ...own, exchange, key });
      const properties = {
        ...{ messageId, replyTo, appId: mockId, persistent: own.durable },
        contentType: contentType ?? "application/json",
        correlationId: optionalText(publication.correlationId),
        // The client reads an object with a "!" as a type and a value.
        headers: mapValues(headers, (value) => (/^(number|boolean)$/.test(typeof value) ? value : textOf(value))),
      };
      await new Promise<void>((resolve, reject) =>
        session.publish(exchange, key, Buffer.from(text), properties, (error: Error | null) =>
          error ? reject(error) : resolve(),
        ),
      );
    },
    async close() {
      // Closing the session first lets the acknowledgements out.
      await session.close();
      await connection.close();
    },
  };
};
