/** `before` is undefined for a record that is new, and `after` for one that is gone. A rename is one of each. */
export interface MirrorChange<Item> {
  /** Its key in `records`. */
  entryUUID: string;
  before: Item | undefined;
  after: Item | undefined;
}

/** A collection kept in memory from its stream. */
export interface Mirror<Item> {
  /** By id, or in SubMan by `entryUUID`. */
  readonly records: ReadonlyMap<string, Item>;
  /** False until the starting state is there, and again while a restart brings it anew. */
  readonly isReady: boolean;
  /** Resolves when the starting state is there. Rejects when the mirror stops before that. */
  readonly ready: Promise<void>;
  /** Resolves after `close()`. Rejects when the stream fails for good, as on a 404. */
  readonly closed: Promise<void>;
  /** Returns a function that removes the listener. */
  onChange(listener: (change: MirrorChange<Item>) => void): () => void;
  /** Resolves once the mirror is ready and the condition holds. */
  until(condition: (records: ReadonlyMap<string, Item>) => boolean): Promise<void>;
  close(): void;
}

/** A mirror as the code that fills it sees it. */
export interface MirrorState {
  readonly records: ReadonlyMap<string, unknown>;
  readonly isReady: boolean;
  /** Aborted when the mirror is closed. */
  readonly signal: AbortSignal;
  set(key: string, record: unknown): void;
  /** The records that are not set again before `endReplay` are gone. */
  beginReplay(): void;
  endReplay(): void;
  /** Tells those who wait that an event has been applied in full. */
  settle(): void;
}

export class LiveMirror<Item> implements Mirror<Item>, MirrorState {
  readonly records = new Map<string, Item>();
  readonly ready: Promise<void>;
  readonly closed: Promise<void>;
  readonly signal: AbortSignal;
  isReady = false;
  readonly #closing = new AbortController();
  readonly #listeners = new Set<(change: MirrorChange<Item>) => void>();
  readonly #waiters = new Set<() => void>();
  /** The records held before a restart that the new replay has not mentioned yet. */
  #unconfirmed = new Set<string>();

  constructor(
    private readonly subscription: { restart(): void; close(): void },
    follow: (state: MirrorState) => Promise<void>,
  ) {
    this.signal = this.#closing.signal;
    // An empty mirror has no state for a cookie to continue from.
    subscription.restart();
    this.closed = follow(this);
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
    this.#closing.abort();
    this.subscription.close();
  }

  beginReplay(): void {
    this.isReady = false;
    this.#unconfirmed = new Set(this.records.keys());
  }

  endReplay(): void {
    for (const key of this.#unconfirmed) this.set(key, undefined);
    this.isReady = true;
  }

  settle(): void {
    for (const check of this.#waiters) check();
  }

  set(entryUUID: string, after: Item | undefined): void {
    const before = this.records.get(entryUUID);
    this.#unconfirmed.delete(entryUUID);
    if (after === undefined) this.records.delete(entryUUID);
    else this.records.set(entryUUID, after);
    if (before !== after) for (const listener of this.#listeners) listener({ entryUUID, before, after });
  }
}
