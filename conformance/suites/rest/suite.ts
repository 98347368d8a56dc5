import { isNumeric } from "../../../runtime/base/exact-json.js";
import { unwrap } from "../../../runtime/base/json.js";
import type { AnyInput } from "../../../runtime/client/client-types.js";
import type { Contract, Operation } from "../../../runtime/contract/contract.js";
import { isStreamOnly, successOf } from "../../../runtime/contract/media.js";
import { shapeOf } from "../../../runtime/contract/path-template.js";
import { Deviation, NotApplicable } from "../../results/verdicts.js";
import type { Suite } from "../../runner/check.js";
import type { Reply } from "../../wire/connection.js";
import { type Caller, Catalog, isSafe, label } from "./caller.js";
import { draftOf, sendCreate } from "./create.js";
import { checkDefiner } from "./define-check.js";
import { invalidRequestsFor } from "./invalid-requests.js";
import { judgeRefusal } from "./judge-answer.js";
import { checkLifecycle } from "./lifecycle.js";
import { ownInput } from "./own-input.js";
import { idOf } from "./own-record.js";
import { canOwn, couldDoHarm, Places } from "./places.js";
import { rules } from "./rules.js";
import { checkStream } from "./stream-check.js";

/** What can be asked of a server of any contract. It writes only to records that it creates and can remove. */
export function restSuite(contract: Contract): Suite {
  const catalog = new Catalog(contract);
  const check = checkDefiner(catalog);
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
    ...contract.channels.flatMap((channel) => {
      const operation = catalog.operation(channel.stream?.operation);
      return operation?.method === "GET" && isSafe(operation) && !channel.stream?.lineTypes
        ? check("streams/events", channel.address, rules.events, "reads", (caller) =>
            checkStream(caller, channel, operation),
          )
        : [];
    }),
  ];
  const probes = plain.filter(
    (each) =>
      each.method === "GET" &&
      isSafe(each) &&
      successOf(each).status === 200 &&
      !each.parameters.some(({ required }) => required),
  );
  return { checks, probePath: (probes.find(({ security }) => security.length === 0) ?? probes[0])?.path ?? "/" };
}

async function callOnce(caller: Caller, operation: Operation, mayWrite: boolean): Promise<void> {
  const place = await new Places(caller, mayWrite).for(operation);
  if (!isSafe(operation) && !place.isOwn) throw new NotApplicable(couldDoHarm);
  // A record that is not ours may go at any moment.
  await caller.call(operation, ownInput(caller, operation, place), {
    mayBeMissing: place.isGuessed || (!place.isOwn && place.values.length > 0),
  });
}

async function sendInvalid(caller: Caller, operation: Operation): Promise<void> {
  const place = await new Places(caller, !isSafe(operation)).for(operation);
  // Even a server that wrongly takes a draft changes nothing that was there.
  const created = caller.catalog.contract.collections.find(
    ({ isStateless, operations, envelopes }) =>
      !isStateless && operations.create === operation.name && envelopes[operation.name]?.request,
  );
  if (!isSafe(operation) && !place.isOwn && !created) throw new NotApplicable(couldDoHarm);
  const draft = created && (await draftOf(caller, created, place));
  const valid = draft?.input ?? ownInput(caller, operation, place);
  const collection = created ?? place.record?.origin.collection;
  const idIn = ({ body }: AnyInput): unknown =>
    collection && idOf(collection, unwrap(body, collection.envelopes[operation.name]?.request ?? []));
  // A number just outside an id's range may still be somebody's id.
  const requests = invalidRequestsFor(operation, valid, caller.catalog.reader).filter(
    ({ input }) => !isNumeric(idIn(input)) || idIn(input) === idIn(valid),
  );
  if (requests.length === 0) throw new NotApplicable("the contract allows any request that could be sent");

  for (const { what, input, rawBody } of requests) {
    const request = await caller.request(operation, input);
    const send = (touches?: string[]): Promise<Reply> =>
      caller.send({ ...request, rawBody: rawBody ?? request.rawBody, touches });
    const reply = draft ? (await sendCreate(caller, draft, rawBody ? {} : input, send)).reply : await send();
    const found = judgeRefusal(caller.catalog, operation, reply);
    if (reply.status < 400 || (found.length > 0 && reply.status < 500)) caller.requireSoleAddressee(operation, request);
    if (reply.status < 400 || reply.status >= 500) {
      throw new Deviation({
        expected: `${label(operation)} ${what} to be refused`,
        actual: `it answered ${reply.status}`,
      });
    }
    caller.note(found);
  }
}
