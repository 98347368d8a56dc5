import { displayPath } from "../../common/input/input-error.js";
import { sha256 } from "../../common/input/sha256.js";
import { groupBy } from "../model/look-ups.js";
import { type Change, type Difference, verdicts } from "./change.js";

const longestRule = 80;

/** One change for each cause, with the operations for which it is worst. The worst come first. */
export function listChanges(differences: Difference[], accepted: ReadonlySet<string>, base?: string): Change[] {
  const rank = ({ verdict }: { verdict: Change["verdict"] }): number => verdicts.indexOf(verdict);
  const merge = (group: Difference[]): Difference[] => {
    const [worst] = group.toSorted((a, b) => rank(a) - rank(b) || compareTexts(a.subject, b.subject));
    if (!worst) return [];
    const { witness, witnessOf, witnessAcceptedBy } = group.find((each) => "witness" in each) ?? worst;
    const touched = group.filter((each) => (each.verdict === "compatible") === (worst.verdict === "compatible"));
    const operations = [...new Set(touched.flatMap((each) => each.operations))].sort();
    return [{ ...worst, operations, ...(witnessOf !== undefined && { witness, witnessOf, witnessAcceptedBy }) }];
  };
  const byCause = [...groupBy(differences, (each) => each.cause ?? keyOf(each)).values()].flatMap(merge);
  const changes = [...groupBy(byCause, keyOf).values()].flatMap(merge).map((each) => changeOf(each, accepted, base));
  return changes.sort((a, b) => rank(a) - rank(b) || compareTexts(a.key, b.key));
}

function changeOf(difference: Difference, accepted: ReadonlySet<string>, base: string | undefined): Change {
  const { verdict, subject, text, operations, version, witness, witnessOf, witnessAcceptedBy } = difference;
  const { file, line = 1, column = 1 } = difference.place.position("key");
  const [key, breaking] = [keyOf(difference), verdict !== "compatible"];
  return {
    breaking,
    verdict,
    where: `${version === "old" && base !== undefined ? `${base}:` : ""}${displayPath(file)}:${line}:${column}`,
    message: `${subject} ${text}.`,
    ...(witnessOf !== undefined && { witness, witnessOf, witnessAcceptedBy }),
    operations,
    key,
    accepted: breaking && accepted.has(key),
    version,
    file,
    line,
    column,
  };
}

/** It has no line number, so it outlasts edits. It has the new value, so accepting one change does not accept the next. */
function keyOf({ subject, rule }: Difference): string {
  const short = rule.length > longestRule ? `${rule.slice(0, 40)}...${sha256(rule).slice(0, 8)}` : rule;
  return `${subject}: ${short}`
    .replace(/[\s\p{Cc}]+/gu, " ")
    .replace(/^#/, "\\#")
    .trim();
}

function compareTexts(a: string, b: string): number {
  return a < b ? -1 : Number(a > b);
}
