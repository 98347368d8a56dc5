import { didYouMean } from "../../common/input/did-you-mean.js";
import { InputError } from "../../common/input/input-error.js";
import { readText } from "../../common/input/read-text.js";
import { preview } from "../../runtime/base/json.js";
import type { CheckResult } from "../results/report.js";
import type { Suite } from "./check.js";

/** An accepted failure: of a check on one target, or on any. */
export interface KnownFailure {
  name: string;
  target?: string;
}

/** Reads lines of `CHECK [TARGET]`. An entry that fits no check is refused, since it would quietly accept nothing. */
export function readKnownFailing(file: string, { checks, remarks = [] }: Suite): KnownFailure[] {
  const possible = [...checks, ...remarks.map((name) => ({ name, target: "any" }))];
  return readText(file)
    .split("\n")
    .flatMap((line, index) => {
      const [name = "", ...words] = line.replace(/#.*/, "").trim().split(/\s+/);
      if (name === "") return [];
      const position = { file, line: index + 1 };
      const targets = possible.filter((each) => each.name === name).map((each) => each.target);
      if (targets.length === 0) {
        const hint = didYouMean(name, new Set(possible.map((each) => each.name)));
        throw new InputError(`there is no check ${preview(name)}.${hint}`, position);
      }
      const target = words.join(" ");
      if (target === "") return [{ name }];
      if (targets.includes(target)) return [{ name, target }];
      throw new InputError(
        `${name} does not run on ${preview(target)}.${didYouMean(target, new Set(targets))}`,
        position,
      );
    });
}

/** Marks the accepted failures. An entry is stale when its check passed everywhere, since a warning or a skip may hide the fault. */
export function applyKnownFailing(
  entries: KnownFailure[],
  results: CheckResult[],
): { results: CheckResult[]; stale: string[] } {
  const covers = ({ name, target }: KnownFailure, result: CheckResult): boolean =>
    name === result.name && (target === undefined || target === result.target);
  const isStale = (entry: KnownFailure): boolean => {
    const seen = new Set(results.filter((result) => covers(entry, result)).map(({ outcome }) => outcome));
    return seen.size === 1 && seen.has("passed");
  };
  return {
    results: results.map((result) =>
      result.outcome === "failed" && entries.some((entry) => covers(entry, result))
        ? { ...result, known: true }
        : result,
    ),
    stale: entries.filter(isStale).map(({ name, target = "" }) => `${name} ${target}`.trim()),
  };
}
