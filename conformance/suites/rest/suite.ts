import type { Contract, Operation } from "../../../runtime/contract/contract.js";
import { isStreamOnly, successOf } from "../../../runtime/contract/media.js";
import type { Suite } from "../../runner/check.js";
import { boundaryChecks, boundaryRemarks } from "./boundaries/checks.js";
import { callOnce, SharedPlaces } from "./call-once.js";
import { type Caller, Catalog, isSafe, label } from "./caller.js";
import { checkDefiner, destructiveLast } from "./define-check.js";
import { eventChecks } from "./events/checks.js";
import { checkLifecycle } from "./lifecycle.js";
import { modelChecks } from "./model/checks.js";
import { canOwn, liesInOwned, Places } from "./places.js";
import { rules } from "./rules.js";
import { securityChecks } from "./security/checks.js";
import { checkStream } from "./stream-check.js";

/** What can be asked of a server of any contract. It writes only to records that it creates and can remove. */
export function restSuite(contract: Contract): Suite {
  const catalog = new Catalog(contract);
  const check = checkDefiner(catalog);
  const owned = catalog.collections
    .filter((collection) => canOwn(collection, catalog))
    .filter(({ path }, index, all) => all.findIndex((each) => each.path === path) === index);
  const shared = new SharedPlaces();
  const inLifecycle = new Set(
    owned.flatMap(({ operations: { create, replace, update, remove }, envelopes }) => [
      create,
      remove,
      ...[replace, update].filter((name) => envelopes[name ?? ""]?.request),
    ]),
  );
  const plain = contract.operations.filter((operation) => !isStreamOnly(operation));
  const isInOwned = ({ path }: Operation): boolean => liesInOwned(path, catalog);
  const callAnew = async (caller: Caller, operation: Operation, mayWrite: boolean): Promise<void> =>
    callOnce(caller, operation, await new Places(caller, mayWrite).for(operation));

  const checks = [
    ...owned.flatMap((collection) => {
      const create = catalog.operation(collection.operations.create);
      return create
        ? check("crud/lifecycle", collection.path, rules.memory, undefined, (caller) =>
            checkLifecycle(caller, collection, create),
          )
        : [];
    }),
    ...plain
      .filter(isSafe)
      .flatMap((operation) => [
        check(
          "responses/read",
          label(operation),
          rules.content,
          isInOwned(operation) ? undefined : "reads",
          async (caller) =>
            isInOwned(operation) || caller.session.setup.disposable
              ? callOnce(caller, operation, await shared.for(operation, caller))
              : callAnew(caller, operation, false),
        ),
        ...(isInOwned(operation)
          ? [
              check("responses/read-existing", label(operation), rules.content, "reads-instead", (caller) =>
                callAnew(caller, operation, false),
              ),
            ]
          : []),
      ]),
    ...plain
      .filter((operation) => !isSafe(operation) && !inLifecycle.has(operation.name))
      .map((operation) =>
        check("responses/write", label(operation), rules.content, undefined, (caller) =>
          callAnew(caller, operation, true),
        ),
      ),
    ...boundaryChecks(catalog, check),
    ...securityChecks(catalog, check),
    ...modelChecks(catalog, check),
    ...contract.channels.flatMap((channel) => {
      const operation = catalog.operation(channel.stream?.operation);
      return operation?.method === "GET" && isSafe(operation)
        ? check("streams/events", channel.address, rules.events, "reads", (caller) =>
            checkStream(caller, channel, operation),
          )
        : [];
    }),
    ...eventChecks(catalog, check),
  ];
  const probes = plain.filter(
    (each) =>
      each.method === "GET" &&
      isSafe(each) &&
      successOf(each).status === 200 &&
      !each.parameters.some(({ required }) => required),
  );
  return {
    checks: destructiveLast(checks, catalog),
    remarks: boundaryRemarks,
    shared,
    probePath: (probes.find(({ security }) => security.length === 0) ?? probes[0])?.path ?? "/",
  };
}
