import { declaresError } from "../../../common/contract/statuses.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Collection, CollectionRole, Envelope, Operation } from "../../../runtime/contract/contract.js";
import type { Guess } from "../../model/findings.js";

/** Whether a request can put a record there, and the contract has a way to see or remove it. */
export function guessStateful({ operations, envelopes }: Collection, create: Operation | undefined): Guess<boolean> {
  const envelopeOf = (role: CollectionRole): Envelope => getOwn(envelopes, operations[role] ?? "") ?? {};
  const createsFromNothing = create !== undefined && !create.body && envelopeOf("create").response !== undefined;
  const untilFilled = "so it answers from examples until fixtures fill it";
  if (!envelopeOf("create").request && !envelopeOf("replace").request && !createsFromNothing)
    return { value: false, reason: `no request can create a record, ${untilFilled}` };
  return (envelopeOf("read").response ?? envelopeOf("list").response ?? operations.remove) === undefined
    ? { value: false, reason: `no request shows or removes a record, ${untilFilled}` }
    : { value: true, reason: "one request can create a record, and another can show or remove it" };
}

/** Undefined for an operation that is never taken to create: a PATCH, or a POST on a record beside a real create. */
export function guessCreatesIfMissing(
  operation: Operation,
  role: "replace" | "update",
  { operations }: Collection,
): Guess<boolean> | undefined {
  const hasCreate = operations.create !== undefined;
  if (role === "update" && (operation.method !== "POST" || hasCreate)) return undefined;
  if (201 in operation.responses) return { value: true, reason: "it declares 201" };
  if (!hasCreate) return { value: true, reason: "the collection has no other way to create" };
  return declaresError(operation, 404)
    ? { value: false, reason: "it declares 404, and the collection has a POST" }
    : { value: true, reason: "it declares no 404" };
}

const readingVerbs =
  /^(batch|admin)?(get|list|describe|search|find|read|query|lookup|show|view|check|count|echo|info|status)/i;

/** Where a parameter names a procedure, as in `GET /?Action=DeleteQueue`, the method says nothing of what it does. */
export function guessSafe({ conditions = [] }: Operation): Guess<boolean> | undefined {
  const named = conditions.find(
    ({ name, value }) => value !== undefined && /action|method|target|^(op|operation|cmd|command|do)$/i.test(name),
  );
  if (named?.value === undefined) return undefined;
  return readingVerbs.test(named.value.replace(/^.*\./, ""))
    ? { value: true, reason: `the procedure ${named.value} is named like a read` }
    : { value: false, reason: `the procedure ${named.value} is not named like a read, so verify takes it for a write` };
}
