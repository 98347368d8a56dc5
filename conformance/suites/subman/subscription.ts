import { type Entry, saysTheSame } from "./entry.js";
import { rules } from "./rules.js";
import type { Sandbox } from "./sandbox.js";
import { Watch, type WatchOptions } from "./watch.js";

/** Creates a record and waits for it on each stream. Events come in order, so none for an earlier write is still due. */
export async function awaitSentinel(home: Sandbox, streams: Watch[]): Promise<string> {
  const identity = await home.claim(home.filter);
  await home.post(identity, home.filter);
  const { id } = identity;
  for (const stream of streams) {
    await stream.until(() => stream.entries.some((entry) => entry.id === id), `an entry for the new record ${id}`);
  }
  return id;
}

export function subscribe(home: Sandbox, options?: WatchOptions): Promise<Subscription> {
  return new Subscription(home, options).ready();
}

/** A fresh stream, read one write at a time. */
export class Subscription extends Watch {
  readonly #sentinels = new Set<string>();
  #position = 0;

  get replay(): Entry[] {
    return this.entries.filter(({ live }) => !live);
  }

  /** The replay's entry for a record. */
  present({ id }: { id: string }): Entry {
    const entry = this.replay.find((each) => each.id === id);
    if (!entry) throw this.deviation(`present ${id}`, "a replay without it", rules.replay);
    return entry;
  }

  /** Every live entry that the writes since the last call have caused. */
  async drain(): Promise<Entry[]> {
    this.#sentinels.add(await awaitSentinel(this.home, [this]));
    return this.#takeNews();
  }

  /** The next live entries, for a stream that no sentinel can reach. */
  async take(expected: string, count = 1): Promise<Entry[]> {
    const news: Entry[] = [];
    await this.until(() => news.push(...this.#takeNews()) >= count, expected);
    return news;
  }

  /** Leaves out an entry that only repeats the one before it about its record. For a write without effect that is fair. */
  #takeNews(): Entry[] {
    const news: Entry[] = [];
    for (const entry of this.entries.slice(this.#position)) {
      const index = this.#position++;
      if (!entry.live || this.#sentinels.has(entry.id)) continue;
      const previous = this.entries.findLast((each, at) => at < index && each.uuid === entry.uuid);
      if (!previous || !saysTheSame(previous, entry)) news.push(entry);
      else if (entry.op !== "modify") {
        const repeat = this.deviation(`${entry.op} ${entry.id} once`, "it twice", rules.noRepeat);
        this.home.workspace.session.note(repeat.details);
      }
    }
    return news;
  }
}
