import { randomUUID } from "node:crypto";
import { connect as connectTcp, isIP } from "node:net";
import { connect as connectTls } from "node:tls";
import kafkajs, { type Consumer, type ISocketFactory, type Kafka } from "kafkajs";
import { mapValues } from "../base/json.js";
import { matchAddress } from "../contract/messages.js";
import { fillTemplate } from "../contract/path-template.js";
import { credentialsOf, usesTls } from "./broker-url.js";
import {
  type Connect,
  type ConnectOptions,
  correlationIdIn,
  connectTimeoutMs,
  optionalText,
  textOf,
} from "./connection.js";
import { channelsAt, kafkaTemplateOf, kafkaTopicOf } from "./topics.js";

/** A record has no place of its own for the first two, so these are the headers that Spring uses. */
const [correlationHeader, replyHeader, senderHeader] = ["kafka_correlationId", "kafka_replyTopic", "livespec-sender"];

export const connect: Connect = async (url, options) => {
  const { consumed, mockId, signal } = options;
  const credentials = credentialsOf(url);
  const socketFactory: ISocketFactory = ({ host, port, onConnect }) => {
    signal.throwIfAborted();
    const address = { host, port, signal, noDelay: true, servername: isIP(host) ? undefined : host };
    return usesTls(url) ? connectTls(address, onConnect) : connectTcp(address, onConnect);
  };
  const kafka = new kafkajs.Kafka({
    ...{ clientId: "livespec", brokers: [`${url.hostname}:${url.port || 9092}`], socketFactory },
    ...{ connectionTimeout: connectTimeoutMs, logLevel: kafkajs.logLevel.NOTHING },
    // Enough for a new topic to get its leader. A lost broker is for the link to wait for.
    retry: { retries: 3, initialRetryTime: 100, maxRetryTime: 400 },
    sasl: credentials && { mechanism: "plain", ...credentials },
  });
  const producer = kafka.producer({ createPartitioner: kafkajs.Partitioners.DefaultPartitioner });
  await producer.connect();
  const consumer = consumed.length > 0 ? await consume(kafka, options) : undefined;

  return {
    async publish({ channel, parameters, destination, text, headers, key, correlationId, replyTo }) {
      const topic = destination ?? kafkaTopicOf(channel, parameters);
      const comesBack = consumed.some((each) => matchAddress(kafkaTemplateOf(each), topic));
      const id = Buffer.isBuffer(correlationId) ? correlationId : optionalText(correlationId);
      const isDeclared = Object.values(headers).includes(correlationId);
      const message = {
        ...{ key: optionalText(key), value: text },
        // Only one partition keeps an order.
        partition: mockId !== undefined && key === undefined ? 0 : undefined,
        headers: {
          ...mapValues(headers, textOf),
          ...(id !== undefined && (!isDeclared || destination !== undefined) && { [correlationHeader]: id }),
          ...(replyTo !== undefined && { [replyHeader]: replyTo }),
          ...(mockId !== undefined && comesBack && { [senderHeader]: mockId }),
        },
      };
      await producer.send({ topic, messages: [message] });
    },
    async close() {
      await Promise.all([producer.disconnect(), consumer?.disconnect()]);
    },
  };
};

async function consume(kafka: Kafka, options: ConnectOptions): Promise<Consumer> {
  const { consumed, onDelivery, group, mockId, signal, onLost } = options;
  const consumer = kafka.consumer({
    // A group of its own takes nothing from any other.
    groupId: group ?? `livespec-${randomUUID()}`,
    maxWaitTimeInMs: 200,
    retry: { retries: 3, restartOnFailure: () => Promise.resolve(false) },
  });
  consumer.on(consumer.events.CRASH, ({ payload }) => onLost(payload.error));
  signal.addEventListener("abort", () => void consumer.stop().catch(() => undefined));
  // Only the first fetch settles where "from now" is.
  const fetching = new Promise<void>((resolve) => {
    consumer.on(consumer.events.FETCH, () => resolve());
    consumer.on(consumer.events.GROUP_JOIN, ({ payload }) => {
      if (Object.values(payload.memberAssignment).flat().length === 0) resolve();
    });
  });
  await consumer.connect();
  await consumer.subscribe({ topics: [...new Set(consumed.map(kafkaTemplateOf))].map(subscriptionTo) });
  await consumer.run({
    eachMessage: async ({ topic: address, message: { value, key, headers: all = {} } }) => {
      const { [correlationHeader]: id, [replyHeader]: replyTo, [senderHeader]: sender, ...headers } = all;
      // A record with no value only marks its key as deleted.
      if (value === null || (mockId !== undefined && sender?.toString() === mockId)) return;
      await onDelivery({
        ...channelsAt(consumed, (channel) => matchAddress(kafkaTemplateOf(channel), address)),
        ...{ address, body: value, key: key?.toString(), replyTo: replyTo?.toString() },
        headers: mapValues(headers, String),
        correlationId: Buffer.isBuffer(id) ? correlationIdIn(id) : undefined,
      });
    },
  });
  await fetching;
  return consumer;
}

function subscriptionTo(template: string): string | RegExp {
  return template.includes("{")
    ? new RegExp(`^${fillTemplate(template.replaceAll(".", "\\."), () => ".+")}$`)
    : template;
}
