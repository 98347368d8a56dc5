import type { Contract } from "../../../runtime/contract/contract.js";
import type { Check, Suite } from "../../runner/check.js";
import { syncreplSuite } from "../syncrepl/checks.js";
import { authChecks } from "./auth/checks.js";
import { cookieChecks } from "./checks/cookies.js";
import { entryChecks } from "./checks/entry.js";
import { heartbeatChecks } from "./checks/heartbeat.js";
import { moveChecks } from "./checks/move.js";
import { readOnlyChecks } from "./checks/read-only.js";
import { readyChecks } from "./checks/ready.js";
import { renameChecks } from "./checks/rename.js";
import { resumeChecks } from "./checks/resume.js";
import { scopeChecks } from "./checks/scope.js";
import { AddressPool } from "./ids.js";
import { modelChecks } from "./model/checks.js";
import { copyChecks } from "./rest/copy.js";
import { createChecks } from "./rest/create.js";
import { filterChecks } from "./rest/filters.js";
import { invalidChecks } from "./rest/invalid.js";
import { linkChecks } from "./rest/links.js";
import { permissionChecks } from "./rest/permissions.js";
import { readChecks } from "./rest/read.js";
import { removeChecks } from "./rest/remove.js";
import { renameRequestChecks } from "./rest/rename.js";
import { writeChecks } from "./rest/write.js";
import { targetsOf } from "./targets.js";
import { Workspace } from "./workspace.js";

const definitions = [
  [readyChecks, heartbeatChecks, entryChecks, scopeChecks, renameChecks, moveChecks, resumeChecks, cookieChecks],
  [readChecks, createChecks, writeChecks, removeChecks, invalidChecks, linkChecks, filterChecks],
  [copyChecks, renameRequestChecks, permissionChecks, readOnlyChecks, modelChecks, authChecks],
].flat(2);

const remarks = ["fields", "status", "write-body", "error-body", "events", "host"].map((name) => `contract/${name}`);

/** Every check, on each target of the contract that it applies to. */
export function submanSuite(contract: Contract): Suite {
  const targets = targetsOf(contract);
  const addresses = new AddressPool();
  const checks = definitions.flatMap((definition) =>
    targets.flatMap((target): Check[] => {
      const play = definition.bind(target, targets);
      if (!play) return [];
      const { name, rule, access } = definition;
      const run: Check["run"] = (session) => play(new Workspace(contract, session, addresses));
      return [{ name, rule, access, target: target.name, run }];
    }),
  );
  const syncrepl = syncreplSuite();
  return {
    checks: [...checks, ...syncrepl.checks],
    shared: syncrepl.shared,
    remarks,
    probePath: contract.collections[0]?.path ?? "/",
  };
}
