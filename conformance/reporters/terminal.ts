import {
  type CheckResult,
  type Coverage,
  countJudged,
  countOutcomes,
  type Finding,
  type Outcome,
  outcomes,
  type Report,
} from "../results/report.js";

const headings: Partial<Record<Outcome, string>> = {
  failed: "FAILED",
  "could-not-run": "COULD NOT RUN",
  warned: "WARNED",
};
const namedTargets = 5;

/** The report as plain text: what needs attention, the worst first, and then the coverage and the counts. */
export function formatReport({ results, counts, leftovers, stale, coverage, seed, milliseconds }: Report): string {
  const sections = Object.entries(headings).flatMap(([outcome, heading]) =>
    groupAlike(results.filter((result) => result.outcome === outcome)).map((alike) => formatAlike(heading, alike)),
  );
  const skips = results.filter(({ outcome }) => outcome === "skipped");
  if (skips.length > 0)
    sections.push(
      formatReasons(
        "Skipped:",
        skips.map(({ name, target, reason = "" }) => ({ what: `${name} ${target}`, reason })),
      ),
    );
  if (coverage) sections.push(formatCoverage(coverage));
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

function formatCoverage({ operations, called, succeeded, notReached }: Coverage): string {
  const share = Math.floor((100 * succeeded) / Math.max(operations, 1));
  const summary = `Coverage: of ${operations} operations, ${called} were called and ${succeeded} (${share}%) answered with a success.`;
  const reasons = notReached.map(({ operation, reason }) => ({ what: operation, reason }));
  return reasons.length > 0 ? formatReasons(`${summary} Not reached:`, reasons) : summary;
}

const shownReasons = 12;

/** A count for each kind of reason, with one example. */
function formatReasons(heading: string, items: { what: string; reason: string }[]): string {
  const groups = grouped(items, ({ reason }) => causeOf(reason)).sort((a, b) => b.length - a.length);
  const lines = groups.slice(0, shownReasons).map((group) => {
    const [{ what, reason }] = group;
    return `  ${String(group.length).padStart(4)}  ${reason} (${group.length > 1 ? "such as " : ""}${what})`;
  });
  const rest = groups.slice(shownReasons).flat().length;
  return [
    heading,
    ...lines,
    ...(rest > 0 ? [`  ${String(rest).padStart(4)}  for other reasons, which --json lists`] : []),
  ].join("\n");
}

/** A message without its paths, fields and values, but with any status. */
function causeOf(text: string): string {
  return text.replace(
    /"(?:[^"\\]|\\.)*"?|\{.*\}|\b[A-Z]+ \/\S*|\S*\/\S*|\b(?:body|data)[.[]\S*|\b(?![1-5]\d\d\b)\d[\d.]*/g,
    "_",
  );
}

function grouped<T>(items: T[], keyOf: (item: T) => string): [T, ...T[]][] {
  const groups = new Map<string, [T, ...T[]]>();
  for (const item of items) if (groups.get(keyOf(item))?.push(item) === undefined) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

type Alike = [CheckResult, ...CheckResult[]];

/** One fault shows on every collection, and is worth reading once. A server's own failure comes first, and by itself. */
function groupAlike(results: CheckResult[]): Alike[] {
  const statusOf = ({ actual }: Finding): string => /\banswered (\d{3})\b/.exec(actual)?.[1] ?? "";
  const isCrash = ([first]: Alike): number => Number(first.findings.some((each) => statusOf(each).startsWith("5")));
  return grouped(results, ({ name, known, reason, findings }) =>
    reason === undefined
      ? [name, known, ...findings.map((each) => each.rule.text + statusOf(each))].join()
      : causeOf(reason),
  ).sort((a, b) => Number(a[0].known ?? false) - Number(b[0].known ?? false) || isCrash(b) - isCrash(a));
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

export function formatFinding(
  { rule, expected, actual, trace, serverSaid, reproduction }: Finding,
  index: number,
): string[] {
  return [
    `  Rule:      ${rule.id}${rule.stated ? "" : " (advisory)"}: ${rule.text}`,
    `  Expected:  ${expected}`,
    `  Got:       ${actual}`,
    ...(serverSaid === undefined ? [] : [`  It said:   ${serverSaid}`]),
    ...(index === 0 && trace.length > 0 ? ["  Trace:", ...trace.map((line) => `    ${line}`)] : []),
    ...(reproduction ? ["  To repeat:", ...reproduction.map((line) => `    ${line}`)] : []),
  ];
}
