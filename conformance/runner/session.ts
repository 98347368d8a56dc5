import type { Finding, Rule } from "../report.js";
import type { Connection, Reply, Request } from "../wire/connection.js";
import { EventStream, type StreamRequest } from "../wire/event-stream.js";
import { CannotRun, type DeviationDetails } from "./check.js";
import { Ledger } from "./ledger.js";
import type { Random } from "./random.js";
import { Trace } from "./trace.js";

export interface SessionSetup {
  connection: Connection;
  rule: Rule;
  /** Starts every name that the check invents. No other check or run has it. */
  prefix: string;
  random: Random;
  signal: AbortSignal;
  onRemark(name: string, finding: Finding): void;
}

/** One check's dealings with the server: its requests and streams, what it created, and what it found. */
export class Session {
  readonly findings: Finding[] = [];
  readonly trace = new Trace();
  readonly ledger: Ledger;
  readonly #streams: EventStream[] = [];

  constructor(readonly setup: SessionSetup) {
    this.ledger = new Ledger(setup.connection);
  }

  /** An interruption lets a request in flight finish, because the clean-up must come after its effect. */
  async send(request: Request): Promise<Reply> {
    this.#requireRunning();
    const line = `${request.method} ${request.path} ${request.body === undefined ? "" : JSON.stringify(request.body)}`;
    const answer = this.trace.add(line.trimEnd(), { routine: request.method === "GET" });
    const reply = await this.setup.connection.send(request);
    answer(reply.status);
    return reply;
  }

  openStream(request: StreamRequest): EventStream {
    this.#requireRunning();
    const stream = new EventStream(this.setup.connection, request);
    this.#streams.push(stream);
    return stream;
  }

  /** For a request that should be refused, but might open a stream that never ends. */
  async statusOfStream(path: string, lastEventId: string): Promise<number> {
    let status = 0;
    const stream = this.openStream({
      path,
      lastEventId,
      onHead: (head) => (status = head.status),
      onEvent: () => undefined,
    });
    await stream.until(() => status !== 0, { expected: `an answer to GET ${path}` });
    stream.close();
    return status;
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

  #findingOf({ rule = this.setup.rule, expected, actual, streams }: DeviationDetails): Finding {
    return { rule, expected, actual, trace: this.trace.excerpt(streams) };
  }

  #requireRunning(): void {
    if (this.setup.signal.aborted) throw interruption();
  }
}

export function interruption(): CannotRun {
  return new CannotRun("the run was interrupted");
}
