import { type Position, withPosition } from "../../common/input/input-error.js";
import type { Channel, Contract, Operation } from "../../runtime/contract/contract.js";
import type { Finding } from "./finding.js";

/** What a request was for. */
export type Target = Operation | Channel;

const maxKinds = 1000;
const maxUnseenNamed = 20;

const labelOf = (target: Target): string => ("method" in target ? `${target.method} ${target.path}` : target.address);

/** Counts what was seen and what was violated, for the summary at the end. */
export class Tally {
  readonly #statuses = new Map<Target, Map<number, number>>();
  readonly #kinds = new Map<string, { text: string; count: number }>();
  #violations = 0;

  constructor(
    private readonly contract: Contract,
    private readonly placeOf: (part: object) => Position | undefined,
  ) {}

  countAnswer(target: Target, status: number): void {
    const counts = this.#statuses.get(target) ?? new Map<number, number>();
    this.#statuses.set(target, counts.set(status, (counts.get(status) ?? 0) + 1));
  }

  /** Gives its line for the log, which starts with the place of the rule in the documents. */
  countFinding({ location, severity, code, message, schemas = [] }: Finding, target: Target | undefined): string {
    const parts = [target, ...schemas].filter((part) => typeof part === "object");
    const place = parts.map(this.placeOf).findLast(Boolean);
    const text = withPosition(`${severity.toLowerCase()}: ${target ? `${target.name}: ` : ""}${message}`, place);
    // One fault in many records, or with many values, is one line.
    const field = location.map((key) => key.replace(/^\d+$/, ""));
    const key = JSON.stringify([target?.name, field, (target && code) ?? message]);
    const kind = this.#kinds.get(key) ?? { text, count: 0 };
    if (this.#kinds.size < maxKinds) this.#kinds.set(key, kind);
    kind.count++;
    this.#violations++;
    return text;
  }

  summary(): string[] {
    const { operations, channels } = this.contract;
    const unseen = operations.filter((each) => !this.#statuses.has(each)).map(({ name }) => name);
    const seen = [...operations, ...channels].filter((each) => this.#statuses.has(each));
    const width = Math.max(0, ...seen.map((each) => labelOf(each).length));
    const kinds = [...this.#kinds.values()];
    const unlisted = this.#violations - kinds.reduce((sum, { count }) => sum + count, 0);
    const more = unseen.length > maxUnseenNamed ? ` and ${unseen.length - maxUnseenNamed} more` : "";
    return [
      `Operations seen: ${operations.length - unseen.length} of ${operations.length}`,
      ...seen.map((target) => {
        const counts = [...(this.#statuses.get(target) ?? [])].sort(([a], [b]) => a - b);
        return `  ${labelOf(target).padEnd(width)}  ${counts.map(([status, count]) => `${count} x ${status}`).join(", ")}`;
      }),
      ...(unseen.length > 0 ? [`Not seen: ${unseen.slice(0, maxUnseenNamed).join(", ")}${more}`] : []),
      `Violations: ${this.#violations}`,
      ...kinds.map(({ text, count }) => `  ${count} x ${text}`),
      ...(unlisted > 0 ? [`  ${unlisted} of further kinds`] : []),
    ];
  }
}
