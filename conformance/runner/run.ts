import { messageOf } from "../../runtime/base/json.js";
import type { CheckResult, Finding, Leftover } from "../results/report.js";
import { type Sanitize, sanitizeResult } from "../results/sanitize.js";
import { CannotRun, Deviation, NotApplicable } from "../results/verdicts.js";
import { type Check, groupOf } from "./check.js";
import type { Sweeper } from "./ledger.js";
import { Random } from "./random.js";
import { interruption, type ServerAccess, Session } from "./session.js";

export interface RunSetup {
  access: ServerAccess;
  readOnly: boolean;
  prefix: string;
  seed: number;
  strict: boolean;
  signal: AbortSignal;
  sanitize: Sanitize;
  checksAtOnce?: number;
  shared?: Sweeper;
}

/** After this many time-outs the rest of a group is not tried, which bounds the run on a silent server. */
const stallsPerGroup = 6;

/** Runs checks side by side, each in a session of its own, and cleans up after each. */
export class Run {
  readonly #unswept = new Set<Sweeper>();
  readonly #leftBehind = new Map<object, string>();
  readonly #remarks = new Map<string, Finding>();
  readonly #stalls = new Map<string, number>();

  constructor(private readonly setup: RunSetup) {}

  async execute(checks: Check[], onResult: (result: CheckResult) => void): Promise<CheckResult[]> {
    const results: CheckResult[] = [];
    const work = async (queue: Iterable<[number, Check]>): Promise<void> => {
      for (const [index, check] of queue) onResult((results[index] = await this.#attempt(check, index)));
    };
    const queueOf = (isAlone: boolean): IterableIterator<[number, Check]> =>
      [...checks.entries()].filter(([, check]) => (check.isAlone ?? false) === isAlone).values();
    const together = queueOf(false);
    // If a listener throws, the other workers still have records to remove.
    const workers = Array.from({ length: this.setup.checksAtOnce ?? 6 }, () => work(together));
    workers.push(Promise.all(workers).then(() => work(queueOf(true))));
    await Promise.allSettled(workers);
    if (this.setup.shared) await this.#sweep(this.setup.shared);
    await Promise.all(workers);
    const remarks = [...this.#remarks].map(([name, finding]) => this.#resultOf({ name, target: "any" }, [finding]));
    return [...results, ...remarks];
  }

  /** A second try at whatever the checks could not remove. */
  async removeLeftovers(): Promise<Leftover[]> {
    const { shared } = this.setup;
    const own = [...this.#unswept].filter((sweeper) => sweeper !== shared);
    const leftovers = await Promise.all(own.map((sweeper) => sweeper.sweep()));
    // The checks' own records may lie below the shared ones.
    if (shared && this.#unswept.has(shared)) leftovers.push(await shared.sweep());
    return leftovers
      .flat()
      .map(({ path, reason }) => ({ path: this.setup.sanitize(path), reason: this.setup.sanitize(reason) }));
  }

  async #attempt(check: Check, index: number): Promise<CheckResult> {
    const { access, readOnly, prefix, seed, signal } = this.setup;
    const group = groupOf(check);
    if (readOnly && !check.access) return this.#resultOf(check, [], new NotApplicable("the run is read-only"));
    if (signal.aborted) return this.#resultOf(check, [], interruption());
    if ((this.#stalls.get(group) ?? 0) >= stallsPerGroup) {
      return this.#resultOf(check, [], new CannotRun("too many checks of this group had already timed out"));
    }
    const session = new Session({
      ...access,
      signal,
      mark: prefix,
      leftBehind: this.#leftBehind,
      readOnly,
      rule: check.rule,
      prefix: `${prefix}-${index}`,
      random: new Random(seed, `${check.name} ${check.target}`),
      onRemark: (name, finding) => this.#remarks.set(name, this.#remarks.get(name) ?? finding),
    });
    const interrupt = (): void => session.closeStreams(interruption());
    signal.addEventListener("abort", interrupt);
    let obstacle: Error | undefined;
    try {
      await check.run(session);
    } catch (error) {
      if (error instanceof Deviation) session.note(error.details);
      else obstacle = error instanceof Error ? error : new Error(messageOf(error));
      if (error instanceof Deviation && error.details.stalled) {
        this.#stalls.set(group, (this.#stalls.get(group) ?? 0) + 1);
      }
    }
    signal.removeEventListener("abort", interrupt);
    session.closeStreams();
    for (const sweeper of session.sweepers) await this.#sweep(sweeper);
    return this.#resultOf(check, session.findings, obstacle);
  }

  async #sweep(sweeper: Sweeper): Promise<void> {
    if ((await sweeper.sweep()).length > 0) this.#unswept.add(sweeper);
  }

  #resultOf({ name, target }: Pick<Check, "name" | "target">, found: Finding[], obstacle?: Error): CheckResult {
    const findings = found.toSorted((left, right) => Number(right.rule.stated) - Number(left.rule.stated));
    const result: CheckResult = { name, target, findings, outcome: findings.length > 0 ? "warned" : "passed" };
    if (findings.some(({ rule }) => rule.stated || this.setup.strict)) {
      result.outcome = "failed";
    } else if (obstacle) {
      result.outcome = obstacle instanceof NotApplicable ? "skipped" : "could-not-run";
      result.reason = obstacle.message;
    }
    return sanitizeResult(result, this.setup.sanitize);
  }
}
