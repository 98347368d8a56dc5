import type { Directory } from "../directory/directory.js";
import type { Csn } from "../directory/entry.js";

interface Reader {
  /** Undefined while it is asleep, and so cannot fall behind. */
  position(): Csn | undefined;
  onLost(): void;
}

/** Finds the feeds that the log has moved on without. One whose consumer has stopped reading would never notice. */
export class LaggingReaders {
  readonly #readers = new Set<Reader>();

  constructor(directory: Directory) {
    const { log } = directory;
    let { floor } = log;
    directory.onCommit(() => {
      // The log is trimmed in bulk, so this is rare.
      if (floor === log.floor) return;
      floor = log.floor;
      for (const reader of this.#readers) {
        if ((reader.position() ?? floor) >= floor) continue;
        this.#readers.delete(reader);
        reader.onLost();
      }
    });
  }

  watch(reader: Reader, signal: AbortSignal): void {
    if (signal.aborted) return;
    this.#readers.add(reader);
    signal.addEventListener("abort", () => this.#readers.delete(reader), { once: true });
  }
}
