export interface Rule {
  id: string;
  /** The rule in a sentence. */
  text: string;
  /** False for a convention of livespec's own, which can warn but not fail. */
  stated: boolean;
}

export const stated = (id: string, text: string): Rule => ({ id, text, stated: true });
export const advisory = (id: string, text: string): Rule => ({ id, text, stated: false });

/** One way in which the server departed from a rule. */
export interface Finding {
  rule: Rule;
  expected: string;
  actual: string;
  /** The requests and events that led here, oldest first. */
  trace: string[];
  /** The body of the server's answer, where that was an error. */
  serverSaid?: string;
  /** Shell lines that lead to it again. */
  reproduction?: string[];
}

export const outcomes = ["passed", "failed", "warned", "skipped", "could-not-run"] as const;
export type Outcome = (typeof outcomes)[number];

export interface CheckResult {
  /** Such as `rename/pair`. The first part is the group. */
  name: string;
  /** What it ran on, such as a collection's path. */
  target: string;
  outcome: Outcome;
  /** Breaches of stated rules come first. */
  findings: Finding[];
  /** Why it was skipped or could not run. */
  reason?: string;
  /** Set on a failure that the known-failing list accepts. */
  known?: true;
}

/** A record that the run may have left on the server. */
export interface Leftover {
  path: string;
  reason: string;
}

/** How much of the contract the run exercised. */
export interface Coverage {
  operations: number;
  called: number;
  /** How many answered with a success at least once. */
  succeeded: number;
  /** The others. `operation` is such as `GET /pets/{id}`. */
  notReached: { operation: string; reason: string }[];
}

/** Every text in a report is free of credentials and control characters. */
export interface Report {
  /** Whether something was checked, nothing failed unexpectedly, every check could run, and no entry is stale. */
  ok: boolean;
  counts: Record<Outcome, number>;
  results: CheckResult[];
  leftovers: Leftover[];
  /** The entries of the known-failing list that no longer fail. */
  stale: string[];
  /** Absent for the bundled dialects, whose checks go by rules and not by operations. */
  coverage?: Coverage;
  seed: number;
  milliseconds: number;
}

export function countOutcomes(results: CheckResult[]): Record<Outcome, number> {
  const counts = { passed: 0, failed: 0, warned: 0, skipped: 0, "could-not-run": 0 };
  for (const { outcome } of results) counts[outcome] += 1;
  return counts;
}

/** How many checks reached a verdict on the server. */
export function countJudged({ passed, failed, warned }: Record<Outcome, number>): number {
  return passed + failed + warned;
}
