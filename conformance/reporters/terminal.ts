import {
  type CheckResult,
  countJudged,
  countOutcomes,
  type Finding,
  type Outcome,
  outcomes,
  type Report,
} from "../results/report.js";

const headings: Partial<Record<Outcome, string>> = {
  skipped: "SKIPPED",
  warned: "WARNED",
  "could-not-run": "COULD NOT RUN",
  failed: "FAILED",
};
const namedTargets = 5;

/** The report as plain text: what needs attention, the worst last, and then the counts. */
export function formatReport({ results, counts, leftovers, stale, seed, milliseconds }: Report): string {
  const sections = Object.entries(headings).flatMap(([outcome, heading]) =>
    groupAlike(results.filter((result) => result.outcome === outcome)).map((alike) => formatAlike(heading, alike)),
  );
  if (leftovers.length > 0) {
    const lines = leftovers.map(({ path, reason }) => `  ${path}  (${reason})`);
    sections.push(["These records could not be removed:", ...lines].join("\n"));
  }
  if (stale.length > 0) {
    sections.push(
      ["These no longer fail. Take them off the known-failing list:", ...stale.map((entry) => `  ${entry}`)].join("\n"),
    );
  }
  if (countJudged(counts) === 0) sections.push("Nothing could be checked.");
  const known = results.filter((result) => result.known).length;
  const total = outcomes
    .map((outcome) => formatCount(outcome, counts) + (outcome === "failed" && known > 0 ? ` (${known} known)` : ""))
    .join(", ");
  return [...sections, `${total} in ${(milliseconds / 1000).toFixed(1)} s (seed ${seed})`].join("\n\n");
}

/** One line for a check that has run on all its targets. */
export function formatProgress(name: string, results: CheckResult[]): string {
  const counts = countOutcomes(results);
  const seen = outcomes.filter((outcome) => counts[outcome] > 0);
  return `${name.padEnd(28)}${seen.map((outcome) => formatCount(outcome, counts)).join(", ")}`;
}

function formatCount(outcome: Outcome, counts: Record<Outcome, number>): string {
  return `${counts[outcome]} ${outcome.replaceAll("-", " ")}`;
}

type Alike = [CheckResult, ...CheckResult[]];

/** One fault shows on every collection, and is worth reading once. */
function groupAlike(results: CheckResult[]): Alike[] {
  const groups = new Map<string, Alike>();
  for (const result of results) {
    const key = result.reason ?? [result.name, result.known, ...result.findings.map(({ rule }) => rule.text)].join();
    groups.set(key, [...(groups.get(key) ?? []), result]);
  }
  return [...groups.values()];
}

function formatAlike(heading: string, [first, ...others]: Alike): string {
  const lines = [`${heading}${first.known ? " (known)" : ""}  ${first.name}  ${first.target}`];
  if (first.reason !== undefined) lines.push(`  Reason:    ${first.reason}`);
  lines.push(...first.findings.flatMap(formatFinding));
  const places = others.map(({ name, target }) => (name === first.name ? target : `${name} ${target}`));
  const more = places.length > namedTargets ? `, and ${places.length - namedTargets} more` : "";
  if (places.length > 0) lines.push(`  Likewise:  ${places.slice(0, namedTargets).join(", ")}${more}`);
  return lines.join("\n");
}

export function formatFinding({ rule, expected, actual, trace, reproduction }: Finding, index: number): string[] {
  return [
    `  Rule:      ${rule.id}${rule.stated ? "" : " (advisory)"}: ${rule.text}`,
    `  Expected:  ${expected}`,
    `  Got:       ${actual}`,
    ...(index === 0 && trace.length > 0 ? ["  Trace:", ...trace.map((line) => `    ${line}`)] : []),
    ...(reproduction ? ["  To repeat:", ...reproduction.map((line) => `    ${line}`)] : []),
  ];
}
