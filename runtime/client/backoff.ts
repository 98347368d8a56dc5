import { messageOf } from "../base/json.js";
import type { RetryOptions } from "./client-types.js";

const maxTimerMs = 2 ** 31 - 1;

/** Paces a subscription's reconnections. */
export class Backoff {
  #failures = 0;
  #serverDelayMs: number | undefined;

  constructor(private readonly options: RetryOptions = {}) {}

  reset(): void {
    this.#failures = 0;
  }

  /** Takes the delay from the stream's `retry:` field. */
  readonly suggest = (milliseconds: number): void => {
    this.#serverDelayMs = milliseconds;
  };

  /** Resolves when it is time to reconnect or the signal aborts, and throws when the attempts are used up. */
  async wait(error: unknown, signal: AbortSignal): Promise<void> {
    const { initialDelayMs = this.#serverDelayMs ?? 250, maxDelayMs = 30_000, maxAttempts = Infinity } = this.options;
    if (this.#failures >= maxAttempts) {
      const reason = error === undefined ? "the server ended the stream" : messageOf(error);
      throw new Error(`Gave up after ${maxAttempts} attempts to reconnect: ${reason}`, { cause: error });
    }
    const ceiling = Math.min(maxDelayMs, Math.max(initialDelayMs, 1) * 2 ** this.#failures++);
    // The spread keeps clients that were cut together from returning together.
    const spread = Math.random() / 4;
    // The server's delay is the least, unless the caller has set its own. A timer may fire a millisecond early.
    const least =
      this.options.initialDelayMs === undefined && this.#serverDelayMs ? this.#serverDelayMs * (1 + spread) + 1 : 0;
    const delayMs = Math.min(Math.max(ceiling * (0.75 + spread), least), this.options.maxDelayMs ?? maxTimerMs);
    this.options.onRetry?.({ error, delayMs });
    if (signal.aborted) return;
    await new Promise<void>((resolve) => {
      const done = (): void => {
        clearTimeout(timer);
        signal.removeEventListener("abort", done);
        resolve();
      };
      const timer = setTimeout(done, delayMs);
      signal.addEventListener("abort", done);
    });
  }
}
