import { formatCount } from "../../../common/input/input-limits.js";

const charactersPerStep = 8;

/** Bounds a filter's work on one entry, which is its terms times the values that they are tried on. */
export class FilterBudget {
  #steps = 0;

  constructor(
    private readonly maxSteps: number,
    private readonly refusal: (problem: string) => Error,
  ) {}

  spendOn(value: unknown): void {
    const length = typeof value === "string" || value instanceof Uint8Array ? value.length : 0;
    if ((this.#steps += 1 + length / charactersPerStep) > this.maxSteps)
      throw this.refusal(`filter takes over ${formatCount(this.maxSteps)} steps on one entry. Give it fewer terms`);
  }
}
