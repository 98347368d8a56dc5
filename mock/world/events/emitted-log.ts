import type { Csn } from "../../state/directory/entry.js";
import type { Outgoing } from "./outgoing.js";

export interface Emitted {
  /** Counts from 1. */
  number: number;
  /** It comes after the change with this CSN. */
  after: Csn;
  outgoing: Outgoing;
}

const [maxMessages, maxBytes] = [10_000, 64 * 2 ** 20];

/** The messages that no change caused, kept so that a reader can resume. */
export class EmittedLog {
  readonly #entries: Emitted[] = [];
  readonly #listeners = new Set<() => void>();
  #bytes = 0;
  /** The number of the latest. */
  head = 0;

  add(outgoing: Outgoing, after: Csn): void {
    this.#entries.push({ number: ++this.head, after, outgoing });
    this.#bytes += outgoing.text.length;
    while (this.#entries.length > maxMessages || (this.#bytes > maxBytes && this.#entries.length > 1))
      this.#bytes -= this.#entries.shift()?.outgoing.text.length ?? 0;
    for (const listener of this.#listeners) listener();
  }

  /** Whether all that follow a number are still here. */
  holds(number: number): boolean {
    return number <= this.head && number >= this.head - this.#entries.length;
  }

  next(number: number): Emitted | undefined {
    return this.#entries[Math.max(number - (this.head - this.#entries.length), 0)];
  }

  watch(listener: () => void, signal: AbortSignal): void {
    this.#listeners.add(listener);
    signal.addEventListener("abort", () => this.#listeners.delete(listener));
  }
}
