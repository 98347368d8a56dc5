import { noContract } from "../../common/contract/no-contract.js";
import { didYouMean } from "../../common/input/did-you-mean.js";
import { InputError } from "../../common/input/input-error.js";
import type { Contract, DialectName } from "../../runtime/contract/contract.js";
import { type Check, groupOf, type Suite } from "../runner/check.js";
import { dittoSuite } from "./ditto/suite.js";
import { restSuite } from "./rest/suite.js";
import { sempSuite } from "./semp/suite.js";
import { submanSuite } from "./subman/suite.js";
import { syncreplSuite } from "./syncrepl/checks.js";

export const suites: Record<DialectName, (contract: Contract) => Suite> = {
  subman: submanSuite,
  semp: sempSuite,
  ditto: dittoSuite,
  rest: restSuite,
};

export function suiteFor(contract: Contract): Suite {
  return contract === noContract ? syncreplSuite() : suites[contract.dialect](contract);
}

export function selectChecks({ checks }: Suite, only?: string[]): Check[] {
  if (only === undefined) return checks;
  const groups = new Set(checks.map(groupOf));
  const choices = `Use one of ${[...groups].join(", ")}.`;
  if (only.length === 0) throw new InputError(`No group is named. ${choices}`);
  const names = new Set([...groups, ...checks.map(({ name }) => name)]);
  const unknown = only.find((name) => !names.has(name));
  if (unknown === undefined)
    return checks.filter((check) => only.includes(groupOf(check)) || only.includes(check.name));
  throw new InputError(
    `There is no group or check ${JSON.stringify(unknown)}. ${choices}${didYouMean(unknown, names)}`,
  );
}
