import { HttpError } from "../../runtime/wire/http-error.js";
import type { Faults, Subject } from "./faults.js";
import type { OpenStream, SetFault } from "./world-types.js";

/** A stream of any protocol, as the edge that serves it describes it. */
export interface StreamSource {
  /** The first is the one to show. */
  names: [string, ...string[]];
  url: string;
  /** Aborted when it is over. */
  signal: AbortSignal;
  /** Drops the connection, after what has been sent. */
  cut: () => void;
}

/** Stands between one stream and its client: it counts events, and lets the faults strike. */
export class Tap implements Subject {
  events = 0;
  readonly names: readonly string[];
  readonly #opened = new Date().toISOString();
  /** How many events had gone by when each `cut` was set. */
  readonly #countsAt = new WeakMap<SetFault, number>();
  #withheld: { fault: SetFault; release: () => void } | undefined;

  constructor(
    readonly streamId: number,
    readonly source: StreamSource,
    readonly faults: Faults,
  ) {
    this.names = source.names;
  }

  get summary(): OpenStream {
    const { names, url } = this.source;
    return { id: this.streamId, name: names[0], url, opened: this.#opened, events: this.events };
  }

  expiresCookie(): boolean {
    return this.faults.strike("expireCookies", this) !== undefined;
  }

  /** `release` is called when the fault is cleared. A fault that was set for once holds it for good. */
  withholdsReady(release: () => void): boolean {
    const fault = this.faults.strike("withholdReady", this);
    if (fault && !fault.once) this.#withheld = { fault, release };
    return fault !== undefined;
  }

  /** Call it where a rename is half told. */
  midRename(): void {
    if (!this.source.signal.aborted && this.faults.strike("cutRename", this)) this.source.cut();
  }

  sent(): void {
    this.events++;
    if (this.faults.all.length > 0) this.cutIfDue();
  }

  cutIfDue(): void {
    const isDue = (fault: SetFault & { afterEvents?: number }): boolean =>
      this.events - (this.#countsAt.get(fault) ?? 0) >= (fault.afterEvents ?? 0);
    if (!this.source.signal.aborted && this.faults.strike("cut", this, isDue)) this.source.cut();
  }

  faultWasSet(fault: SetFault): void {
    this.#countsAt.set(fault, this.events);
    this.cutIfDue();
  }

  faultsWereCleared(): void {
    const withheld = this.#withheld;
    if (!withheld || this.faults.all.includes(withheld.fault)) return;
    this.#withheld = undefined;
    withheld.release();
  }
}

export class TooManyStreams extends HttpError {
  constructor(limit: number) {
    super(503, `The mock may have ${limit} streams open. Close one, or raise --max-streams`, { "retry-after": "1" });
  }
}

/** The streams that are open, on every edge. */
export class OpenStreams {
  readonly taps = new Map<number, Tap>();
  readonly #unlisted = new Set<() => void>();
  #lastId = 0;

  constructor(
    private readonly faults: Faults,
    private readonly limit = 10_000,
  ) {}

  open(source: StreamSource): Tap {
    if (this.taps.size >= this.limit) throw new TooManyStreams(this.limit);
    const tap = new Tap(++this.#lastId, source, this.faults);
    if (source.signal.aborted) return tap;
    this.taps.set(tap.streamId, tap);
    source.signal.addEventListener("abort", () => {
      this.taps.delete(tap.streamId);
      this.faults.clear((fault) => "stream" in fault && fault.stream === tap.streamId);
    });
    return tap;
  }

  /** A console's own stream, which is not counted and which no fault strikes. */
  openUnlisted({ signal, cut }: { signal: AbortSignal; cut: () => void }): void {
    if (signal.aborted) return;
    this.#unlisted.add(cut);
    signal.addEventListener("abort", () => this.#unlisted.delete(cut));
  }

  cutAll(): void {
    for (const { source } of this.taps.values()) source.cut();
    this.cutUnlisted();
  }

  cutUnlisted(): void {
    for (const cut of this.#unlisted) cut();
  }
}
