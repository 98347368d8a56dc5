import { Backoff } from "./backoff.js";
import type { RetryOptions } from "./client-types.js";
import { isFinal } from "./read-response.js";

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

/** The first thing that a connection gives. */
export interface Start {
  /** Whether the server has said that it could not use the cookie. */
  isRestarted: boolean;
  /** The cookie of this point, for a reader that is cut before its first event. */
  id?: string;
}

export interface Arrival {
  /** Undefined for an event that the contract does not declare, or that only sets the id. */
  decoded?: { event: string; data: unknown };
  id?: string;
}

/** One protocol's way to a channel's events. */
export interface StreamSource {
  /** What one connection brings. It gives nothing at all when the server says not to come back. */
  connect(cookie: string | undefined, signal: AbortSignal, backoff: Backoff): AsyncIterable<Start | Arrival>;
  /** For a source that may be connected while nobody iterates. */
  close?(): void;
  cookie?: string;
  signal?: AbortSignal;
  retry?: RetryOptions;
  /** False for a stream that answers a POST, which would do its work again, or has no ids to resume from. */
  isRepeatable: boolean;
  /** Whether the stream is complete when the server ends it cleanly. */
  isFinite?: boolean;
}

/** Stands among the events where a connection begins that does not continue an earlier one. */
export const freshStart = Symbol("freshStart");
type Step<Event> = Received<Event> | typeof freshStart;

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
    return (this.#events ??= this.#run(false) as AsyncGenerator<Received<Event>>);
  }

  /** For a reader that can make up for a gap: it is told of each, and any stream reconnects for it. */
  withFreshStarts(): AsyncIterable<Step<Event>> {
    return this.#run(true);
  }

  restart(): void {
    this.cookie = undefined;
    this.#connection.abort();
  }

  readonly close = (): void => {
    this.#closed = true;
    this.#connection.abort();
    this.source.close?.();
  };

  async *#run(fillsGaps: boolean): AsyncGenerator<Step<Event>> {
    const { signal: callerSignal } = this.source;
    const isRepeatable = fillsGaps || this.source.isRepeatable;
    if (callerSignal?.aborted) return;
    callerSignal?.addEventListener("abort", this.close);
    try {
      while (!this.#closed) {
        const { signal } = (this.#connection = new AbortController());
        let failure: unknown;
        try {
          yield* this.#follow(signal, fillsGaps);
          if (this.source.isFinite && !fillsGaps && !signal.aborted) return;
        } catch (error) {
          if (!signal.aborted && (isFinal(error) || !isRepeatable)) throw error;
          failure = error;
        }
        if (!isRepeatable) return;
        if (!signal.aborted) await this.#backoff.wait(failure, signal);
      }
    } finally {
      callerSignal?.removeEventListener("abort", this.close);
      this.close();
    }
  }

  async *#follow(signal: AbortSignal, fillsGaps: boolean): AsyncGenerator<Step<Event>> {
    let [hasStarted, restarted] = [false, false];
    for await (const arrival of this.source.connect(this.cookie, signal, this.#backoff)) {
      if (signal.aborted) return;
      const { id } = arrival;
      if ("isRestarted" in arrival) {
        hasStarted = true;
        if (arrival.isRestarted) this.cookie = undefined;
        const isFresh = this.cookie === undefined;
        restarted = arrival.isRestarted || (this.#hasState && isFresh);
        this.#hasState ||= restarted;
        // Until an event has told of the restart, no cookie may hide it.
        if (isFresh && (fillsGaps || !restarted)) this.cookie = id || undefined;
        if (isFresh && fillsGaps) yield freshStart;
        continue;
      }
      const { decoded } = arrival;
      if (!decoded && restarted) continue;
      if (id !== undefined) this.cookie = id || undefined;
      if (!decoded) continue;
      this.#backoff.reset();
      this.#hasState = true;
      const received: unknown = { ...decoded, ...(id !== undefined && { id }), ...(restarted && { restarted }) };
      yield received as Received<Event>;
      restarted = false;
    }
    if (!hasStarted && !signal.aborted) this.close();
  }
}
