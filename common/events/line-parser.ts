import { eventLimit, type ServerEvent } from "./sse-parser.js";

/** Reads one JSON value a line. Blank lines are heartbeats, and the separator of `application/json-seq` is dropped. */
export class LineParser {
  readonly #decoder = new TextDecoder();
  #partialLine = "";

  feed(chunk: Uint8Array): ServerEvent[] {
    const [first = "", ...rest] = this.#decoder.decode(chunk, { stream: true }).split("\n");
    const lines = [this.#partialLine + first, ...rest];
    this.#partialLine = lines.pop() ?? "";
    if (this.#partialLine.length > eventLimit) throw new Error(`a line went on past ${eventLimit / 2 ** 20} MiB`);
    return lines
      .map((line) => line.replace("\x1e", "").trim())
      .filter((data) => data !== "")
      .map((data) => ({ type: "message", data, id: undefined, lastEventId: "" }));
  }
}
