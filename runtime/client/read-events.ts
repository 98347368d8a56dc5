import { createParser, type EventSourceMessage } from "eventsource-parser";
import { ResponseError } from "./read-response.js";

export const maxEventLength = 16 * 1024 * 1024;

/** The events of one connection. An event that the connection cut short is dropped, as the SSE standard says. */
export async function* readEvents(
  body: ReadableStream<Uint8Array>,
  onRetry: (milliseconds: number) => void,
): AsyncGenerator<EventSourceMessage> {
  const events: EventSourceMessage[] = [];
  const parser = createParser({
    maxBufferSize: maxEventLength,
    onRetry,
    onEvent: (event) => events.push(event),
    onError: ({ type }) => {
      if (type !== "max-buffer-size-exceeded") return;
      throw new ResponseError(`An event is over ${maxEventLength} characters long`, 200, undefined);
    },
  });
  const decoder = new TextDecoder();
  const reader = body.getReader();
  let endedInCr = false;
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      // The parser holds back a final CR until more comes, which would delay that event until the next one.
      const text = decoder.decode(chunk.value, { stream: true });
      parser.feed((endedInCr ? text.replace(/^\n/, "") : text).replace(/\r$/, "\r\n"));
      if (text !== "") endedInCr = text.endsWith("\r");
      yield* events.splice(0);
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}
