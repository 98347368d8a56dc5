import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { HttpError } from "livespec/subman";
import type { Selection } from "./filters.js";
import type { Change, Entry, Fields, Store } from "./store.js";

export interface Notice {
  syncOp: "present" | "add" | "modify" | "delete";
  entry: Entry;
}

/** How much of the log a consumer has, and whether it has had the whole initial state. */
export interface Position {
  seen: number;
  hasReplay: boolean;
}

export interface Subscriber {
  selects: Selection;
  origin: string;
  cookie: string | undefined;
  signal: AbortSignal;
}

export type StreamEvent =
  | { event: "entry"; id: string; data: { entryUUID: string; syncOp: Notice["syncOp"]; body: Fields } }
  | { event: "ready"; data: Fields };

/** Changes are gathered for this many milliseconds. Events may be late, as long as they are in order. */
const gathering = 2;

/** Turns the store's log into each subscriber's events. */
export class Streams {
  /** Tells this process's cookies from those of an earlier one, whose log is gone. */
  readonly #epoch = randomBytes(4).toString("hex");

  constructor(private readonly store: Store) {}

  async *follow(subscriber: Subscriber): AsyncGenerator<StreamEvent> {
    const { selects, cookie, signal } = subscriber;
    const { log } = this.store;
    let seen = log.length;
    const start = cookie === undefined ? { seen, hasReplay: false } : this.positionOf(cookie);
    yield* this.batch(subscriber, this.catchUp(selects, start), start, { seen, hasReplay: true });
    if (cookie === undefined) yield { event: "ready", data: {} };

    for (;;) {
      for (let change = log[seen]; change; change = log[seen]) {
        yield* this.batch(
          subscriber,
          this.noticesOf(selects, change),
          { seen, hasReplay: true },
          { seen: ++seen, hasReplay: true },
        );
      }
      await once(this.store, "change", { signal });
      await delay(gathering, undefined, { signal });
    }
  }

  /** Only the last event of a batch moves the cookie on, so a consumer that is cut inside it gets all of it again (E13). */
  batch({ origin }: Subscriber, notices: Notice[], from: Position, to: Position): StreamEvent[] {
    return notices.map(({ syncOp, entry }, index) => {
      const { seen, hasReplay } = index === notices.length - 1 ? to : from;
      const fields = syncOp === "delete" ? { id: entry.fields.id } : entry.fields;
      const data = { entryUUID: entry.uuid, syncOp, body: { ...fields, _url: origin + entry.address.path } };
      return { event: "entry", id: `${this.#epoch}:${seen}:${hasReplay ? "live" : "replay"}`, data };
    });
  }

  positionOf(cookie: string): Position {
    const [epoch, seen, phase] = cookie.split(":");
    if (epoch !== this.#epoch || !(Number(seen) <= this.store.log.length)) throw new HttpError(410, "Unknown cookie");
    return { seen: Number(seen), hasReplay: phase === "live" };
  }

  /** The net effect of what was missed: a delete for each place that a record has left, and then the records as they are. */
  catchUp(selects: Selection, { seen, hasReplay }: Position): Notice[] {
    const missed = this.store.log.slice(seen);
    const touched = new Set(missed.map(({ uuid }) => uuid));
    const deletes = missed
      .flatMap((change) => this.noticesOf(selects, change))
      .filter(({ syncOp }) => syncOp === "delete");
    const current = this.store.all().filter((entry) => selects(entry) && (!hasReplay || touched.has(entry.uuid)));
    return [...deletes, ...current.map((entry): Notice => ({ syncOp: "present", entry }))];
  }

  noticesOf(selects: Selection, { before, after }: Change): Notice[] {
    const isInPlace = before?.address.path === after?.address.path;
    const arrives = after && selects(after) ? after : undefined;
    const notices: Notice[] = [];
    if (before && selects(before) && !(isInPlace && arrives)) notices.push({ syncOp: "delete", entry: before });
    // A record that comes to match a filter is a modify here. E9 leaves that open.
    if (arrives) notices.push({ syncOp: isInPlace ? "modify" : "add", entry: arrives });
    return notices;
  }
}
