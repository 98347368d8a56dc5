import { createParser, type EventSourceMessage } from "eventsource-parser";
import { ResponseError } from "./read-response.js";

export const maxEventLength = 16 * 1024 * 1024;
const emptyLine = /\n[\r\n]|\r\r/;

/** The events of one connection. An event that the connection cut short is dropped, as the SSE standard says. */
export async function* readEvents(
  body: ReadableStream<Uint8Array>,
  onRetry: (milliseconds: number) => void,
): AsyncGenerator<EventSourceMessage> {
  const events: EventSourceMessage[] = [];
  const parser = createParser({ onRetry, onEvent: (event) => events.push(event) });
  // The parser's own limit counts only data, and an event of millions of empty lines costs far more than that.
  let openLength = 0;
  const decoder = new TextDecoder();
  const reader = body.getReader();
  let last = "";
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      // The parser holds back a final CR until more comes, which would delay that event until the next one.
      const text = decoder.decode(chunk.value, { stream: true });
      parser.feed((last === "\r" ? text.replace(/^\n/, "") : text).replace(/\r$/, "\r\n"));
      const endsEvent = emptyLine.test(text) || emptyLine.test(last + text.charAt(0));
      openLength = endsEvent ? 0 : openLength + text.length;
      last = text.at(-1) ?? last;
      yield* events.splice(0);
      if (openLength > maxEventLength)
        throw new ResponseError(`An event is over ${maxEventLength} characters long`, 200, undefined);
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}
