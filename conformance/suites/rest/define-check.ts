import { shapeOf } from "../../../runtime/contract/path-template.js";
import type { Rule } from "../../results/report.js";
import type { Check } from "../../runner/check.js";
import { Caller, type Catalog } from "./caller.js";
import { liesInOwned } from "./places.js";

export type DefineCheck = (
  name: string,
  target: string,
  rule: Rule,
  access: Check["access"],
  run: (caller: Caller) => Promise<void>,
) => Check;

/** For all the checks of one contract. */
export function checkDefiner(catalog: Catalog): DefineCheck {
  const { lifecycles } = catalog;
  return (name, target, rule, access, run) => ({
    name,
    target,
    rule,
    access,
    run(session) {
      // A record that is left behind closes its collection, so the check that would name the fault has the first turn.
      const earlier = [...lifecycles].filter(([path]) => shapeOf(target).includes(shapeOf(path)));
      const result = Promise.allSettled(earlier.map(([, end]) => end)).then(() => run(new Caller(catalog, session)));
      if (name === "crud/lifecycle") lifecycles.set(target, result);
      return result;
    },
  });
}

/** On a disposable server a DELETE may reach records that other checks need, so those checks come last. */
export function destructiveLast(checks: Check[], catalog: Catalog): Check[] {
  const isDestructive = ({ target }: Check): boolean =>
    target.startsWith("DELETE ") && !liesInOwned(target.slice("DELETE ".length), catalog);
  return [
    ...checks.filter((check) => !isDestructive(check)),
    ...checks.filter(isDestructive).map((check) => ({ ...check, isAlone: true })),
  ];
}
