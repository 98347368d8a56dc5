import type { Change } from "../directory/change-log.js";
import type { Directory } from "../directory/directory.js";
import { keysOf } from "../directory/dn.js";
import { type Csn, dnOf } from "../directory/entry.js";
import { PathIndex } from "../directory/path-index.js";
import { isRelocation } from "./effects.js";
import { Stragglers } from "./stragglers.js";
import type { SyncQuery } from "./sync-query.js";

interface Sleeper {
  query: SyncQuery;
  wake(position: Csn): void;
}

/** Lets feeds that have read the whole log sleep until a write touches their scope. */
export class SyncEngine {
  readonly stragglers: Stragglers;
  readonly #sleepers = new PathIndex<Sleeper>();

  constructor(readonly directory: Directory) {
    this.stragglers = new Stragglers(directory);
    directory.onCommit((changes, previous) => {
      const touched = new Set(changes.flatMap((change) => this.#touchedBy(change)));
      for (const sleeper of touched) sleeper.wake(previous);
    });
  }

  /**
   * Calls `wake` once, with the position just before the first write that may concern the query. Going on from there,
   * a quiet stream neither reads other people's changes nor falls off the log. Returns a function that cancels.
   */
  sleep(query: SyncQuery, wake: (position: Csn) => void): () => void {
    const path = keysOf(query.base);
    const cancel = (): void => this.#sleepers.delete(path, sleeper);
    const sleeper: Sleeper = {
      query,
      wake: (position) => {
        cancel();
        wake(position);
      },
    };
    this.#sleepers.add(path, sleeper);
    return cancel;
  }

  #touchedBy(change: Change): Sleeper[] {
    const moves = !change.after || isRelocation(change);
    const places = moves ? [change.before, change.after] : [change.after];
    return places.flatMap((located) => {
      if (!located) return [];
      const path = keysOf(dnOf(located));
      const above = [...this.#sleepers.above(path)]
        .filter(([{ query }, distance]) => query.scope === "sub" || (query.scope === "one" && distance === 1))
        .map(([sleeper]) => sleeper);
      return [...above, ...(moves ? this.#sleepers.within(path) : this.#sleepers.at(path))];
    });
  }
}
