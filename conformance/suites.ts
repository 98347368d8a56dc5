import type { Contract, DialectName } from "../runtime/contract/contract.js";
import { didYouMean } from "../runtime/input/did-you-mean.js";
import { InputError } from "../runtime/input/input-error.js";
import { type Check, groupOf, type Suite } from "./runner/check.js";
import { submanSuite } from "./subman/suite.js";

const suites: Partial<Record<DialectName, (contract: Contract) => Suite>> = { subman: submanSuite };

export function suiteFor(contract: Contract): Suite {
  const build = suites[contract.dialect];
  if (build) return build(contract);
  const known = Object.keys(suites).join(", ");
  throw new InputError(`There are no checks for the dialect "${contract.dialect}", only for ${known}.`);
}

export function selectChecks({ checks }: Suite, only?: string[]): Check[] {
  if (only === undefined) return checks;
  const groups = new Set(checks.map(groupOf));
  const choices = `Use one of ${[...groups].join(", ")}.`;
  if (only.length === 0) throw new InputError(`No group is named. ${choices}`);
  const unknown = only.find((group) => !groups.has(group));
  if (unknown === undefined) return checks.filter((check) => only.includes(groupOf(check)));
  throw new InputError(`There is no group ${JSON.stringify(unknown)}. ${choices}${didYouMean(unknown, groups)}`);
}
