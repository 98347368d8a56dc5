import { createHash } from "node:crypto";

/** Choices that depend on the seed and the check alone, so that `--only` and timing do not change them. */
export class Random {
  #draws = 0;

  constructor(
    readonly seed: number,
    private readonly scope: string,
  ) {}

  below(limit: number): number {
    return createHash("sha256").update(`${this.seed} ${this.scope} ${this.#draws++}`).digest().readUInt32BE() % limit;
  }

  shuffle<T>(items: readonly T[]): T[] {
    const shuffled: T[] = [];
    for (const item of items) shuffled.splice(this.below(shuffled.length + 1), 0, item);
    return shuffled;
  }
}
