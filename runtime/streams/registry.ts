import { weightIn } from "../base/accept.js";
import { eventStreamType } from "../contract/media.js";
import type { Connection, EventSink } from "./event-sink.js";
import { type SinkOptions, sseSink } from "./sse-sink.js";

export type SinkFactory = (connection: Connection, options: SinkOptions) => EventSink;

/** The ways to send a stream as a response body, by media type. `Accept` picks one, and SSE is the default. */
export const bodySinks = new Map<string, SinkFactory>([[eventStreamType, sseSink]]);

/** The sink whose media type an `Accept` header names outright, and likes best. */
export function askedSink(accept = ""): [type: string, create: SinkFactory] | undefined {
  const weightOf = ([type]: [string, SinkFactory]): number => weightIn(accept, type) ?? 0;
  return [...bodySinks].filter((sink) => weightOf(sink) > 0).sort((a, b) => weightOf(b) - weightOf(a))[0];
}
