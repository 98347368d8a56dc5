const length = 1000;

/** The latest 1,000 of something. */
export class Recent<T> {
  #items: T[] = [];

  add(item: T): void {
    // Trimming in bulk keeps an add cheap.
    if (this.#items.push(item) >= 2 * length) this.#items = this.all();
  }

  /** Oldest first. */
  all(): T[] {
    return this.#items.slice(-length);
  }

  clear(): void {
    this.#items = [];
  }
}
