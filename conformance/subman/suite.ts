import type { Contract } from "../../runtime/contract/contract.js";
import type { Check, Suite } from "../runner/check.js";
import { cookieChecks } from "./checks/cookies.js";
import { entryChecks } from "./checks/entry.js";
import { readyChecks } from "./checks/ready.js";
import { renameChecks } from "./checks/rename.js";
import { resumeChecks } from "./checks/resume.js";
import { scopeChecks } from "./checks/scope.js";
import { AddressPool } from "./ids.js";
import { sandboxFor, targetsOf } from "./targets.js";
import { Workspace } from "./workspace.js";

const definitions = [...readyChecks, ...entryChecks, ...scopeChecks, ...renameChecks, ...resumeChecks, ...cookieChecks];

/** Every check, on each target of the contract that it applies to. */
export function submanSuite(contract: Contract): Suite {
  const targets = targetsOf(contract);
  const addresses = new AddressPool();
  const checks = definitions.flatMap((definition) =>
    targets.flatMap((target): Check[] => {
      const play = definition.bind(target, targets);
      if (!play) return [];
      const run: Check["run"] = async (session) => {
        const collection = await sandboxFor(new Workspace(contract, session, addresses), target);
        await play({ collection, session, random: session.setup.random });
      };
      return [{ name: definition.name, rule: definition.rule, target: target.name, run }];
    }),
  );
  return { checks, probePath: contract.collections[0]?.path ?? "/" };
}
