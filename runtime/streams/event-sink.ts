import type { StreamEvent } from "../contract/operation-types.js";

/** Where a stream's events go. A sink knows one protocol, and nothing of the contract or its dialect. */
export interface EventSink {
  /** `payload` is the event's data, validated and serialised. A promise means that the sender must wait for it. */
  send(event: StreamEvent, payload: string): Promise<void> | undefined;
  /** Sends what it has held back to send together. */
  flush(): void;
  /** Tells the reader that the stream is over. */
  end(): void;
  /** Drops the reader after what has been sent, so that it can tell this from an end. */
  cut(): void;
}

/** How long a cut waits for a reader that is behind. */
export const lingerMs = 1000;

/** An open response body, as an adapter gives it. */
export interface Connection {
  write(text: string): void;
  /** Whether the reader has yet to take what was written. */
  readonly isBehind: boolean;
  readonly isClosed: boolean;
  /** Resolves when the reader has caught up, or has left. */
  drained(): Promise<void>;
  end(): void;
  cut(): void;
}
