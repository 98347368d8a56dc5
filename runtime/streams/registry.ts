import { weightIn } from "../base/accept.js";
import type { Channel } from "../contract/contract.js";
import { eventStreamType } from "../contract/media.js";
import { acceptedTypes } from "../wire/negotiate.js";
import type { Connection, EventSink } from "./event-sink.js";
import { jsonLinesSink } from "./json-lines-sink.js";
import { type SinkOptions, sseSink } from "./sse-sink.js";

export type SinkFactory = (connection: Connection, options: SinkOptions) => EventSink;
type TypedSink = [type: string, create: SinkFactory];

/** The ways to send named events as a response body, by media type. `Accept` picks one, and SSE is the default. */
export const bodySinks = new Map<string, SinkFactory>([[eventStreamType, sseSink]]);

/** The sink whose media type an `Accept` header names outright, and likes best. */
export function askedSink(accept = ""): TypedSink | undefined {
  const weightOf = ([type]: TypedSink): number => weightIn(accept, type) ?? 0;
  return [...bodySinks].filter((sink) => weightOf(sink) > 0).sort((a, b) => weightOf(b) - weightOf(a))[0];
}

/** How a channel's stream is sent. `Accept` chooses where there is a choice, and is never a reason to refuse. */
export function sinkFor({ stream }: Channel, accept: string | undefined): TypedSink {
  if (!stream?.lineTypes) return askedSink(accept) ?? [eventStreamType, sseSink];
  const declared = Object.fromEntries(stream.lineTypes.map((each) => [each, true]));
  const type = acceptedTypes(declared, accept)[0] ?? stream.lineTypes[0];
  return [type, (connection) => jsonLinesSink(connection, type)];
}
