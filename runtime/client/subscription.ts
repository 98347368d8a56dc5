import { essenceOf, eventStreamType, isJsonLinesType } from "../contract/media.js";
import { Backoff } from "./backoff.js";
import type { RetryOptions } from "./client-types.js";
import { readEvents } from "./read-events.js";
import { readJsonLines } from "./read-json-lines.js";
import { readBody, ResponseError } from "./read-response.js";

export type Received<Event> = Event & {
  /** Set on the first event of a connection that could not resume, and so starts from the beginning. */
  restarted?: true;
};

/** A stream that reconnects by itself with its newest cookie. It connects when it is first iterated. */
export interface Subscription<Event> extends AsyncIterable<Received<Event>> {
  /** The id of the last event handed out. Pass it as `cookie` to continue in another subscription. */
  readonly cookie: string | undefined;
  /** Drops the cookie and the connection, so that the stream starts from the beginning. */
  restart(): void;
  /** Ends the iteration without an error. So does leaving the loop, or aborting the input's `signal`. */
  close(): void;
}

export interface StreamSource {
  name: string;
  connect(cookie: string | undefined, signal: AbortSignal): Promise<Response>;
  /** An event with its data as a value, or undefined for one that the contract does not declare. */
  decode(event: string, data: string, id: string | undefined): { event: string; data: unknown } | undefined;
  /** Present when it is JSON lines, and not Server-Sent Events. */
  lineTypes?: string[];
  cookie?: string;
  signal?: AbortSignal;
  retry?: RetryOptions;
  maxResponseBytes?: number;
  /** False for a stream that answers a POST, which would do its work again, or has no ids to resume from. */
  isRepeatable: boolean;
  /** Whether the stream is complete when the server ends it cleanly. */
  isFinite?: boolean;
}

export class ResumingSubscription<Event> implements Subscription<Event> {
  cookie: string | undefined;
  readonly #backoff: Backoff;
  #connection = new AbortController();
  #closed = false;
  #hasState: boolean;
  #events: AsyncGenerator<Received<Event>> | undefined;

  constructor(private readonly source: StreamSource) {
    this.cookie = source.cookie;
    this.#hasState = source.cookie !== undefined;
    this.#backoff = new Backoff(source.retry);
  }

  [Symbol.asyncIterator](): AsyncIterator<Received<Event>> {
    return (this.#events ??= this.#run());
  }

  restart(): void {
    this.cookie = undefined;
    this.#connection.abort();
  }

  readonly close = (): void => {
    this.#closed = true;
    this.#connection.abort();
  };

  async *#run(): AsyncGenerator<Received<Event>> {
    const { signal: callerSignal } = this.source;
    if (callerSignal?.aborted) return;
    callerSignal?.addEventListener("abort", this.close);
    try {
      while (!this.#closed) {
        const { signal } = (this.#connection = new AbortController());
        let failure: unknown;
        try {
          yield* this.#follow(signal);
          if (this.source.isFinite && !signal.aborted) return;
        } catch (error) {
          const isFinal = error instanceof ResponseError ? !isTemporary(error.status) : false;
          if (!signal.aborted && (isFinal || !this.source.isRepeatable)) throw error;
          failure = error;
        }
        if (!this.source.isRepeatable) return;
        if (!signal.aborted) await this.#backoff.wait(failure, signal);
      }
    } finally {
      callerSignal?.removeEventListener("abort", this.close);
      this.close();
    }
  }

  async *#follow(signal: AbortSignal): AsyncGenerator<Received<Event>> {
    const { name, maxResponseBytes, lineTypes } = this.source;
    const response = await this.source.connect(this.cookie, signal);
    // 204 is how SSE tells a client not to come back.
    if (response.status === 204) return this.close();
    const type = essenceOf(response.headers.get("content-type") ?? "");
    const isExpected = lineTypes
      ? isJsonLinesType(type) || lineTypes.map(essenceOf).includes(type)
      : type === eventStreamType;
    if (!response.ok || !response.body || !isExpected) {
      const got = response.ok ? `${type || "no Content-Type"} instead of a stream` : `the status ${response.status}`;
      throw new ResponseError(
        `${name} got ${got}`,
        response.status,
        await readBody(response, name, { maxResponseBytes }),
      );
    }
    if (response.headers.get("livespec-resume") === "restarted") this.cookie = undefined;
    let restarted = this.#hasState && this.cookie === undefined;

    const blocks = lineTypes ? readJsonLines(response.body) : readEvents(response.body, this.#backoff.suggest);
    for await (const { event = "message", data: text, id } of blocks) {
      if (signal.aborted) return;
      const decoded = text === undefined ? undefined : this.source.decode(event, text, id);
      if (!decoded && restarted) continue;
      if (id !== undefined) this.cookie = id || undefined;
      if (!decoded) continue;
      this.#backoff.reset();
      this.#hasState = true;
      const received: unknown = { ...decoded, ...(id !== undefined && { id }), ...(restarted && { restarted }) };
      yield received as Received<Event>;
      restarted = false;
    }
  }
}

function isTemporary(status: number): boolean {
  return status === 408 || status === 429 || (status >= 500 && status !== 501);
}
