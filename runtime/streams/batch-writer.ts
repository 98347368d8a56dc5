import { setImmediate as nextTurn } from "node:timers/promises";
import type { Connection } from "./event-sink.js";

const batchLength = 64 * 1024;

export interface KeepAlive {
  frame: string;
  /** How long a stream may be silent. */
  afterMs: number;
}

/** Writes frames to a connection in batches, and keeps it alive while it is idle. */
export class BatchWriter {
  #batch = "";
  #lengthSincePause = 0;
  #isOver = false;
  readonly #keepAlive: NodeJS.Timeout | undefined;

  constructor(
    private readonly connection: Connection,
    keepAlive?: KeepAlive,
  ) {
    this.#keepAlive =
      keepAlive &&
      setInterval(() => {
        if (!connection.isBehind) connection.write(keepAlive.frame);
      }, keepAlive.afterMs);
  }

  /** Returns a promise when the producer must pause: for a slow reader, or to let other requests run. */
  write(frame: string): Promise<void> | undefined {
    if (this.#isOver) return undefined;
    // The tick comes once the producer has to wait, so frames that are ready together share one write.
    if (this.#batch === "") process.nextTick(this.flush);
    this.#batch += frame;
    this.#lengthSincePause += frame.length;
    return this.#lengthSincePause < batchLength ? undefined : this.#pause();
  }

  readonly flush = (): void => {
    if (this.#batch === "") return;
    this.connection.write(this.#batch);
    this.#batch = "";
    this.#keepAlive?.refresh();
  };

  readonly end = (): void => this.#finish("end");
  readonly cut = (): void => this.#finish("cut");

  #finish(how: "end" | "cut"): void {
    if (this.#isOver) return;
    this.flush();
    this.#isOver = true;
    clearInterval(this.#keepAlive);
    this.connection[how]();
  }

  async #pause(): Promise<void> {
    this.flush();
    this.#lengthSincePause = 0;
    await this.connection.drained();
    await nextTurn();
  }
}
