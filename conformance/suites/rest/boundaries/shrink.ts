import type { AnyInput } from "../../../../runtime/client/client-types.js";
import type { DeviationDetails } from "../../../results/verdicts.js";
import { type Change, type Keys, partsOf, startsWith, valueAt } from "./change.js";
import type { Probe } from "./probes.js";

/** A random request: valid changes, and perhaps one thing wrong. */
export interface Trial {
  changes: Change[];
  flaw: Probe | undefined;
}

export type Run = (trial: Trial) => Promise<{ input: AnyInput; failure: DeviationDetails | undefined } | undefined>;

const maxRequests = 200;

/** The same failure in the smallest request that is found: with fewer changes, fewer fields, and smaller values. */
export async function shrink(
  trial: Trial,
  input: AnyInput,
  failure: DeviationDetails,
  run: Run,
): Promise<DeviationDetails> {
  const { flaw } = trial;
  let best = { changes: trial.changes, input, failure };
  let requests = 0;
  const stillFails = async (changes: Change[]): Promise<boolean> => {
    const outcome = requests < maxRequests ? await run({ changes, flaw }) : undefined;
    if (outcome) requests++;
    if (!outcome?.failure || outcome.failure.rule !== failure.rule) return false;
    best = { changes, input: outcome.input, failure: outcome.failure };
    return true;
  };
  const change = (keys: Keys, make: Change["make"]): Promise<boolean> => stillFails([...best.changes, { keys, make }]);
  const parts = (): Keys[] =>
    [...partsOf(best.input)]
      .map(([keys]) => keys)
      .filter(
        (keys) =>
          keys.length > 1 &&
          keys[0] !== "path" &&
          !(flaw && (startsWith(keys, flaw.keys) || startsWith(flaw.keys, keys))),
      );

  for (const keys of new Set(trial.changes.map((each) => each.keys)))
    await stillFails(best.changes.filter((each) => each.keys !== keys));
  // From the end, so that an item's removal leaves the others where they are.
  for (const keys of parts().sort((a, b) => a.length - b.length || Number(b.at(-1)) - Number(a.at(-1)) || 0))
    if (valueAt(best.input, keys) !== undefined && keys[0] !== "headers") await change(keys, () => undefined);
  for (const keys of parts()) {
    const value = valueAt(best.input, keys);
    if (typeof value === "number" && Number.isSafeInteger(value)) {
      for (let [passes, fails] = [0, value]; Math.abs(fails - passes) > 1;) {
        const middle = Math.trunc((passes + fails) / 2);
        if (await change(keys, () => middle)) fails = middle;
        else passes = middle;
      }
    } else if (typeof value === "string") {
      const length = (): number => Array.from(String(valueAt(best.input, keys))).length;
      for (let size = length() >> 1; size > 0; size >>= 1) {
        // Counted from the end, since a mark at the start differs from one request to the next.
        for (let kept = 0; kept + size < length() && requests < maxRequests;) {
          const offset = kept + size;
          if (!(await change(keys, (text) => Array.from(String(text)).toSpliced(-offset, size).join("")))) kept += size;
        }
      }
    }
  }
  return best.failure;
}
