import { LineParser } from "../../common/events/line-parser.js";
import { type ServerEvent, SseParser } from "../../common/events/sse-parser.js";
import { eventStreamType } from "../../runtime/contract/media.js";
import { CannotRun, Deviation, type DeviationDetails } from "../results/verdicts.js";
import { checkNesting, type Connection, describeNetworkError, type Reply, type Request } from "./connection.js";

export type StreamHead = Omit<Reply, "text">;

/** Either listener may throw, which ends the stream and is passed on to whoever waits. */
export interface StreamRequest {
  path: string;
  lastEventId?: string;
  operation?: string;
  /** Whether it is one JSON value a line. Each is then an event named `message`. */
  isLines?: boolean;
  headers?: Request["headers"];
  onHead(head: StreamHead): void;
  onEvent(event: ServerEvent): void;
  onEnd?(reason: Error | string): void;
}

/** A stream that is busy with other events gets this many time-outs to bring the awaited one. */
const patience = 6;
/** By how many milliseconds a heartbeat may be late. */
const heartbeatGrace = 1000;

/** An open response of Server-Sent Events or JSON lines, read in the background. */
export class EventStream {
  readonly #closer = new AbortController();
  /** An error to pass on, or how the stream came to end. */
  #end: Error | string | undefined;
  #wake: (() => void) | undefined;
  #lastActivity = 0;
  #lastChunk = 0;

  constructor(
    private readonly connection: Connection,
    private readonly request: StreamRequest,
  ) {
    this.#read(request).then(
      () => this.close("the server ended the stream"),
      (error: unknown) =>
        this.close(error instanceof Deviation || error instanceof CannotRun ? error : describeNetworkError(error)),
    );
  }

  get hasEnded(): boolean {
    return this.#end !== undefined;
  }

  /** Waits for `isDone`. Comments and empty events do not count as activity, or a heartbeat would hide a silent server. */
  async until(isDone: () => boolean, details: Omit<DeviationDetails, "actual">): Promise<void> {
    const { timeout } = this.connection;
    const started = performance.now();
    while (!isDone()) {
      if (this.#end instanceof Error) throw this.#end;
      if (this.#end !== undefined) throw new Deviation({ ...details, actual: this.#end });
      const deadline = Math.min(Math.max(started, this.#lastActivity) + timeout, started + patience * timeout);
      if (performance.now() >= deadline) {
        const seconds = ((deadline - started) / 1000).toFixed(1);
        throw new Deviation({ ...details, actual: `it had not come after ${seconds} s`, stalled: true });
      }
      await this.activity(deadline - performance.now());
    }
  }

  /** Waits for any bytes. Those in the first half of the interval may be the tail of what came before, and do not count. */
  async untilHeartbeat(interval: number, details: Omit<DeviationDetails, "actual">): Promise<void> {
    const started = performance.now();
    while (this.#lastChunk < started + interval / 2) {
      if (this.#end instanceof Error) throw this.#end;
      if (this.#end !== undefined) throw new Deviation({ ...details, actual: this.#end });
      const silence = performance.now() - Math.max(started, this.#lastChunk);
      if (silence >= interval + heartbeatGrace)
        throw new Deviation({ ...details, actual: `silence for ${(silence / 1000).toFixed(1)} s` });
      await this.activity(interval + heartbeatGrace - silence);
    }
  }

  /** Resolves when something next happens on the stream, or else after the given time. */
  activity(milliseconds: number): Promise<void> {
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, this.#end === undefined ? milliseconds : 0);
      this.#wake = (): void => {
        clearTimeout(timer);
        resolve();
      };
    });
  }

  close(reason: Error | string = "the check closed the stream"): void {
    if (this.#end === undefined) this.request.onEnd?.(reason);
    this.#end ??= reason;
    this.#closer.abort();
    this.#wake?.();
  }

  async #read(request: StreamRequest): Promise<void> {
    const headers: Request["headers"] = { accept: eventStreamType, ...request.headers };
    // Node writes a header as Latin-1, and the standard wants this one in UTF-8.
    if (request.lastEventId) headers["last-event-id"] = Buffer.from(request.lastEventId).toString("latin1");
    const response = await this.connection.open(
      { method: "GET", operation: request.operation, path: request.path, headers },
      this.#closer.signal,
    );
    response.on("error", () => undefined);
    request.onHead({ status: response.statusCode ?? 0, headers: response.headers });
    this.#wake?.();
    const parser = request.isLines ? new LineParser() : new SseParser();
    for await (const chunk of response as AsyncIterable<Buffer>) {
      this.#lastChunk = performance.now();
      for (const event of parser.feed(chunk)) {
        if (this.#end !== undefined) return;
        checkNesting(event.data, "an event");
        request.onEvent(event);
        if (event.data !== "") this.#lastActivity = performance.now();
      }
      this.#wake?.();
    }
  }
}
