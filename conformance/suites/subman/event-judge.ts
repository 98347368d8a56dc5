import type { ServerEvent } from "../../../common/events/sse-parser.js";
import { isObject, preview } from "../../../runtime/base/json.js";
import { essenceOf, eventStreamType } from "../../../runtime/contract/media.js";
import { refTo, type Schema } from "../../../runtime/contract/schema.js";
import type { Rule } from "../../results/report.js";
import { Deviation } from "../../results/verdicts.js";
import { judgeValue, parseJson } from "../../wire/contract-judge.js";
import type { StreamHead } from "../../wire/event-stream.js";
import { requireAccess } from "./api.js";
import { type Entry, readEntry } from "./entry.js";
import { pathOf, plainSegments } from "./ids.js";
import { rules } from "./rules.js";
import type { Sandbox } from "./sandbox.js";

/** The validator knows a compiled schema by its identity, so each reference is made once. */
const references = new Map<string, Schema>();

/** Applies the rules that hold for every event of every stream, whoever's record it is about. */
export class EventJudge {
  isReady = false;
  /** Where the collection was when the stream opened, since its parent may be renamed. */
  readonly #openedAt: string;

  constructor(
    private readonly home: Sandbox,
    private readonly stream: { lineage: string[]; isResumed: boolean },
  ) {
    this.#openedAt = home.path;
  }

  judgeHead({ status, headers }: StreamHead): void {
    requireAccess(status);
    const type = headers["content-type"] ?? "";
    if (status === 200 && essenceOf(type) === eventStreamType) return;
    const rule = this.stream.isResumed ? undefined : rules.opens;
    this.#refuse(rule, `status 200 with ${eventStreamType}`, `status ${status} with ${preview(type)}`);
  }

  /** Gives the entry, when the event is one. */
  judgeEvent(event: ServerEvent): Entry | undefined {
    const { api, contract, session } = this.home.workspace;
    const data = parseJson(event.data);
    const channel = contract.channels.find(({ name }) => name === this.home.model.channel);
    const name = channel?.messages.find((message) => message.event === event.type)?.schemaName;
    if (name === undefined) {
      const [expected, actual] = ["an entry or ready event", `an event of the type ${preview(event.type)}`];
      if (isObject(data) && "syncOp" in data) this.#refuse(rules.live, expected, actual);
      session.remark("contract/events", { rule: rules.knownEvents, expected, actual });
      return undefined;
    }
    if (data === undefined) this.#refuse(rules.schema, `JSON as the data of ${event.type}`, "data that is not JSON");
    const entry = event.type === "entry" ? this.#judgeEntry(event, data) : undefined;
    if (event.type === "ready") this.#judgeReady(data);
    if (!references.has(name)) references.set(name, refTo(name));
    const conformity = judgeValue(contract, references.get(name) ?? true, data, "data");
    api.accept(conformity, `the ${event.type} event${entry ? ` for ${entry.id}` : ""}`, this.stream.lineage);
    return entry;
  }

  #judgeReady(data: unknown): void {
    if (!isObject(data) || Object.keys(data).length > 0) this.#refuse(rules.ready, "the data {}", preview(data));
    if (this.isReady) this.#refuse(rules.ready, "one ready event", "a second one");
    this.isReady = true;
  }

  #judgeEntry({ id: cookie }: ServerEvent, data: unknown): Entry {
    const { field } = this.home.model.id;
    const entry = readEntry(data, field);
    if (!entry)
      this.#refuse(rules.live, `an entryUUID, a syncOp, and a body with ${field} and _url`, "an entry that lacks one");
    const { op, id, url, state } = entry;
    if (!cookie) this.#refuse(rules.cookie, `an id: line with ${op} ${id}`, "none, or an empty one");
    if (op === "present" && this.isReady && !this.stream.isResumed) {
      this.#refuse(rules.ready, "only add, modify and delete after ready", `present ${id}`);
    }
    const extra = op === "delete" ? Object.keys(state).filter((name) => name !== field) : [];
    if (extra.length > 0)
      this.#refuse(rules.tombstone, `only ${field} and _url in delete ${id}`, `also ${extra.join(", ")}`);
    this.#judgeUrl(url, id);
    return { ...entry, cookie, live: this.isReady };
  }

  #judgeUrl(url: string, id: string): void {
    const { session } = this.home.workspace;
    const { base } = session.setup.connection.server;
    const path = this.home.pathOf(id.toWellFormed());
    const [given, wanted] = [plainSegments(pathOf(url, base, this.home.path) ?? ""), plainSegments(path)];
    if (given.at(-1) !== wanted.at(-1)) this.#refuse(rules.url, `a _url that leads to ${path}`, url);
    const isHome = [this.#openedAt, this.home.path].some(
      (home) => String(plainSegments(home)) === String(given.slice(0, -1)),
    );
    if (!isHome) this.#refuse(rules.scope, `only records of ${this.home.path}`, url);
    // Behind a proxy a server may rightly know itself by another name.
    if (new URL(url, base).origin === new URL(base).origin) return;
    session.remark("contract/host", { rule: rules.sameHost, expected: `a _url on ${base}`, actual: url });
  }

  #refuse(rule: Rule | undefined, expected: string, actual: string): never {
    throw new Deviation({ rule, expected, actual, streams: this.stream.lineage });
  }
}
