/** The budget of a comparison. It counts steps and not time, so a run is repeatable. `docs/limits.md` lists these. */
export const diffLimits = {
  /** Ways to choose among the branches of one schema's unions. */
  alternatives: 2_000,
  /** Pairs of schemas that differ. */
  pairs: 500_000,
  /** Changes that a witness is looked for. */
  searches: 5_000,
  /** Values tried for each of them, and bodies or parameters that those are tried in. */
  candidates: 200,
  uses: 4,
  /** Of one string, and of one list or object, in a witness. */
  characters: 100_000,
  members: 2_000,
  /** The size of a pattern that is compared exactly, as written and with its repeats written out, and the work for it. */
  patternTokens: 1_000,
  patternStates: 5_000,
  patternSteps: 300_000,
};
