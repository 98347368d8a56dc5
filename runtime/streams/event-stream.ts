import { type AbortFlag, abortFlagOf } from "../base/abort-flag.js";
import type { Channel } from "../contract/contract.js";
import type { StreamEvent } from "../contract/operation-types.js";
import type { EventEncoder } from "./event-encoder.js";
import type { EventSink } from "./event-sink.js";

/** Events that need no waiting for. A dialect yields them together, which spares each its own promises. */
export class EventRun {
  constructor(readonly events: Iterable<StreamEvent>) {}
}

export type EventProducer = AsyncIterable<StreamEvent | EventRun>;

/** One reader's stream of a channel, from its request to its end, on any protocol. */
export class EventStream {
  readonly signal: AbortSignal;
  /** Each puts something of its own between the stream and its sink. */
  readonly sinkWrappers: ((sink: EventSink) => EventSink)[] = [];
  readonly #controller = new AbortController();
  readonly #flag: AbortFlag;
  #sink: EventSink | undefined;
  #isCut = false;

  constructor(
    readonly channel: Channel,
    readonly encoder: EventEncoder,
    /** Where to resume. */
    public cookie: string | undefined,
  ) {
    this.signal = this.#controller.signal;
    this.#flag = abortFlagOf(this.signal);
  }

  /** Ends it, whether or not its source heeds the signal. */
  readonly stop = (): void => {
    // A clean end would tell the reader of a finite stream that it has everything.
    const { isFinite, lineTypes } = this.channel.stream ?? {};
    if (this.#isCut || isFinite || lineTypes) this.#sink?.cut();
    else this.#sink?.end();
    this.#sink = undefined;
    this.#controller.abort();
  };

  /** Drops the reader, after what has been sent. */
  readonly cut = (): void => {
    this.#isCut = true;
    this.stop();
  };

  /** Sends a source's events until either side is done. It rejects with what the source threw, or got wrong. */
  async pump(source: EventProducer, target: EventSink): Promise<void> {
    const flag = this.#flag;
    this.#sink = target;
    if (this.signal.aborted) this.stop();
    const sink = this.sinkWrappers.reduce((inner, wrap) => wrap(inner), target);
    try {
      reading: for await (const yielded of source) {
        for (const event of yielded instanceof EventRun ? yielded.events : [yielded]) {
          if (flag.isAborted) break reading;
          const pause = sink.send(event, this.encoder.encode(event));
          if (pause) await pause;
        }
        if (yielded instanceof EventRun) sink.flush();
      }
      if (flag.isAborted) return;
      this.#sink = undefined;
      sink.end();
    } catch (error) {
      if (!flag.isAborted) throw error;
    } finally {
      this.stop();
    }
  }
}
