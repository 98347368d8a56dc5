import { setImmediate as nextTurn } from "node:timers/promises";
import { type AbortFlag, abortFlagOf } from "../../../runtime/base/abort-flag.js";
import type { Change } from "../directory/change-log.js";
import type { Csn, Located } from "../directory/entry.js";
import type { Selection } from "../directory/snapshot.js";
import { effectsOf, isRelocation, takesAway } from "./effects.js";
import { filterWithBreaks } from "./filter-with-breaks.js";
import type { SyncEngine } from "./sync-engine.js";
import type { SyncQuery } from "./sync-query.js";

/** A point between two events of a feed. */
export interface Position {
  /** The state of the directory that the consumer has, or in a replay is being sent. */
  csn: Csn;
  inReplay: boolean;
  /** How many entries of the replay are done, or else how many events of the next change. */
  count: number;
  /** That next change, when part of it is done. */
  within?: Csn;
}

export type FeedEvent =
  | { op: "present" | "add" | "modify" | "delete"; subject: Located; position: Position; change?: Change }
  | { op: "ready"; position: Position };

/** Whether an event tells of the old name in a rename or move. */
export function isFirstHalf(event: FeedEvent): boolean {
  return event.op === "delete" && event.change !== undefined && isRelocation(event.change);
}

/** Why a feed has no event: it is up to date or taking a break, its anchor is gone, or the log has moved on without it. */
export type FeedPause = "idle" | "ended" | "lost";

/**
 * One consumer's events: a replay of the directory at one position, then each later change, with `ready` once it has
 * caught up with the moment that it was opened. The sequence depends only on the log, so a feed that is opened at any
 * event's position continues exactly as the first would have.
 */
export class Feed {
  #csn: Csn;
  /** Set while it sleeps. */
  #wake: (() => void) | undefined;
  /** Set once it watches the engine. */
  #watching: AbortFlag | undefined;
  #isReplaying = true;
  readonly #events: Generator<FeedEvent | "idle", FeedPause>;

  /** A feed with no replay. */
  static fromNow(engine: SyncEngine, query: SyncQuery): Feed {
    return new Feed(engine, query, { csn: engine.directory.log.head, inReplay: false, count: 0 });
  }

  /** A position must be one that the log can resume from. */
  constructor(
    private readonly engine: SyncEngine,
    private readonly query: SyncQuery,
    from?: Position,
  ) {
    const { directory } = engine;
    const start = from ?? { csn: directory.log.head, inReplay: true, count: 0 };
    this.#csn = start.csn;
    const replay = start.inReplay ? directory.at(start.csn).select(query.base, query.scope) : [];
    const isAnchored = !query.anchor || directory.find(query.anchor) !== undefined;
    this.#events = this.#run(start, replay, directory.log.head, isAnchored);
  }

  next(): FeedEvent | FeedPause {
    return this.#events.next().value;
  }

  /** Calls `onLost` when the log moves on without this feed, even if nobody is asking for its next event. */
  whenLost(signal: AbortSignal, onLost: () => void): void {
    this.engine.laggingReaders.watch({ position: () => (this.#wake ? undefined : this.#csn), onLost }, signal);
  }

  /** After `idle`: resolves when there may be more, or when the signal aborts, as it must in the end. */
  changed(signal: AbortSignal): Promise<void> {
    if (this.#isReplaying) return nextTurn();
    if ((this.#watching?.isAborted ?? signal.aborted) || this.#csn < this.engine.directory.log.head)
      return Promise.resolve();
    if (!this.#watching) {
      this.#watching = abortFlagOf(signal);
      this.engine.watch(this.query, (position) => this.#wakeAt(position), signal);
      signal.addEventListener("abort", () => this.#wakeAt(this.#csn));
    }
    return new Promise((resolve) => (this.#wake = resolve));
  }

  #wakeAt(position: Csn): void {
    if (!this.#wake) return;
    this.#csn = position;
    this.#wake();
    this.#wake = undefined;
  }

  *#run(
    start: Position,
    replay: Selection,
    readyAt: Csn,
    isAnchored: boolean,
  ): Generator<FeedEvent | "idle", FeedPause> {
    let count = 0;
    for (const subject of filterWithBreaks(replay, (each) => ++count > start.count && this.query.matches(each)))
      yield subject ? { op: "present", subject, position: { csn: start.csn, inReplay: true, count } } : "idle";
    this.#isReplaying = false;
    // The generator lives as long as the stream, and must not keep the whole replay alive.
    // eslint-disable-next-line no-useless-assignment
    replay = [];

    // An anchor that went and came back while the consumer was away does not end the feed.
    for (let skip = start.inReplay ? 0 : start.count; this.#csn < readyAt; skip = 0) {
      if ((yield* this.#nextChange(skip)) === "lost") return "lost";
    }
    if (!isAnchored) return "ended";
    yield { op: "ready", position: { csn: this.#csn, inReplay: false, count: 0 } };

    for (;;) {
      const pause = yield* this.#nextChange(0);
      if (pause === "idle") yield pause;
      else if (pause) return pause;
    }
  }

  *#nextChange(skip: number): Generator<FeedEvent, FeedPause | undefined> {
    const { directory } = this.engine;
    const previous = this.#csn;
    if (!directory.log.holds(previous)) return "lost";
    const change = directory.log.next(previous);
    if (!change) return "idle";

    const effects = effectsOf(change, previous, this.query, directory);
    for (const [index, { op, subject }] of effects.entries()) {
      if (index < skip) continue;
      const isLast = index === effects.length - 1;
      const position = isLast
        ? { csn: change.csn, inReplay: false, count: 0 }
        : { csn: previous, inReplay: false, count: index + 1, within: change.csn };
      yield { op, subject, position, change };
    }
    this.#csn = change.csn;
    return this.query.anchor && takesAway(change, this.query.anchor) ? "ended" : undefined;
  }
}
