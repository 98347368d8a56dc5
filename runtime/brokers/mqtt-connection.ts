import { connect as connectClient, type IPublishPacket } from "mqtt";
import { mapValues } from "../base/json.js";
import { credentialsOf, hostOf, usesTls } from "./broker-url.js";
import { type Connect, connectTimeoutMs, correlationIdIn, optionalText, textOf } from "./connection.js";
import { channelsAt, mqttTopics } from "./topics.js";

const unsupportedVersion = [0x01, 0x84];

export const connect: Connect = async (url, options) => {
  const { consumed, onDelivery, group, mockId, signal, onLost } = options;
  const open = (protocolVersion: 4 | 5): Promise<ReturnType<typeof connectClient>> =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const client = connectClient({
        ...{ protocol: usesTls(url) ? "mqtts" : "mqtt", host: hostOf(url), ...credentialsOf(url) },
        port: Number(url.port || (usesTls(url) ? 8883 : 1883)),
        ...{ protocolVersion, reconnectPeriod: 0, connectTimeout: connectTimeoutMs, keepalive: 15 },
      });
      signal.addEventListener("abort", () => client.stream.destroy());
      client.on("error", reject).on("close", () => reject(new Error("the connection was closed")));
      client.once("connect", () => resolve(client));
    });
  const client = await open(5).catch((error: unknown) => {
    // The mock's own broker speaks 3.1.1. A mock cannot, since only 5 keeps its own messages from coming back.
    if (mockId === undefined && unsupportedVersion.includes((error as { code?: number }).code ?? 0)) return open(4);
    throw error;
  });
  const hasProperties = client.options.protocolVersion === 5;
  client.on("error", onLost).on("close", () => onLost(new Error("the connection was closed")));

  // The client reads no acknowledgement while it handles a message, so a handler that publishes must not hold it up.
  let handled = Promise.resolve();
  client.on("message", (address: string, body: Buffer, { properties = {}, retain }: IPublishPacket) => {
    const found = channelsAt(consumed, (channel) => mqttTopics.match(channel.address, address));
    if (found.channels.length === 0 || (retain && mockId !== undefined)) return;
    const { userProperties, correlationData, responseTopic: replyTo } = properties;
    const headers = hasProperties ? { ...userProperties } : undefined;
    const correlationId = correlationData && correlationIdIn(correlationData);
    handled = handled.then(() => onDelivery({ ...found, address, body, headers, correlationId, replyTo }));
  });
  const filters = [...new Set(consumed.map(({ address }) => mqttTopics.filter(address)))];
  const prefix = group === undefined || !hasProperties ? "" : `$share/${group}/`;
  if (filters.length > 0)
    await client.subscribeAsync(
      filters.map((filter) => prefix + filter),
      { qos: 2, nl: mockId !== undefined },
    );

  return {
    async publish({ channel, parameters, destination, text, headers, contentType, correlationId, replyTo }) {
      // Where the contract leaves it open, 1 lets the sender know that the broker has the message.
      const { qos = 1, retain = false } = channel.mqtt ?? {};
      const id = Buffer.isBuffer(correlationId) ? correlationId : optionalText(correlationId);
      const properties = {
        contentType: contentType ?? "application/json",
        ...(Object.keys(headers).length > 0 && { userProperties: mapValues(headers, textOf) }),
        ...(id !== undefined && { correlationData: Buffer.from(id) }),
        ...(replyTo !== undefined && { responseTopic: replyTo }),
      };
      await client.publishAsync(destination ?? mqttTopics.fill(channel.address, parameters), text, {
        ...{ qos, retain: retain && destination === undefined },
        ...(hasProperties && { properties }),
      });
    },
    close: () => client.endAsync(),
  };
};
