interface Line {
  text: string;
  stream?: string;
  /** A read, which is worth showing only when it went wrong or came last. */
  routine?: boolean;
}

const keptLines = 2000;
const shownLines = 40;
const lineLength = 400;

/** What a check sent and received, in order. */
export class Trace {
  readonly #lines: Line[] = [];

  /** Gives a function that completes the line with a status. */
  add(text: string, origin: Omit<Line, "text"> = {}): (status: number) => void {
    const line = { text: text.length > lineLength ? `${text.slice(0, lineLength)}...` : text, ...origin };
    if (this.#lines.push(line) > keptLines) this.#lines.shift();
    return (status) => {
      line.text += ` -> ${status}`;
      if (status >= 300 && status !== 404) line.routine = false;
    };
  }

  clear(): void {
    this.#lines.length = 0;
  }

  /** The latest requests, with the events of the given streams or of all. */
  excerpt(streams?: string[]): string[] {
    const lines = this.#lines
      .filter((line) => !line.routine || line === this.#lines.at(-1))
      .filter(({ stream }) => stream === undefined || (streams?.includes(stream) ?? true))
      .map(({ stream, text }) => (stream === undefined ? text : `[${stream}] ${text}`));
    const hidden = lines.length - shownLines;
    return hidden > 0 ? [`(${hidden} earlier lines)`, ...lines.slice(hidden)] : lines;
  }
}
