import { BatchWriter, type KeepAlive } from "./batch-writer.js";
import type { Connection, EventSink } from "./event-sink.js";

/** How a stream looks on the wire, within what the SSE standard allows. */
export interface SseFraming {
  /** `nameLine` is empty for the default event. */
  frame: (nameLine: string, id: string | undefined, data: string) => string;
  keepAlive: KeepAlive | undefined;
}

export interface SinkOptions {
  framing?: SseFraming;
  /** Replaces the framing's own interval. */
  keepAliveMs?: number;
}

const usualFraming: SseFraming = {
  frame: (nameLine, id, data) => `${nameLine}${id === undefined ? "" : `id: ${id}\n`}data: ${data}\n\n`,
  keepAlive: { frame: ": keep-alive\n\n", afterMs: 15_000 },
};

/** Server-Sent Events. */
export function sseSink(connection: Connection, { framing = usualFraming, keepAliveMs }: SinkOptions): EventSink {
  const { frame, keepAlive } = framing;
  const writer = new BatchWriter(connection, keepAlive && { ...keepAlive, afterMs: keepAliveMs ?? keepAlive.afterMs });
  const { flush, end, cut } = writer;
  return {
    send: ({ event, id }, payload) =>
      writer.write(frame(event === "message" ? "" : `event: ${event}\n`, id, asDataLines(payload))),
    ...{ flush, end, cut },
  };
}

function asDataLines(text: string): string {
  return text.includes("\n") || text.includes("\r") ? text.replace(/\r\n?|\n/g, "\ndata: ") : text;
}
