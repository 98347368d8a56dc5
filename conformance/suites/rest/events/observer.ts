import { setMaxListeners } from "node:events";
import { isNestedOver, maxSafeDepth } from "../../../../runtime/base/json-limits.js";
import { CannotRun } from "../../../results/verdicts.js";
import { interruption } from "../../../runner/session.js";
import type { Listener } from "../../../wire/listener.js";
import type { Caller } from "../caller.js";
import type { Feed } from "./feeds.js";
import { type Heard, recognise } from "./recognise.js";

/** One connection, and what has come on it. */
export interface Reader {
  /** Its name in the trace. */
  label: string;
  /** The values of its address's parameters. */
  parameters: Record<string, string>;
  events: Heard[];
  /** Why it ended, if it has. */
  end?: string;
}

const [maxEvents, maxCharacters] = [20_000, 64 * 2 ** 20];

/** Collects the events of one check's readers, whatever their transport. */
export class Observer {
  readonly #closer = new AbortController();
  readonly #signal: AbortSignal;
  #clock = 0;
  #characters = 0;
  readonly #waiting: (() => void)[] = [];

  constructor(
    private readonly caller: Caller,
    private readonly feed: Feed,
    /** Whether an event belongs in the trace. */
    private readonly isOfInterest: (event: Heard, reader: Reader) => boolean,
  ) {
    this.#signal = AbortSignal.any([caller.session.setup.signal, this.#closer.signal]);
    setMaxListeners(0, this.#signal);
    this.#signal.addEventListener("abort", () => this.wake());
  }

  /** Orders writes and events. No write can be the cause of an event that came before it was sent. */
  tick(): number {
    return ++this.#clock;
  }

  get #isFlooded(): boolean {
    return this.#clock > maxEvents || this.#characters > maxCharacters;
  }

  listenerFor(reader: Reader): Listener {
    const { catalog, session } = this.caller;
    return {
      signal: this.#signal,
      onEvent: (event) => {
        this.#characters += event.text.length;
        if (!this.#isFlooded && !isNestedOver(event.text, maxSafeDepth)) {
          const heard = recognise(event, this.tick(), this.feed, catalog.contract);
          reader.events.push(heard);
          const line = [event.address, event.name, event.id && `id=${event.id}`, event.text].filter(Boolean).join(" ");
          if (this.isOfInterest(heard, reader)) session.trace.add(line, { stream: reader.label });
        }
        this.wake();
      },
      onEnd: (reason) => {
        reader.end ??= reason;
        this.wake();
      },
    };
  }

  /** Waits for at most one time-out, which other people's events and heartbeats do not prolong. */
  async until(isDone: () => boolean): Promise<boolean> {
    const { connection, signal } = this.caller.session.setup;
    const deadline = performance.now() + connection.timeout;
    while (!isDone()) {
      if (signal.aborted) throw interruption();
      if (this.#isFlooded) throw new CannotRun(`over ${maxEvents} events or 64 MiB came during the check`);
      if (performance.now() >= deadline) return false;
      let timer: NodeJS.Timeout | undefined;
      await new Promise<void>((resolve) => {
        this.#waiting.push(resolve);
        timer = setTimeout(resolve, deadline - performance.now());
      });
      clearTimeout(timer);
    }
    return true;
  }

  /** Has each waiter look again. */
  wake(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }

  close(): void {
    this.#closer.abort();
  }
}
