import { eventStreamType } from "../../runtime/contract/media.js";
import type { Finding, Rule } from "../results/report.js";
import { CannotRun, type DeviationDetails, type Evidence } from "../results/verdicts.js";
import { type Connection, contentOf, type Reply, type Request } from "../wire/connection.js";
import { curlLine } from "../wire/curl.js";
import { EventStream, type StreamHead, type StreamRequest } from "../wire/event-stream.js";
import type { LdapAccess } from "../wire/ldap/ldap-access.js";
import type { WebhookReceiver } from "../wire/webhook-receiver.js";
import { Ledger, type LedgerSetup, type Sweeper } from "./ledger.js";
import type { Random } from "./random.js";
import { Trace } from "./trace.js";

/** What the user has given the checks to work with. */
export interface ServerAccess {
  connection: Connection;
  ldap?: LdapAccess;
  /** A valid token that lacks some scope. */
  limitedToken?: string;
  expiredToken?: string;
  /** The milliseconds between the heartbeats of an idle stream. */
  heartbeat?: number;
  disposable?: LedgerSetup["disposable"];
  /** How many random requests each operation gets, after the boundaries. */
  examples?: number;
  /** The URLs of the brokers that the server publishes on. */
  brokers?: string[];
  /** Where the server's webhooks and callbacks come in. */
  receiver?: WebhookReceiver;
}

export interface SessionSetup extends ServerAccess, LedgerSetup {
  rule: Rule;
  /** Starts every name that the check invents. No other check or run has it. */
  prefix: string;
  random: Random;
  /** For a check that only reads, but would rather read a record of its own. */
  readOnly?: boolean;
  signal: AbortSignal;
  onRemark(name: string, finding: Finding): void;
}

const maxSaidLength = 500;

/** One check's dealings with the server: its requests and streams, what it created, and what it found. */
export class Session {
  readonly findings: Finding[] = [];
  readonly trace = new Trace();
  readonly ledger: Ledger;
  /** What cleans up after the check: the ledger, and any that the check adds. */
  readonly sweepers: Sweeper[];
  /** Every request so far, streams included. */
  readonly requests: Request[] = [];
  readonly #streams: EventStream[] = [];
  #last: { request: Request; reply?: Reply } | undefined;

  constructor(readonly setup: SessionSetup) {
    this.ledger = new Ledger(setup);
    this.sweepers = [this.ledger];
  }

  /** An interruption lets a request in flight finish, because the clean-up must come after its effect. */
  async send(request: Request): Promise<Reply> {
    this.#requireRunning();
    this.requests.push(request);
    const line = `${request.method} ${request.path} ${contentOf(request) ?? ""}`;
    const answer = this.trace.add(line.trimEnd(), { routine: request.method === "GET" });
    this.#last = { request };
    const reply = await this.ledger.send(request);
    this.#last = { request, reply };
    answer(reply.status);
    return reply;
  }

  openStream(request: StreamRequest): EventStream {
    this.#requireRunning();
    const headers = { accept: request.headers?.accept ?? eventStreamType, "last-event-id": request.lastEventId };
    const opening = { method: "GET", path: request.path, headers };
    this.requests.push(opening);
    this.#last = { request: opening };
    const stream = new EventStream(this.setup.connection, request);
    this.#streams.push(stream);
    return stream;
  }

  /** For a request that should be refused, but might open a stream that never ends. */
  async headOfStream(request: Omit<StreamRequest, "onHead" | "onEvent">): Promise<StreamHead> {
    let head: StreamHead = { status: 0, headers: {} };
    const answer = this.trace.add(`GET ${request.path}`);
    const stream = this.openStream({ ...request, onHead: (given) => (head = given), onEvent: () => undefined });
    await stream.until(() => head.status !== 0, { expected: `an answer to GET ${request.path}` });
    stream.close();
    answer(head.status);
    return head;
  }

  /** Of the last request. Keep it for a finding that is made after further ones. */
  get evidence(): Evidence | undefined {
    if (!this.#last) return undefined;
    const { request, reply } = this.#last;
    const said = reply && reply.status >= 400 ? reply.text.replace(/\s+/g, " ").trim() : "";
    return {
      curl: curlLine(request, this.setup.connection.server),
      serverSaid: said.length > maxSaidLength ? `${said.slice(0, maxSaidLength)}...` : said || undefined,
    };
  }

  /** Records a deviation and lets the check go on. Only the first for each rule is kept. */
  note(details: DeviationDetails): void {
    const rule = details.rule ?? this.setup.rule;
    if (!this.findings.some((finding) => finding.rule === rule)) this.findings.push(this.#findingOf(details));
  }

  /** Records a habit of the server that most checks would meet. It becomes one result for the whole run. */
  remark(name: string, details: DeviationDetails): void {
    this.setup.onRemark(name, { ...this.#findingOf(details), trace: [] });
  }

  closeStreams(reason?: Error): void {
    for (const stream of this.#streams) stream.close(reason);
  }

  #findingOf(details: DeviationDetails): Finding {
    const { rule = this.setup.rule, expected, actual, streams, trace } = details;
    const { curl, serverSaid } = details.evidence ?? this.evidence ?? {};
    const reproduction = details.reproduction ?? (curl === undefined ? undefined : [curl]);
    return { rule, expected, actual, trace: trace ?? this.trace.excerpt(streams), serverSaid, reproduction };
  }

  #requireRunning(): void {
    if (this.setup.signal.aborted) throw interruption();
  }
}

export function interruption(): CannotRun {
  return new CannotRun("the run was interrupted");
}
