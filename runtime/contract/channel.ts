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
}

export interface Message {
  /** The SSE `event:` field. */
  event: string;
  /** The payload's name in `schemas`. */
  schemaName: string;
  /** Unchecked, so validate one before using it. */
  examples?: unknown[];
}

/** What the application that the document describes does on a channel. */
export interface ChannelAction {
  name: string;
  direction: "send" | "receive";
  /** Indexes into the channel's messages. */
  messages: number[];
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
