import type { Contract, Operation } from "../../runtime/contract/contract.js";
import { isStreamOnly, successOf } from "../../runtime/contract/media.js";
import { shapeOf } from "../../runtime/contract/path-template.js";
import type { Rule } from "../report.js";
import { type Check, Deviation, NotApplicable, type Suite } from "../runner/check.js";
import { isSuccess } from "../wire/connection.js";
import { Caller, Catalog, label } from "./caller.js";
import { breachesOf } from "./invalid-requests.js";
import { checkLifecycle } from "./lifecycle.js";
import { canOwn, pathValues, Places } from "./places.js";
import { rules } from "./rules.js";
import { checkStream } from "./stream-check.js";

const couldDoHarm = "it could change data that this run did not create, or leave some behind";

/** What can be asked of a server of any contract. It writes only to records that it creates and can remove. */
export function restSuite(contract: Contract): Suite {
  const catalog = new Catalog(contract);
  const check = (
    name: string,
    target: string,
    rule: Rule,
    access: Check["access"],
    run: (caller: Caller) => Promise<void>,
  ): Check => ({
    name,
    target,
    rule,
    access,
    run: (session) => run(new Caller(catalog, session)),
  });
  const owned = contract.collections.filter((collection) => canOwn(collection, catalog));
  const inLifecycle = new Set(
    owned.flatMap(({ operations: { create, replace, update, remove }, envelopes }) => [
      create,
      remove,
      ...[replace, update].filter((name) => envelopes[name ?? ""]?.request),
    ]),
  );
  const plain = contract.operations.filter((operation) => !isStreamOnly(operation));
  const isInOwned = ({ path }: Operation): boolean =>
    owned.some(({ itemPath }) => `${shapeOf(path)}/`.startsWith(`${shapeOf(itemPath)}/`));

  const checks = [
    ...plain
      .filter(isSafe)
      .flatMap((operation) => [
        check("responses/read", label(operation), rules.content, isInOwned(operation) ? undefined : "reads", (caller) =>
          callOnce(caller, operation, isInOwned(operation)),
        ),
        ...(isInOwned(operation)
          ? [
              check("responses/read-existing", label(operation), rules.content, "reads-instead", (caller) =>
                callOnce(caller, operation, false),
              ),
            ]
          : []),
      ]),
    ...plain
      .filter((operation) => !isSafe(operation) && !inLifecycle.has(operation.name))
      .map((operation) =>
        check("responses/write", label(operation), rules.content, undefined, (caller) =>
          callOnce(caller, operation, true),
        ),
      ),
    ...plain
      .filter((operation) => operation.body ?? operation.parameters.some((parameter) => parameter.in !== "path"))
      .map((operation) =>
        check("invalid/refused", label(operation), rules.refusal, isSafe(operation) ? "reads" : undefined, (caller) =>
          sendInvalid(caller, operation),
        ),
      ),
    ...owned.flatMap((collection) => {
      const create = catalog.operation(collection.operations.create);
      return create
        ? check("crud/lifecycle", collection.path, rules.memory, undefined, (caller) =>
            checkLifecycle(caller, collection, create),
          )
        : [];
    }),
    ...contract.channels.flatMap((channel) => {
      const operation = catalog.operation(channel.stream?.operation);
      return operation?.method === "GET"
        ? check("streams/events", channel.address, rules.events, "reads", (caller) =>
            checkStream(caller, channel, operation),
          )
        : [];
    }),
  ];
  const probes = plain.filter(
    (each) =>
      each.method === "GET" && successOf(each).status === 200 && !each.parameters.some(({ required }) => required),
  );
  return { checks, probePath: (probes.find(({ security }) => security.length === 0) ?? probes[0])?.path ?? "/" };
}

function isSafe({ method }: Operation): boolean {
  return ["GET", "HEAD", "OPTIONS", "QUERY"].includes(method);
}

async function callOnce(caller: Caller, operation: Operation, mayWrite: boolean): Promise<void> {
  const place = await new Places(caller, mayWrite).for(operation);
  if (!isSafe(operation) && !place.isOwn) throw new NotApplicable(couldDoHarm);
  // A record that is not ours may go at any moment.
  await caller.call(operation, caller.input(operation, pathValues(operation, place)), {
    mayBeMissing: place.isGuessed || (!place.isOwn && place.values.length > 0),
  });
}

async function sendInvalid(caller: Caller, operation: Operation): Promise<void> {
  const places = new Places(caller, !isSafe(operation));
  const place = await places.for(operation);
  // Even a server that wrongly takes a create changes nothing that was there.
  const created = caller.catalog.contract.collections.find(
    (each) => !each.isStateless && each.operations.create === operation.name,
  );
  if (!isSafe(operation) && !place.isOwn && !created) throw new NotApplicable(couldDoHarm);
  const draft = created?.envelopes[operation.name]?.request && places.draft(created, place);
  const breaches = breachesOf(
    operation,
    draft?.input ?? caller.input(operation, pathValues(operation, place)),
    caller.catalog.reader,
  );
  if (breaches.length === 0) throw new NotApplicable("the contract allows any request that could be sent");

  for (const { what, input, rawBody } of breaches) {
    const request = await caller.request(operation, input);
    const reply = await caller.send({ ...request, rawBody: rawBody ?? request.rawBody });
    if (draft && isSuccess(reply.status)) places.adopt(created, place, reply, draft.sent);
    if (reply.status < 400 || reply.status >= 500) {
      throw new Deviation({
        expected: `${label(operation)} ${what} to be refused`,
        actual: `it answered ${reply.status}`,
      });
    }
    caller.judgeContent(operation, reply);
  }
}
