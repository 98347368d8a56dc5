import type { Received, Subscription } from "./subscription.js";

/** The events of a stream that replays a collection and then follows it. */
export type SyncEvent =
  | { event: "ready"; data: unknown }
  | { event: "entry"; data: { entryUUID: string; syncOp: "present" | "add" | "modify" | "delete"; body: unknown } };

type StateOf<Data> = Data extends { syncOp: infer Op; body: infer Body }
  ? [Op] extends ["delete"]
    ? never
    : Body
  : never;
export type RecordOf<Event> = Event extends { event: "entry"; data: infer Data } ? StateOf<Data> : never;

/** `before` is undefined for a record that is new, and `after` for one that is gone. A rename is one of each. */
export interface MirrorChange<Item> {
  entryUUID: string;
  before: Item | undefined;
  after: Item | undefined;
}

export interface MirrorOptions {
  /** A server may omit `ready` after a resume. A replay that is silent this long starts again. 10,000 by default. */
  readyTimeoutMs?: number;
}

/** A collection kept in memory from its stream. */
export interface Mirror<Item> {
  /** By `entryUUID`. */
  readonly records: ReadonlyMap<string, Item>;
  /** False until the first replay is over, and again during a restarted one. */
  readonly isReady: boolean;
  /** Resolves when the first replay is over. Rejects when the mirror stops before that. */
  readonly ready: Promise<void>;
  /** Resolves after `close()`. Rejects when the stream fails for good, as on a 404. */
  readonly closed: Promise<void>;
  /** Returns a function that removes the listener. */
  onChange(listener: (change: MirrorChange<Item>) => void): () => void;
  /** Resolves once the mirror is ready and the condition holds. */
  until(condition: (records: ReadonlyMap<string, Item>) => boolean): Promise<void>;
  close(): void;
}

export function createMirror<Event extends SyncEvent>(
  subscription: Subscription<Event>,
  options: MirrorOptions = {},
): Mirror<RecordOf<Event>> {
  return new LiveMirror(subscription, options.readyTimeoutMs ?? 10_000);
}

class LiveMirror<Item> implements Mirror<Item> {
  readonly records = new Map<string, Item>();
  readonly ready: Promise<void>;
  readonly closed: Promise<void>;
  isReady = false;
  readonly #listeners = new Set<(change: MirrorChange<Item>) => void>();
  readonly #waiters = new Set<() => void>();
  /** The records held before a restart that the new replay has not mentioned yet. */
  #unconfirmed = new Set<string>();
  #silence: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly subscription: Subscription<SyncEvent>,
    private readonly readyTimeoutMs: number,
  ) {
    // An empty mirror has no state for a cookie to continue from.
    subscription.restart();
    this.closed = this.#follow();
    this.ready = this.until(() => true);
    // Callers may await either promise or neither.
    for (const promise of [this.closed, this.ready]) promise.catch(() => undefined);
  }

  onChange(listener: (change: MirrorChange<Item>) => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  until(condition: (records: ReadonlyMap<string, Item>) => boolean): Promise<void> {
    return new Promise((resolve, reject) => {
      const check = (): void => {
        if (!this.isReady || !condition(this.records)) return;
        this.#waiters.delete(check);
        resolve();
      };
      this.#waiters.add(check);
      check();
      this.closed.then(() => reject(new Error("The mirror was closed")), reject);
    });
  }

  close(): void {
    this.subscription.close();
  }

  async #follow(): Promise<void> {
    try {
      for await (const event of this.subscription) {
        this.#apply(event);
        clearTimeout(this.#silence);
        if (!this.isReady) this.#silence = setTimeout(() => this.subscription.restart(), this.readyTimeoutMs);
        for (const check of this.#waiters) check();
      }
    } finally {
      clearTimeout(this.#silence);
    }
  }

  #apply(event: Received<SyncEvent>): void {
    if (event.restarted) {
      this.isReady = false;
      this.#unconfirmed = new Set(this.records.keys());
    }
    if (event.event === "entry") {
      const { entryUUID, syncOp, body } = event.data;
      this.#set(entryUUID, syncOp === "delete" ? undefined : (body as Item));
    } else {
      for (const entryUUID of this.#unconfirmed) this.#set(entryUUID, undefined);
      this.isReady = true;
    }
  }

  #set(entryUUID: string, after: Item | undefined): void {
    const before = this.records.get(entryUUID);
    this.#unconfirmed.delete(entryUUID);
    if (after === undefined) this.records.delete(entryUUID);
    else this.records.set(entryUUID, after);
    if (before !== after) for (const listener of this.#listeners) listener({ entryUUID, before, after });
  }
}
