import type { Csn, Located } from "./entry.js";

/** One entry's state before and after a write. An add has no `before`, and a delete no `after`. */
export interface Change {
  readonly csn: Csn;
  readonly before: Located | undefined;
  readonly after: Located | undefined;
  /** Whether it is a rename or move that took other entries along. */
  readonly carriesDescendants: boolean;
  /** The name of the operation that made it. A replica of an upstream does not know. */
  cause?: string;
}

/** Open streams read from the log too, so it keeps this many changes even when cookies are to expire sooner. */
const minRetained = 10_000;

export class ChangeLog {
  #changes: Change[] = [];
  /** The position just before the oldest change that is kept. */
  #floor: Csn;

  constructor(
    start: Csn,
    /** How many changes a cookie may lag behind. */
    readonly length: number,
  ) {
    this.#floor = start;
  }

  get floor(): Csn {
    return this.#floor;
  }

  get head(): Csn {
    return this.#changes.at(-1)?.csn ?? this.#floor;
  }

  append(changes: readonly Change[]): void {
    // Trimming comes first so that even a huge write is there whole, and in bulk so that it is cheap on average.
    const retained = Math.max(this.length, minRetained);
    if (this.#changes.length > retained * 1.25) {
      this.#floor = this.#changes[this.#changes.length - retained - 1]?.csn ?? this.#floor;
      this.#changes = this.#changes.slice(-retained);
    }
    for (const change of changes) this.#changes.push(change);
  }

  /** Drops every change, which expires every older cookie. */
  restartAt(position: Csn): void {
    this.#floor = position;
    this.#changes = [];
  }

  /** Whether every change after a position is still here. */
  holds(position: Csn): boolean {
    return position >= this.#floor && position <= this.head;
  }

  /** Only a position that this log has had will do: another replica may have passed through other states. */
  canResumeFrom(position: Csn): boolean {
    const index = this.#indexAfter(position);
    return position === (this.#changes[index - 1]?.csn ?? this.#floor) && this.#changes.length - index <= this.length;
  }

  next(position: Csn): Change | undefined {
    return position >= this.head ? undefined : this.#changes[this.#indexAfter(position)];
  }

  countSince(position: Csn): number {
    return this.#changes.length - this.#indexAfter(position);
  }

  since(position: Csn): Change[] {
    return this.#changes.slice(this.#indexAfter(position));
  }

  #indexAfter(position: Csn): number {
    let [low, high] = [0, this.#changes.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#changes[middle]?.csn ?? Infinity) <= position) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
