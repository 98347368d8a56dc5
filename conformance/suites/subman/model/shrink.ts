export interface Failing<Step, Failure> {
  steps: Step[];
  failure: Failure;
}

/** Takes out ever smaller runs of steps while the rest still fails, until no single step can go or time is up. */
export async function shrink<Step, Failure>(
  start: Failing<Step, Failure>,
  attempt: (steps: Step[]) => Promise<Failure | undefined>,
  hasTime: () => boolean,
): Promise<Failing<Step, Failure>> {
  let best = start;
  for (let size = Math.ceil(best.steps.length / 2); size > 0;) {
    const { length } = best.steps;
    for (let end = length; end > 0 && hasTime(); end -= size) {
      const steps = best.steps.toSpliced(Math.max(0, end - size), Math.min(size, end));
      const failure = await attempt(steps);
      if (failure) best = { steps, failure };
    }
    // A step that has gone may have been all that needed another one.
    if (size > 1 || best.steps.length === length) size = Math.floor(size / 2);
  }
  return best;
}
