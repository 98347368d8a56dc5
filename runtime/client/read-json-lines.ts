import { type Block, readBlocks } from "./read-events.js";

/** Each line of a body as an event with no name. The last needs no line break. */
export function readJsonLines(body: ReadableStream<Uint8Array>): AsyncGenerator<Block> {
  let partial = "";
  return readBlocks(body, (text = "\n") => {
    const [first = "", ...rest] = text.split("\n");
    const lines = [partial + first, ...rest];
    partial = lines.pop() ?? "";
    // In a JSON text sequence, a record separator comes before each value.
    const blocks = lines.map((line) => ({ data: line.replaceAll("\x1e", "").trim() }));
    return { blocks: blocks.filter(({ data }) => data !== ""), open: partial.length };
  });
}
