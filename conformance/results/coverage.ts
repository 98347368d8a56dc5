import type { Operation } from "../../runtime/contract/contract.js";
import { declaredResponse } from "../../runtime/contract/media.js";
import type { CheckResult, Coverage } from "./report.js";

/** Counts what each operation has answered. */
export class CoverageTally {
  readonly #statuses = new Map<string, Set<number>>();

  constructor(private readonly operations: Operation[]) {}

  note(operation: string | undefined, status: number): void {
    if (operation !== undefined)
      this.#statuses.set(operation, (this.#statuses.get(operation) ?? new Set()).add(status));
  }

  /** Undefined for a suite that does not go by the contract's operations. */
  summary(results: CheckResult[]): Coverage | undefined {
    if (this.#statuses.size === 0) return undefined;
    const reasons = new Map(
      results.toReversed().flatMap(({ target, reason }) => (reason === undefined ? [] : [[target, reason]])),
    );
    const notReached = this.operations.flatMap((operation) => {
      const { name, method, path } = operation;
      const statuses = [...(this.#statuses.get(name) ?? [])].sort();
      const isSuccess = (status: number): boolean =>
        status < 300 || (status < 400 && declaredResponse(operation, status) !== undefined);
      if (statuses.some(isSuccess)) return [];
      const label = `${method} ${path}`;
      // The checks of a record's life have its collection as their target.
      const skipped = [label, path, path.replace(/\/\{[^/]*\}\/?$/, "")]
        .map((target) => reasons.get(target))
        .find(Boolean);
      return {
        operation: label,
        reason:
          statuses.length > 0
            ? `it answered only ${statuses.join(" and ")}`
            : (skipped ?? "no check of this run calls it"),
      };
    });
    const { length } = this.operations;
    return { operations: length, called: this.#statuses.size, succeeded: length - notReached.length, notReached };
  }
}
