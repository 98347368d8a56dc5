import { createParser, type EventSourceMessage } from "eventsource-parser";
import { ResponseError } from "./read-response.js";

export const maxEventLength = 16 * 1024 * 1024;

/** `data` is undefined for a block that only sets the id. */
export type Block = Omit<EventSourceMessage, "data"> & { data: string | undefined };

/** The events of one connection. An event that the connection cut short is dropped, as the SSE standard says. */
export async function* readEvents(
  body: ReadableStream<Uint8Array>,
  onRetry: (milliseconds: number) => void,
): AsyncGenerator<Block> {
  const events: Block[] = [];
  // The parser forgets the id of a block that has no data, so each block is given one more, empty, line of it.
  const onEvent = ({ data, ...block }: EventSourceMessage): void => {
    if (data !== "" || block.id !== undefined)
      events.push({ ...block, data: data === "" ? undefined : data.slice(0, -1) });
  };
  const parser = createParser({ onRetry, onEvent });
  // The parser's own limit counts only data, and an event of millions of empty lines costs far more than that.
  let openLength = 0;
  const decoder = new TextDecoder();
  const reader = body.getReader();
  let last = "\n";
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const text = decoder.decode(chunk.value, { stream: true });
      const lines = (last === "\r" ? text.replace(/^\n/, "") : text).replace(/\r\n?/g, "\n");
      // With the line break before it, an empty line shows at the start too.
      const before = /[\r\n]/.test(last) ? "\n" : "";
      const marked = (before + lines).replace(/\n\n+/g, "\ndata:\n\n");
      parser.feed(marked.slice(before.length));
      openLength = marked.includes("\n\n") ? 0 : openLength + text.length;
      last = text.at(-1) ?? last;
      yield* events.splice(0);
      if (openLength > maxEventLength)
        throw new ResponseError(`An event is over ${maxEventLength} characters long`, 200, undefined);
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}
