import { ResponseError } from "./read-response.js";

export const maxEventLength = 16 * 1024 * 1024;

export interface Block {
  event?: string;
  /** Undefined for a block that only sets the id. */
  data?: string;
  id?: string;
}

/** Takes a body's text piece by piece, and then `undefined`. `open` is the length of what it holds back. */
export type BlockParser = (text: string | undefined) => { blocks: Block[]; open: number };

export async function* readBlocks(body: ReadableStream<Uint8Array>, parse: BlockParser): AsyncGenerator<Block> {
  const decoder = new TextDecoder();
  const reader = body.getReader();
  try {
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      const { blocks, open } = parse(decoder.decode(chunk.value, { stream: true }));
      yield* blocks;
      if (open > maxEventLength)
        throw new ResponseError(`An event is over ${maxEventLength} characters long`, 200, undefined);
    }
    yield* parse(undefined).blocks;
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

/** The events of one connection. An event that the connection cut short is dropped, as the SSE standard says. */
export function readEvents(
  body: ReadableStream<Uint8Array>,
  onRetry: (milliseconds: number) => void,
): AsyncGenerator<Block> {
  let block: Block = {};
  let [partial, length, endedInCr] = ["", 0, false];
  return readBlocks(body, (text = "") => {
    const [first = "", ...rest] = (endedInCr ? text.replace(/^\n/, "") : text).split(/\r\n?|\n/);
    if (text !== "") endedInCr = text.endsWith("\r");
    const lines = [partial + first, ...rest];
    partial = lines.pop() ?? "";
    const blocks: Block[] = [];
    for (const line of lines) {
      const [name = ""] = line.split(":", 1);
      const value = line.slice(name.length + (line[name.length + 1] === " " ? 2 : 1));
      // Comments that keep an idle stream alive are no part of an event.
      if (name !== "" || length > 0) length += line.length + 1;
      if (name === "data") block.data = block.data === undefined ? value : `${block.data}\n${value}`;
      else if (name === "event") block.event = value || undefined;
      else if (name === "id" && !value.includes("\0")) block.id = value;
      else if (name === "retry" && /^\d+$/.test(value)) onRetry(Number(value));
      else if (line === "") {
        if ((block.data ?? block.id) !== undefined) blocks.push(block);
        [block, length] = [{}, 0];
      }
    }
    return { blocks, open: length + partial.length };
  });
}
