import { jsonSequenceType } from "../contract/media.js";
import { BatchWriter } from "./batch-writer.js";
import type { Connection, EventSink } from "./event-sink.js";

/** One JSON value a line, as in NDJSON. These formats have no event names, ids or keep-alives. */
export function jsonLinesSink(connection: Connection, type: string): EventSink {
  // RFC 7464 puts a record separator before each value.
  const prefix = jsonSequenceType.test(type) ? "\x1e" : "";
  const writer = new BatchWriter(connection);
  const { flush, end, cut } = writer;
  return {
    send: (_event, payload) => {
      const pause = writer.write(`${prefix}${payload}\n`);
      // Many readers parse each chunk as one value.
      flush();
      return pause;
    },
    ...{ flush, end, cut },
  };
}
