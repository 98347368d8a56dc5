import type { CheckResult, Report } from "../results/report.js";
import { groupOf } from "../runner/check.js";
import { formatFinding } from "./terminal.js";

interface TestCase {
  group: string;
  name: string;
  /** The element inside it. A case without one has passed. */
  kind?: "failure" | "error" | "skipped" | "system-out";
  message?: string;
  text?: string;
}

const kinds = {
  passed: undefined,
  warned: "system-out",
  failed: "failure",
  skipped: "skipped",
  "could-not-run": "error",
} as const;

/** The report as JUnit XML, with a test suite for each group. It has a failure or an error exactly when the run has. */
export function formatJUnit(report: Report): string {
  const cases = [...report.results.map(caseOf), ...casesOfRun(report)];
  const suites = [...new Set(cases.map(({ group }) => group))].flatMap((group) => {
    const members = cases.filter((each) => each.group === group);
    return [`  <testsuite name="${escape(group)}" ${totals(members)}>`, ...members.map(formatCase), "  </testsuite>"];
  });
  const time = (report.milliseconds / 1000).toFixed(3);
  const head = `<testsuites name="livespec verify (seed ${report.seed})" ${totals(cases)} time="${time}">`;
  return ['<?xml version="1.0" encoding="UTF-8"?>', head, ...suites, "</testsuites>", ""].join("\n");
}

function caseOf(result: CheckResult): TestCase {
  const { name, target, outcome, findings, reason, known } = result;
  return {
    group: groupOf(result),
    name: `${name} ${target}`,
    kind: known ? "skipped" : kinds[outcome],
    message: known ? "a known failure" : (reason ?? findings[0]?.rule.text),
    text: findings.flatMap(formatFinding).join("\n"),
  };
}

/** What belongs to no one check. */
function casesOfRun({ stale, leftovers, results }: Report): TestCase[] {
  const group = "run";
  const cases = stale.map((entry): TestCase => ({
    group,
    name: `known-failing ${entry}`,
    kind: "failure",
    message: "it no longer fails",
  }));
  if (results.every(({ outcome }) => outcome === "skipped")) {
    cases.push({ group, name: "coverage", kind: "error", message: "nothing could be checked" });
  }
  const text = leftovers.map(({ path, reason }) => `${path} could not be removed: ${reason}`).join("\n");
  return text === "" ? cases : [...cases, { group, name: "clean-up", kind: "system-out", text }];
}

function formatCase({ group, name, kind, message = "", text = "" }: TestCase): string {
  const head = `    <testcase classname="${escape(group)}" name="${escape(name)}"`;
  if (!kind) return `${head}/>`;
  const attribute = kind === "system-out" ? "" : ` message="${escape(message)}"`;
  return `${head}><${kind}${attribute}>${escape(text)}</${kind}></testcase>`;
}

function totals(cases: TestCase[]): string {
  const count = (kind: TestCase["kind"]): number => cases.filter((each) => each.kind === kind).length;
  return `tests="${cases.length}" failures="${count("failure")}" errors="${count("error")}" skipped="${count("skipped")}"`;
}

/** A report has none of the characters that XML forbids, so markup is all there is to escape. */
function escape(text: string): string {
  return text.replace(/[<>&"]/g, (char) => `&#${char.charCodeAt(0)};`);
}
