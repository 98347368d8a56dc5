import type { Trial } from "./trial.js";

const successGoal = 0.995;

type Count = Exclude<keyof Trial, "name" | "failures">;

function total(trials: Trial[], count: Count): number {
  return trials.reduce((sum, trial) => sum + Number(trial[count]), 0);
}

/** A request that a crash or a hang kept from being sent counts as valid, and as failed. */
function validIn(trials: Trial[]): number {
  return (
    total(trials, "operations") - total(trials, "invalid") - total(trials, "unsendable") - total(trials, "errorsOnly")
  );
}

export function rowOf(trial: Trial): string {
  const { name, loads, successes, passesVerify, isUnchecked, seconds } = trial;
  const verified = passesVerify ? "passes" : isUnchecked ? "has nothing to check" : "FAILS";
  const verdict = loads ? `loads, ${successes} of ${validIn([trial])} succeed, verify ${verified}` : "DOES NOT LOAD";
  return `${name}: ${verdict} (${seconds.toFixed(1)} s)`;
}

export function meetsGoal(trials: Trial[]): boolean {
  return (
    trials.every(({ passesVerify, isUnchecked }) => passesVerify || isUnchecked) &&
    total(trials, "successes") >= successGoal * validIn(trials)
  );
}

export function summaryOf(trials: Trial[]): string {
  const [successes, passes, unchecked] = [
    total(trials, "successes"),
    total(trials, "passesVerify"),
    total(trials, "isUnchecked"),
  ];
  const share = (whole: number): string =>
    `${successes} of ${whole} (${((100 * successes) / (whole || 1)).toFixed(2)}%)`;
  return [
    ...causesIn(trials),
    "",
    `Contracts that load: ${total(trials, "loads")} of ${trials.length}`,
    `Valid requests that get a declared success: ${share(validIn(trials))}`,
    `Apart from those: ${total(trials, "invalid")} with no valid request found, ${total(trials, "unsendable")} unsendable, ${total(trials, "errorsOnly")} that declare no success`,
    `Operations that get a declared success: ${share(total(trials, "operations"))}`,
    `Verify passes on ${passes}, has nothing that it may check on ${unchecked}, and fails on ${trials.length - passes - unchecked}`,
  ].join("\n");
}

/** Each with its first example, the most frequent first. */
function causesIn(trials: Trial[]): string[] {
  const groups = new Map<string, { count: number; names: Set<string>; example: string }>();
  for (const { name, failures } of trials) {
    for (const { stage, cause, detail } of failures) {
      const key = `${stage}, ${cause}`;
      const group = groups.get(key) ?? {
        count: 0,
        names: new Set(),
        example: `${name} ${detail.split("\n")[0] ?? ""}`,
      };
      groups.set(key, { ...group, count: group.count + 1, names: group.names.add(name) });
    }
  }
  return [...groups]
    .sort(([, left], [, right]) => right.count - left.count)
    .map(([key, { count, names, example }]) => `\n${key} (${count} in ${names.size})\n  ${example.slice(0, 400)}`);
}
