import { isNumeric } from "../../../../runtime/base/exact-json.js";
import { unwrap } from "../../../../runtime/base/json.js";
import type { AnyInput } from "../../../../runtime/client/client-types.js";
import type { Operation } from "../../../../runtime/contract/contract.js";
import { isStreamOnly } from "../../../../runtime/contract/media.js";
import { Deviation, NotApplicable } from "../../../results/verdicts.js";
import type { Check } from "../../../runner/check.js";
import type { Reply } from "../../../wire/connection.js";
import { type Caller, type Catalog, isSafe, label } from "../caller.js";
import { draftOf, sendCreate } from "../create.js";
import { checkDefiner } from "../define-check.js";
import { invalidRequestsFor } from "../invalid-requests.js";
import { judgeRefusal } from "../judge-answer.js";
import { ownInput } from "../own-input.js";
import { idOf } from "../own-record.js";
import { couldDoHarm, Places } from "../places.js";
import { rules } from "../rules.js";

export function boundaryChecks(catalog: Catalog): Check[] {
  const check = checkDefiner(catalog);
  return catalog.contract.operations
    .filter((operation) => !isStreamOnly(operation))
    .filter((operation) => operation.body ?? operation.parameters.some((parameter) => parameter.in !== "path"))
    .map((operation) =>
      check("invalid/refused", label(operation), rules.refusal, isSafe(operation) ? "reads" : undefined, (caller) =>
        sendInvalid(caller, operation),
      ),
    );
}

async function sendInvalid(caller: Caller, operation: Operation): Promise<void> {
  const place = await new Places(caller, !isSafe(operation)).for(operation);
  // Even a server that wrongly takes a draft changes nothing that was there.
  const created = caller.catalog.collections.find(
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
