export interface ServerEvent {
  type: string;
  data: string;
  /** The `id:` that came with this event, if any. */
  id: string | undefined;
  /** What a browser would send as `Last-Event-ID` after this event. */
  lastEventId: string;
}

export const eventLimit = 16 * 2 ** 20;

/**
 * Reads Server-Sent Events as the HTML standard does. The eventsource-parser package will not do for a judge:
 * it holds back an event that ends in CR until more arrives, and forgets an `id:` in a block without data.
 */
export class SseParser {
  readonly #decoder = new TextDecoder();
  #partialLine = "";
  #endedInCr = false;
  #type = "";
  #data: string[] = [];
  /** Of every line since the first of `data`. Whatever is kept of a line may keep the text around it alive. */
  #length = 0;
  #id: string | undefined;
  #lastEventId = "";

  feed(chunk: Uint8Array): ServerEvent[] {
    const text = this.#decoder.decode(chunk, { stream: true });
    if (text === "") return [];
    const [first = "", ...rest] = text.slice(this.#endedInCr && text.startsWith("\n") ? 1 : 0).split(/\r\n|\r|\n/);
    this.#endedInCr = text.endsWith("\r");
    const lines = [this.#partialLine + first, ...rest];
    this.#partialLine = lines.pop() ?? "";
    const events = lines.flatMap((line) => (line === "" ? this.#dispatch() : this.#readField(line)));
    if (this.#partialLine.length + this.#length > eventLimit) {
      throw new Error(`an event went on past ${eventLimit / 2 ** 20} MiB`);
    }
    return events;
  }

  #readField(line: string): never[] {
    const colon = line.indexOf(":");
    const name = colon < 0 ? line : line.slice(0, colon);
    const value = line.slice(name.length + 1).replace(/^ /, "");
    if (name === "event") this.#type = value;
    if (name === "data") this.#data.push(value);
    if (this.#data.length > 0) this.#length += line.length + 1;
    if (name === "id" && !value.includes("\0")) this.#id = this.#lastEventId = value;
    return [];
  }

  #dispatch(): ServerEvent[] {
    const [type, data, id] = [this.#type || "message", this.#data, this.#id];
    [this.#type, this.#data, this.#length] = ["", [], 0];
    if (data.length === 0) return [];
    this.#id = undefined;
    return [{ type, data: data.join("\n"), id, lastEventId: this.#lastEventId }];
  }
}
