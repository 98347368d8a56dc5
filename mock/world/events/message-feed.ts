import { abortFlagOf } from "../../../runtime/base/abort-flag.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Channel } from "../../../runtime/contract/contract.js";
import { isValidRecord, type Located } from "../../state/directory/entry.js";
import { CookieCodec } from "../../state/sync/cookie-codec.js";
import { Feed, isFirstHalf, type Position } from "../../state/sync/feed.js";
import type { Backend } from "../open-backend.js";
import type { EmittedLog } from "./emitted-log.js";
import type { Outgoing, Teller } from "./outgoing.js";

/** Whose messages a reader wants. */
export interface Interest {
  channels: Channel[];
  /** Only the messages whose address has these values. */
  parameters?: Record<string, string>;
  /** Only these records. One that starts or stops to match is told as created or deleted. */
  matches?: (record: Located) => boolean;
}

/** A point between two messages. */
interface Place {
  position: Position;
  /** How many messages of the next record's event are done. */
  done: number;
  /** The number of the last emitted message that is done. */
  emitted: number;
}

/** One reader's messages: those that tell of the log's changes, with the emitted ones between them where they came. */
export class MessageFeed {
  readonly #cookies: CookieCodec;
  readonly #scope: [name: string, value: string][];
  #place: Place;

  constructor(
    private readonly backend: Backend,
    private readonly emitted: EmittedLog,
    private readonly interest: Interest,
    private readonly tell: Teller | undefined,
    /** Whether to start with the records that exist. */
    inReplay: boolean,
  ) {
    this.#scope = Object.entries(interest.parameters ?? {});
    this.#cookies = new CookieCodec(backend.store, "messages");
    this.#place = {
      position: { csn: backend.store.directory.log.head, inReplay, count: 0 },
      done: 0,
      emitted: emitted.head,
    };
  }

  /** Resumes after the last message that has been taken. */
  get cookie(): string {
    const { position, done, emitted } = this.#place;
    return `${this.#cookies.encode(position)}.${done}.${emitted}`;
  }

  /** False for a cookie that is damaged or has expired. */
  async resume(cookie: string): Promise<boolean> {
    const { log } = this.backend.store.directory;
    // A message's `sequence` will do as well.
    if (/^\d+$/.test(cookie) && log.canResumeFrom(Number(cookie))) {
      this.#place.position = { csn: Number(cookie), inReplay: false, count: 0 };
      return true;
    }
    const [, start = "", done, emitted] = /^(.{1,200})\.(\d{1,9})\.(\d{1,15})$/.exec(cookie) ?? [];
    const position = await this.#cookies.decode(start);
    // Another replica of an upstream has emitted other messages, or none.
    const number = Math.min(Number(emitted), this.emitted.head);
    if (!position || !this.emitted.holds(number)) return false;
    this.#place = { position, done: Number(done), emitted: number };
    return true;
  }

  /** It ends when the signal aborts, or after `onLost`: the log has moved on without this reader. */
  messages(signal: AbortSignal, onLost: () => void): AsyncGenerator<Outgoing> {
    const matches = (record: Located): boolean =>
      this.tell !== undefined && isValidRecord(record.entry.attributes) && (this.interest.matches?.(record) ?? true);
    const feed = new Feed(
      this.backend.sync,
      { base: [], scope: "sub", matches, splitsRenames: true },
      this.#place.position,
    );
    feed.whenLost(signal, onLost);
    return this.#follow(feed, signal, onLost);
  }

  async *#follow(feed: Feed, signal: AbortSignal, onLost: () => void): AsyncGenerator<Outgoing> {
    const flag = abortFlagOf(signal);
    let wake = (): void => undefined;
    this.emitted.watch(() => wake(), signal);
    while (!flag.isAborted) {
      const { log } = this.backend.store.directory;
      const [event, head] = [feed.next(), log.head];
      if (event === "lost" || event === "ended" || !this.emitted.holds(this.#place.emitted)) return onLost();
      if (event === "idle") {
        const { position } = this.#place;
        // A quiet reader's cookie must not expire.
        if (!position.inReplay) this.#place.position = { csn: head, inReplay: false, count: 0 };
        const before = this.#place.emitted;
        if (before < this.emitted.head) yield* this.#emittedBefore(position.inReplay ? 0 : head + 1);
        if (this.#place.emitted === before)
          await new Promise<void>((resolve) => void feed.changed(signal).then((wake = resolve)));
        continue;
      }
      if (event.op !== "ready") {
        if (this.#place.emitted < this.emitted.head) yield* this.#emittedBefore(event.change?.csn ?? 0);
        const told: Outgoing[] = [];
        for (const channel of this.interest.channels) told.push(...(this.tell?.(channel, event) ?? []));
        for (const outgoing of told.slice(this.#place.done)) {
          const isLast = ++this.#place.done === told.length;
          if (isLast) this.#place = { position: event.position, done: 0, emitted: this.#place.emitted };
          if (this.#isWanted(outgoing)) yield withId(outgoing, this.cookie, isLast && isFirstHalf(event));
        }
      }
      this.#place.position = event.position;
      if (event.op !== "ready") this.#place.done = 0;
    }
  }

  *#emittedBefore(csn: number): Generator<Outgoing> {
    for (let next; (next = this.emitted.next(this.#place.emitted)) && next.after < csn;) {
      const { number, outgoing } = next;
      this.#place.emitted = number;
      const isOwn = this.interest.channels.some(({ name }) => name === outgoing.channel.name);
      if (isOwn && this.#isWanted(outgoing)) yield withId(outgoing, this.cookie, false);
    }
  }

  #isWanted({ scope }: Outgoing): boolean {
    return this.#scope.every(([name, value]) => (getOwn(scope, name) ?? value) === value);
  }
}

/** Each reader gets a copy of each message, and in Node 20 a spread that is added to is many times slower. */
function withId(outgoing: Outgoing, id: string, isHalf: boolean): Outgoing {
  return Object.assign({ id, isFirstHalf: isHalf }, outgoing);
}
