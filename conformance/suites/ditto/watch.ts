import type { ServerEvent } from "../../../common/events/sse-parser.js";
import type { Rule } from "../../results/report.js";
import { Deviation } from "../../results/verdicts.js";
import { parseJson } from "../../wire/contract-judge.js";
import type { EventStream, StreamHead } from "../../wire/event-stream.js";
import { isEventStream, type Query, withQuery } from "./api.js";
import { expectStatus, expectThat, valueAt } from "./expect.js";
import { rules } from "./rules.js";
import type { Workspace } from "./workspace.js";

export interface WatchOptions extends Query {
  path?: string;
  lastEventId?: string;
}

const keptEvents = 1000;

/** What the sentinel's write of this number holds. */
export const markOf = ({ namespace }: Workspace, number: number | ""): string => `${namespace}/mark${number}`;

/** One change stream, and what it has brought about the workspace's Things. */
export class Watch {
  readonly events: ServerEvent[] = [];
  /** The number of the latest sentinel write that has come. */
  mark = 0;
  readonly address: string;
  readonly #stream: EventStream;
  #hasHead = false;

  constructor(
    private readonly space: Workspace,
    readonly name: string,
    { path = "/things", lastEventId, ...query }: WatchOptions,
  ) {
    this.address = withQuery(path, query);
    const answer = space.session.trace.add(`GET ${this.address}`, { stream: name });
    this.#stream = space.session.openStream({
      path: space.root + this.address,
      lastEventId,
      onHead: (head) => {
        answer(head.status);
        this.#judgeHead(head);
      },
      onEvent: (event) => this.#receive(event, path !== "/things" || (query.ids ?? query.namespaces) !== undefined),
    });
  }

  /** Waits a while for a condition, and passes on the stream's end. */
  async within(milliseconds: number, isDone: () => boolean): Promise<boolean> {
    const deadline = performance.now() + milliseconds;
    const isOver = (): boolean => isDone() || performance.now() >= deadline;
    while (!isOver() && !this.#stream.hasEnded) await this.#stream.activity(deadline - performance.now());
    if (!isDone() && this.#stream.hasEnded) await this.until(isDone, "the stream to stay open", rules.opens);
    return isDone();
  }

  /** A server may hold the head back until it has an event to send. */
  async connected(milliseconds: number): Promise<void> {
    await this.within(milliseconds, () => this.#hasHead);
  }

  until(isDone: () => boolean, expected: string, rule?: Rule): Promise<void> {
    return this.#stream.until(isDone, { expected, rule, streams: [this.name] });
  }

  deviation(expected: string, actual: string, stalled = false): Deviation {
    return new Deviation({ expected, actual, stalled, streams: [this.name] });
  }

  #judgeHead(head: StreamHead): void {
    this.#hasHead = true;
    expectStatus(head, 200, `the stream ${this.address}`);
    expectThat(isEventStream(head), `${this.address} to be an event stream`, head.headers["content-type"], rules.opens);
  }

  /** Other people's Things are neither judged nor traced. An event that names no Thing counts on a scoped stream. */
  #receive(event: ServerEvent, isScoped: boolean): void {
    const { namespace, session } = this.space;
    if (event.data === "") return;
    const isOwn = event.data.includes(namespace);
    if (!isOwn && (!isScoped || valueAt(parseJson(event.data), "thingId") !== undefined)) return;
    session.trace.add(event.data, { stream: this.name });
    const [, afterMark] = event.data.replaceAll("\\/", "/").split(markOf(this.space, ""));
    if (afterMark !== undefined) this.mark = Math.max(this.mark, Number.parseInt(afterMark));
    else if (this.events.push(event) > keptEvents) throw this.deviation("one event for each change", "a flood");
  }
}
