import { formatCount } from "../../../../runtime/input/input-limits.js";
import { CodedError } from "../../../../runtime/server/http-error.js";

const maxSteps = 10_000_000;
const charactersPerStep = 8;

/** Bounds a filter's work on one Thing, which is its terms times the values that they are tried on. */
export class Budget {
  #steps = 0;

  spendOn(value: unknown): void {
    this.#steps += 1 + (typeof value === "string" ? value.length / charactersPerStep : 0);
    if (this.#steps <= maxSteps) return;
    const problem = `The filter takes over ${formatCount(maxSteps)} steps on one Thing. Give it fewer terms`;
    throw new CodedError(400, "rql.expression.invalid", problem);
  }
}
