import { once } from "node:events";
import type { OutgoingHttpHeaders, ServerResponse } from "node:http";
import { setImmediate as nextTurn } from "node:timers/promises";
import { eventStreamType } from "../contract/media.js";
import type { KeepAlive } from "./sse-sink.js";

const batchLength = 64 * 1024;
/** How long a cut waits for a reader that is behind. */
const lingerMs = 1000;

/** Writes frames to an open response in batches, and keeps it alive while it is idle. */
export class EventWriter {
  #batch = "";
  #lengthSincePause = 0;
  #isCut = false;
  readonly #keepAlive: NodeJS.Timeout | undefined;

  constructor(
    private readonly response: ServerResponse,
    headers: OutgoingHttpHeaders,
    keepAlive: KeepAlive | undefined,
    private readonly signal: AbortSignal,
  ) {
    const streamHeaders = { "content-type": eventStreamType, "cache-control": "no-cache", "x-accel-buffering": "no" };
    response.writeHead(200, { ...streamHeaders, ...headers }).flushHeaders();
    this.#keepAlive =
      keepAlive &&
      setInterval(() => {
        if (!response.writableNeedDrain) response.write(keepAlive.frame);
      }, keepAlive.afterMs);
  }

  /** Returns a promise when the producer must pause: for a slow reader, or to let other requests run. */
  write(frame: string): Promise<void> | undefined {
    // The tick comes once the producer has to wait, so frames that are ready together share one write.
    if (this.#batch === "") process.nextTick(this.flush);
    this.#batch += frame;
    this.#lengthSincePause += frame.length;
    return this.#lengthSincePause < batchLength ? undefined : this.#pause();
  }

  end(): void {
    this.flush();
    clearInterval(this.#keepAlive);
    if (!this.#isCut) this.response.end();
  }

  /** Ends without the last chunk, so that the client can tell this from a stream that is complete. */
  cut(): void {
    this.flush();
    clearInterval(this.#keepAlive);
    this.#isCut = true;
    this.response.socket?.destroySoon();
    setTimeout(() => this.response.destroy(), lingerMs).unref();
  }

  async #pause(): Promise<void> {
    this.flush();
    this.#lengthSincePause = 0;
    if (this.response.writableNeedDrain) await once(this.response, "drain", { signal: this.signal });
    await nextTurn();
  }

  readonly flush = (): void => {
    if (this.#batch === "") return;
    // Left to itself Node sends in a later tick, so no reader of a write could start before all had been served.
    this.response.cork();
    this.response.write(this.#batch);
    this.response.uncork();
    this.#batch = "";
    this.#keepAlive?.refresh();
  };
}
