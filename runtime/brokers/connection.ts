import { isUtf8 } from "node:buffer";
import { toJson } from "../base/exact-json.js";
import type { JsonObject } from "../base/json.js";
import type { Channel } from "../contract/contract.js";

export type BrokerProtocol = "mqtt" | "amqp" | "kafka";

export const protocolNames = { mqtt: "MQTT", amqp: "AMQP", kafka: "Kafka" } satisfies Record<BrokerProtocol, string>;

/** A larger message from a client is refused unread. */
export const maxMessageBytes = 2 ** 20;
export const connectTimeoutMs = 10_000;

interface Envelope {
  parameters: Record<string, string>;

  correlationId?: unknown;
  /** Where its answer is to go. */
  replyTo?: string;
}

export interface Publication extends Envelope {
  channel: Channel;
  text: string;
  headers: JsonObject;
  contentType?: string;
  messageId?: string;
  key?: unknown;
  /** The topic or queue that a request named for its answer, in place of the channel's. */
  destination?: string;
}

export interface Delivery extends Envelope {
  /** Its topic, routing key or queue. */
  address: string;
  /** Those that it may belong to. */
  channels: Channel[];
  body: Buffer;
  /** Absent in MQTT 3.1.1, which has none. */
  headers?: JsonObject;
  key?: string;
}

export interface ConnectOptions {
  /** The channels to consume. */
  consumed: Channel[];
  /** The message is acknowledged when it resolves. It never rejects. */
  onDelivery: (delivery: Delivery) => Promise<void>;
  /** Those of one group share the messages. Without one, each consumer gets all that come while it is connected. */
  group?: string;
  /** Set by a mock, which must not take its own messages for a client's, and gives way to other consumers. */
  mockId?: string;
  /** Drops the sockets. */
  signal: AbortSignal;
  onLost: (error: unknown) => void;
}

/** One connection to a broker. It does not reconnect. */
export interface Connection {
  /** Resolves when the broker has it. */
  publish(publication: Publication): Promise<void>;
  /** Says goodbye to the broker. */
  close(): Promise<void>;
}

/** Resolves when it is consuming. */
export type Connect = (url: URL, options: ConnectOptions) => Promise<Connection>;

export function textOf(value: unknown): string {
  return typeof value === "string" ? value : toJson(value);
}

export function optionalText(value: unknown): string | undefined {
  return value === undefined || value === null ? undefined : textOf(value);
}

/** It may be any bytes, which must go back unchanged. */
export function correlationIdIn(bytes: Buffer): string | Buffer {
  return isUtf8(bytes) ? bytes.toString() : bytes;
}
