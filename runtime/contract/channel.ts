import type { Security } from "./contract.js";
import type { Schema } from "./schema.js";

export interface Channel {
  /** The name of its handler and client method. */
  name: string;
  address: string;
  /** The schemas of the parameters in its address, where they say more than that it is text. */
  parameters?: Record<string, Schema>;
  protocol: string;
  summary?: string;
  messages: Message[];
  actions: ChannelAction[];
  /** Present when the channel is served as Server-Sent Events or JSON lines. */
  stream?: StreamBinding;
  /** How else the mock serves it. */
  transports?: Transport[];
  /** The name of its WebSocket's handler and client method. `name` is that of one operation, and so of one direction. */
  socketName?: string;
  /** Where it is on the HTTP port, as a WebSocket or as `lines`: its address, also below the path of each of its servers. */
  paths?: string[];
  /** What the query of a WebSocket's URL must be. */
  query?: Schema;
  /** Where in the payload each of these parameters of the address is, as a JSON Pointer. */
  parameterPlaces?: Record<string, string>;
  /** Whether its servers or operations ask for credentials. */
  isSecured?: boolean;
  /** What they ask of a stream's request or a WebSocket's handshake, in the terms of OpenAPI. */
  security?: Security;
  mqtt?: { qos?: 0 | 1 | 2; retain?: boolean };
  /** With neither an exchange nor a queue, the address is a routing key of `amq.topic`. */
  amqp?: { exchange?: string; exchangeType?: string; queue?: string; routingKey?: string; isDurable?: boolean };
  /** In place of the address. */
  kafka?: { topic?: string };
  /** For a callback, `operation` is the name of the one that registers it, and `url` the expression of its URL. */
  webhook?: { method: string; operation?: string; url?: string };
  /** For a webhook: the operation that registers a receiver, and the JSON Pointer to the URL in its body. */
  registration?: { operation: string; url: string };
}

/** `lines` is an HTTP response of one JSON value a line, at a path that no operation has. */
export const transports = ["websocket", "mqtt", "amqp", "kafka", "webhook", "lines"] as const;
export type Transport = (typeof transports)[number];

export interface Message {
  /** The SSE `event:` field. */
  event: string;
  /** The payload's name in `schemas`. */
  schemaName: string;
  /** Unchecked, so validate one before using it. */
  examples?: unknown[];
  /** Its key in the document, where that is not its name. */
  id?: string;
  /** JSON by default. */
  contentType?: string;
  /** An object with a field for each header. */
  headers?: Schema;
  /** Of a Kafka record. */
  key?: Schema;
  correlationId?: MessagePlace;
  /** The changes that it tells of: one binding for most, and several where its payload is a union or has many types. */
  bindings?: ChangeBinding[];
  /** What shows which changes those are. With neither, only the shape of the payload suggests it. */
  boundBy?: "statement" | "name";
}

/** A JSON Pointer into a message's payload or headers. */
export interface MessagePlace {
  in: "payload" | "header";
  pointer: string;
}

export const changeKinds = ["create", "update", "delete", "rename"] as const;
export type ChangeKind = (typeof changeKinds)[number];

/**
 * Where a value comes from. `record.FIELD` and `previous.FIELD` are fields of the record after and before the change,
 * `path.NAME` is a parameter of its collection's path, and `parent.FIELD` is a field of its parent.
 */
export type ValueSource = (typeof plainSources)[number] | `${"record" | "previous" | "path" | "parent"}.${string}`;
export const plainSources = ["id", "previousId", "previous", "url", "time", "messageId", "sequence"] as const;

/** Ties a message to the changes of a collection. */
export interface ChangeBinding {
  /** Its path. */
  collection: string;
  /** Kinds of change, and names of operations. With no `rename`, that is told as a delete and a create. */
  on: string[];
  /** An update counts only if it gives these fields these values. With `null`, any other value than before will do. */
  when?: Record<string, unknown>;
  /** The JSON Pointer to where in the payload the record goes, or as much of it as the schema there has. */
  record?: string;
  /** By JSON Pointer into the payload. */
  fields?: Record<string, ValueSource>;
  /** The value that tells each kind of change, by JSON Pointer into the payload or by the name of a header. */
  kinds?: Record<string, Partial<Record<ChangeKind, unknown>>>;
  /** By the name of a parameter of the channel's address. Where it tells the kind of change, it has a value for each. */
  parameters?: Record<string, ValueSource | Partial<Record<ChangeKind, string>>>;
  headers?: Record<string, ValueSource>;
  key?: ValueSource;
}

/** What the application that the document describes does on a channel. */
export interface ChannelAction {
  name: string;
  direction: "send" | "receive";
  /** Indexes into the channel's messages. */
  messages: number[];
  /** The answer to a message. `channel` is a name, and `address` is where the request says to send it. */
  reply?: { channel: string; messages: number[]; address?: MessagePlace };
}

export interface StreamBinding {
  /** The name of the operation that shares the stream's path and parameters. */
  operation: string;
  /** The name of the GET operation that streams a single record of the same channel. */
  itemOperation?: string;
  /** Query values that ask for the stream. With none, `Accept: text/event-stream` does. */
  selector: Record<string, string>;
  /** Whether it comes to an end, which a client then does not take for a lost connection. */
  isFinite?: boolean;
  /** Whether an event with no id, and a `status` in its data, means that the stream has failed. */
  reportsFailure?: boolean;
  /** Present when it is one JSON value a line, and not Server-Sent Events: the media types that it goes by. */
  lineTypes?: [string, ...string[]];
  /** What in a request asks for the stream, whatever `Accept` says. */
  askedBy?: StreamSwitch;
  /** The events of a whole answer, in order. A name that `messages` lacks is a `message`, named after its kind of data. */
  sequence?: Message[];
  /** The fields that tell a reader that an event is the last. */
  lastEvent?: Record<string, unknown>;
  /** Set on a listing's own stream. It starts with a `create` for each record, unless this parameter says where to resume. */
  watch?: { resumeFrom?: string };
  /** Whether the contract says that it resumes after an event's id. Absent where it does not say. */
  resumes?: boolean;
  /** The query parameter that takes that id, beside the header `Last-Event-ID`. */
  resumeParameter?: string;
  /** Data that follows the last event, and is none itself. */
  endMarker?: string;
}

/** A field of the body or a query parameter, such as `stream`, with its value for the stream and for the plain answer. */
export interface StreamSwitch {
  in: "body" | "query";
  name: string;
  on: true | string;
  off?: false | string;
}

/** The mock sets it on a stream that carries samples, and so tells of no write. */
export const samplesHeader = "Livespec-Samples";
