import { isDeepStrictEqual } from "node:util";
import type { ServerEvent } from "../../../common/events/sse-parser.js";
import { show, sortById } from "./expect.js";
import { dataOf } from "./search.js";
import { markOf, Watch, type WatchOptions } from "./watch.js";
import type { OwnThing, Workspace } from "./workspace.js";

const firstPause = 50;
const headGrace = 250;

/** Lets the sentinel through a filter. */
export const orSentinel = (filter: string): string => `or(exists(attributes/mark),${filter})`;

/**
 * Opens change streams and tells what they bring. Such a stream never says that it is live or has nothing more, so
 * writes to a sentinel Thing show both. Each stream must let that Thing and its `attributes/mark` through.
 */
export class Observer {
  #marks = 0;
  #streams = 0;

  private constructor(
    private readonly space: Workspace,
    readonly sentinel: OwnThing,
  ) {}

  static async in(space: Workspace): Promise<Observer> {
    const body = { attributes: { mark: markOf(space, 0) } };
    return new Observer(space, await space.create(body, `${space.namespace}:sentinel`));
  }

  /** Resolves once the stream delivers. It is limited to the workspace's namespace unless the options say otherwise. */
  async watch(options: WatchOptions = {}): Promise<Watch> {
    const watch = this.open(options);
    await this.awaitLive([watch]);
    return watch;
  }

  open(options: WatchOptions): Watch {
    return new Watch(this.space, `stream ${++this.#streams}`, { namespaces: this.space.namespace, ...options });
  }

  async awaitLive(watches: Watch[]): Promise<void> {
    const { timeout } = this.space.session.setup.connection;
    const deadline = performance.now() + timeout;
    await Promise.all(watches.map((watch) => watch.connected(headGrace)));
    const first = await this.#mark();
    let pause = firstPause;
    for (const watch of watches) {
      while (!(await watch.within(pause, () => watch.mark >= first))) {
        const expected = `the sentinel's changes on ${watch.address}`;
        if (performance.now() >= deadline) throw watch.deviation(expected, `none in ${timeout / 1000} s`, true);
        await this.#mark();
        pause = Math.min(pause * 2, timeout / 4);
      }
    }
  }

  /** The events since the last call. Those of other Things may trail the sentinel's, so `count` of them are awaited. */
  async take(watch: Watch, count: number): Promise<ServerEvent[]> {
    const awaited = await this.#mark();
    await watch.until(() => watch.mark >= awaited, `the sentinel's change on ${watch.address}`);
    await watch.within(this.space.session.setup.connection.timeout, () => watch.events.length >= count);
    return watch.events.splice(0);
  }

  /** Holds the payloads since the last call against those wanted. Only each Thing's own are in a known order. */
  async expect(watch: Watch, wanted: unknown[], tolerated?: unknown): Promise<void> {
    const payloads = (await this.take(watch, wanted.length)).map(dataOf);
    const actual = payloads.filter((payload) => !isDeepStrictEqual(payload, tolerated));
    if (isDeepStrictEqual(sortById(actual), sortById(wanted))) return;
    const describe = (list: unknown[]): string => (list.length === 0 ? "no event" : list.map(show).join(", "));
    throw watch.deviation(`${describe(wanted)} on ${watch.address}`, describe(actual.slice(0, 10)));
  }

  /** Gives the number of a new sentinel write. */
  async #mark(): Promise<number> {
    const path = `${this.sentinel.path}/attributes/mark`;
    await this.space.write("PUT", path, markOf(this.space, ++this.#marks));
    return this.#marks;
  }
}
