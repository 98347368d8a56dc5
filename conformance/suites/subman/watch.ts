import type { ServerEvent } from "../../../common/events/sse-parser.js";
import type { Rule } from "../../results/report.js";
import { Deviation } from "../../results/verdicts.js";
import type { EventStream } from "../../wire/event-stream.js";
import type { Entry } from "./entry.js";
import { EventJudge } from "./event-judge.js";
import type { OwnRecord } from "./own-record.js";
import { rules } from "./rules.js";
import type { Sandbox } from "./sandbox.js";

export interface WatchOptions {
  /** Watches this record alone. */
  item?: OwnRecord;
  /** More of the query, already encoded. */
  query?: string;
  cookie?: string;
  /** The stream that the cookie came from. */
  continues?: Watch;
  /** Also keeps the entries of other people's records, which are otherwise validated and dropped. */
  keepOthers?: boolean;
}

/** How long to wait for a response head, which a server may hold back until it has an event to send. */
const headGrace = 250;
const keptTextLimit = 128 * 2 ** 20;

/** A subscription, and the entries that it has brought. */
export class Watch {
  readonly entries: Entry[] = [];
  /** The `Last-Event-ID` of a consumer that has just received `ready`. */
  cookieAtReady: string | undefined;
  /** The names in the trace of the streams that it continues, and then its own. */
  readonly lineage: string[];
  readonly #stream: EventStream;
  readonly #judge: EventJudge;
  readonly #ownUuids = new Set<string>();
  #hasHead = false;
  #keptText = 0;

  constructor(
    readonly home: Sandbox,
    private readonly options: WatchOptions = {},
  ) {
    const { item, query, cookie, continues } = options;
    const { session } = home.workspace;
    const path = streamPath(home, item) + (query === undefined ? "" : `&${query}`);
    this.lineage = [...(continues?.lineage ?? []), home.workspace.streamName()];
    this.#judge = new EventJudge(home, { lineage: this.lineage, isResumed: cookie !== undefined });
    const answer = this.#log(`GET ${path}${cookie === undefined ? "" : ` Last-Event-ID: ${cookie}`}`);
    this.#stream = session.openStream({
      path,
      lastEventId: cookie,
      onEvent: (event) => this.#receive(event),
      onHead: (head) => {
        answer(head.status);
        this.#hasHead = true;
        this.#judge.judgeHead(head);
      },
    });
  }

  async connected(): Promise<void> {
    if (!this.#hasHead) await this.#stream.activity(headGrace);
  }

  async ready(): Promise<this> {
    await this.until(() => this.cookieAtReady !== undefined, "a ready event", rules.ready);
    return this;
  }

  until(isDone: () => boolean, expected: string, rule?: Rule): Promise<void> {
    return this.#stream.until(isDone, { expected, rule, streams: this.lineage });
  }

  expectHeartbeat(interval: number): Promise<void> {
    const expected = `a heartbeat on an idle stream every ${interval / 1000} s`;
    return this.#stream.untilHeartbeat(interval, { expected, streams: this.lineage });
  }

  deviation(expected: string, actual: string, rule?: Rule): Deviation {
    return new Deviation({ expected, actual, rule, streams: this.lineage });
  }

  close(): void {
    this.#stream.close();
  }

  #receive(event: ServerEvent): void {
    const line = `${event.type}${event.id === undefined ? "" : ` id:${event.id}`}`;
    // Other people's records may hold secrets, so only the check's own are traced.
    if (event.type === "ready" || this.#mentionsOwn(event.data)) this.#log(`${line} ${event.data}`);
    const entry = this.#judge.judgeEvent(event);
    if (event.type === "ready") this.cookieAtReady = event.lastEventId;
    if (!entry) return;
    if (this.home.ownIds.has(entry.id)) this.#ownUuids.add(entry.uuid);
    if (!this.#ownUuids.has(entry.uuid) && !this.options.keepOthers && !this.options.item) return;
    this.entries.push(entry);
    if ((this.#keptText += event.data.length) > keptTextLimit) {
      throw this.deviation("a stream that comes to rest", `more than ${keptTextLimit / 2 ** 20} MiB of entries`);
    }
  }

  /** Works on the raw text, so that a malformed event is traced too. */
  #mentionsOwn(data: string): boolean {
    const { workspace, ownIds } = this.home;
    return data.includes(`${workspace.session.setup.prefix}-`) || [...ownIds].some((id) => data.includes(`"${id}"`));
  }

  #log(text: string): (status: number) => void {
    return this.home.workspace.session.trace.add(text, { stream: this.lineage.at(-1) });
  }
}

export function streamPath(home: Sandbox, item?: OwnRecord): string {
  const channel = home.workspace.contract.channels.find(({ name }) => name === home.model.channel);
  const selector = channel?.stream?.selector ?? {};
  return item ? `${item.path}?${new URLSearchParams(selector).toString()}` : home.query(selector);
}
