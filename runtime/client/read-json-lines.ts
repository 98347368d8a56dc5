import { type Block, maxEventLength } from "./read-events.js";
import { ResponseError } from "./read-response.js";

/** Each line of a body as an event with no name. The last needs no line break. */
export async function* readJsonLines(body: ReadableStream<Uint8Array>): AsyncGenerator<Block> {
  // In a JSON text sequence, a record separator comes before each value.
  const blocks = (lines: string[]): Block[] =>
    lines.map((line) => ({ data: line.replaceAll("\x1e", "").trim() })).filter(({ data }) => data !== "");
  const decoder = new TextDecoder();
  const reader = body.getReader();
  let open = "";
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const [first = "", ...rest] = decoder.decode(chunk.value, { stream: true }).split("\n");
      const lines = [open + first, ...rest];
      open = lines.pop() ?? "";
      yield* blocks(lines);
      if (open.length > maxEventLength)
        throw new ResponseError(`An event is over ${maxEventLength} characters long`, 200, undefined);
    }
    yield* blocks([open]);
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}
