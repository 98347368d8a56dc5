import type { Change } from "../directory/change-log.js";
import type { Directory } from "../directory/directory.js";
import { keysOf } from "../directory/dn.js";
import { type Csn, dnOf } from "../directory/entry.js";
import { PathIndex } from "../directory/path-index.js";
import type { Scope } from "../directory/snapshot.js";
import { isRelocation } from "./effects.js";
import { LaggingReaders } from "./lagging-readers.js";
import type { SyncQuery } from "./sync-query.js";

type Watcher = (previous: Csn) => void;

/** Lets feeds that have read the whole log sleep until a write touches their scope. */
export class SyncEngine {
  readonly laggingReaders: LaggingReaders;
  /** By scope, so that a write never has to look at a watcher that it does not concern. */
  readonly #watchers: Record<Scope, PathIndex<Watcher>> = {
    base: new PathIndex(),
    one: new PathIndex(),
    sub: new PathIndex(),
  };
  #count = 0;

  constructor(readonly directory: Directory) {
    this.laggingReaders = new LaggingReaders(directory);
    directory.onCommit((changes, previous) => {
      if (this.#count === 0) return;
      const touched = new Set<Iterable<Watcher>>();
      for (const change of changes) for (const group of this.#groupsTouchedBy(change)) touched.add(group);
      for (const group of touched) for (const watcher of group) watcher(previous);
    });
  }

  /**
   * Calls `watcher` at least once after each write that may concern the query, with the position just before it. Going
   * on from there, a quiet stream neither reads other people's changes nor falls off the log.
   */
  watch({ base, scope }: SyncQuery, watcher: Watcher, signal: AbortSignal): void {
    const path = keysOf(base);
    this.#watchers[scope].add(path, watcher);
    this.#count++;
    signal.addEventListener("abort", () => {
      this.#watchers[scope].delete(path, watcher);
      this.#count--;
    });
  }

  *#groupsTouchedBy(change: Change): Generator<Iterable<Watcher>> {
    const { base, one, sub } = this.#watchers;
    const moves = !change.after || isRelocation(change);
    for (const located of moves ? [change.before, change.after] : [change.after]) {
      if (!located) continue;
      const path = keysOf(dnOf(located));
      yield* sub.downTo(path);
      yield one.at(path.slice(0, -1));
      if (moves) for (const index of [base, one, sub]) yield* index.within(path);
      else yield base.at(path);
    }
  }
}
