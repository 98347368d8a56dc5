import type { Contract } from "../../../runtime/contract/contract.js";
import type { Suite } from "../../runner/check.js";
import { apiChecks } from "./checks/apis.js";
import { asFoundChecks } from "./checks/as-found.js";
import { attributeChecks } from "./checks/attributes.js";
import { deletionChecks } from "./checks/deletion.js";
import { dependencyChecks } from "./checks/dependencies.js";
import { envelopeChecks } from "./checks/envelope.js";
import { idChecks } from "./checks/ids.js";
import { methodChecks } from "./checks/methods.js";
import { pagingChecks } from "./checks/paging.js";
import { selectChecks } from "./checks/select.js";
import { transportChecks } from "./checks/transport.js";
import { whereChecks } from "./checks/where.js";
import { habits } from "./envelope.js";
import { Model } from "./model.js";
import { Targets } from "./targets.js";
import { baseOf } from "./uris.js";

const definitions = [
  [envelopeChecks, idChecks, methodChecks, attributeChecks, dependencyChecks, deletionChecks],
  [selectChecks, whereChecks, pagingChecks, transportChecks, apiChecks, asFoundChecks],
].flat(2);

export function sempSuite(contract: Contract): Suite {
  const model = new Model(contract);
  const targets = new Targets(model);
  const probe = model.routes.find(({ method, path }) => method === "GET" && path.startsWith("/about"));
  return {
    checks: definitions.flatMap((definition) => definition(model, targets)),
    remarks: Object.keys(habits).map((name) => `contract/${name}`),
    probePath: probe?.operation.path ?? `${Object.values(contract.apis ?? {})[0] ?? ""}${model.scope?.path ?? "/"}`,
    // Each check has a scope of its own, and a small broker has room for only one more.
    checksAtOnce: 1,
    baseOf: (given) => baseOf(contract, given),
  };
}
