import type { Role } from "../../../common/contract/roles.js";
import { declaresError } from "../../../common/contract/statuses.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Collection, Envelope, Operation } from "../../../runtime/contract/contract.js";
import type { Guess } from "../../model/findings.js";
import { requestOf } from "../collections/find-records.js";
import { isSameRecord, nameOfSchema } from "../conventions/likeness.js";
import { procedureOf } from "../conventions/routes.js";
import { schemaOf } from "../conventions/tree.js";
import type { RecordView } from "./record-view.js";

/** Whether a request can put a record there, and the contract has a way to see or remove it. */
export function guessStateful(view: RecordView, isShownElsewhere: boolean): Guess<boolean> {
  const { envelopes, singleton } = view.collection;
  const envelopeOf = ({ name }: Operation): Envelope => getOwn(envelopes, name) ?? {};
  if (singleton !== undefined) return { value: true, reason: "it shows an example until it is written" };
  const canCreate =
    view.withRole("create", "createMany", "replace").some((each) => envelopeOf(each).request) ||
    view.withRole("create").some((each) => !each.body && envelopeOf(each).response);
  if (takesMembers(view)) return { value: true, reason: "a PUT with no body adds a member, and a DELETE removes it" };
  const canShow = view.withRole("read", "list", "search").some((each) => envelopeOf(each).response);
  const untilFilled = "so it answers from examples until fixtures fill it";
  if (!canCreate) return { value: false, reason: `no request can create a record, ${untilFilled}` };
  return canShow || isShownElsewhere || view.withRole("remove").length > 0
    ? { value: true, reason: "one request can create a record, and another can show or remove it" }
    : { value: false, reason: `no request shows or removes a record, ${untilFilled}` };
}

/** `PUT /teams/{id}/members/{userId}` says all in its path. */
function takesMembers(view: RecordView): boolean {
  const [put] = view.withRole("replace");
  const has = (...roles: Role[]): boolean => view.withRole(...roles).length > 0;
  return put !== undefined && !put.body && !has("create") && has("remove") && has("list", "read");
}

export function guessMembersOf(view: RecordView, others: Collection[]): Guess<string> | undefined {
  const source = (takesMembers(view) ? others : []).find(
    (each) =>
      each !== view.collection &&
      !each.path.includes("{") &&
      (each.operations.create ?? each.operations.read) !== undefined &&
      isSameRecord(schemaOf(each), schemaOf(view.collection), view.schemas),
  );
  return source && { value: source.path, reason: "a PUT with no body adds a record like those" };
}

/** Undefined for an operation that is never taken to create: a PATCH, or a POST on a record beside a real create. */
export function guessCreatesIfMissing(
  operation: Operation,
  role: "replace" | "update",
  view: RecordView,
): Guess<boolean> | undefined {
  const hasCreate = view.withRole("create").length > 0 || view.collection.includes !== undefined;
  const isPlain = view.collection.operations[role] === operation.name;
  if (view.collection.singleton !== undefined || (!isPlain && (hasCreate || role === "update"))) return undefined;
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
export function guessSafe(operation: Operation): Guess<boolean> | undefined {
  const procedure = procedureOf(operation);
  if (procedure === undefined) return undefined;
  return readingVerbs.test(procedure)
    ? { value: true, reason: `the procedure ${procedure} is named like a read` }
    : { value: false, reason: `the procedure ${procedure} is not named like a read, so verify takes it for a write` };
}

/** Whether an operation declares a header of conditional requests. */
export function mentionsEtags({ parameters, responses }: Operation): boolean {
  const headers = [
    ...parameters.filter((each) => each.in === "header"),
    ...Object.values(responses).flatMap((each) => each.headers ?? []),
  ];
  return headers.some(({ name }) => /^(etag|if-match|if-none-match)$/i.test(name));
}

export function guessIdempotencyKey({ method, parameters }: Operation): Guess<string> | undefined {
  const header = parameters.find((each) => each.in === "header" && /idempoten/i.test(each.name));
  return header && method !== "GET" ? { value: header.name, reason: "the header is named so" } : undefined;
}

/** Many APIs have no PATCH, and take part of a record by PUT. */
export function guessMerges(operation: Operation, view: RecordView, description: string): Guess<boolean> | undefined {
  if (
    /only the (\w+ )?(fields|attributes|properties)|\b(sparse|partial) update|(remain|left) unchanged/i.test(
      description,
    )
  )
    return { value: true, reason: "its description says that it may give part of the record" };
  const given = view.givenBy(operation);
  if (given.required.length > 0 || view.withRole("update").length > 0) return undefined;
  if (/update|edit|patch/i.test(nameOfSchema(requestOf(operation)) ?? ""))
    return { value: true, reason: "its body is called an update, and requires nothing" };
  const needed = view
    .withRole("create")
    .flatMap((create) => view.givenBy(create).required)
    .find((name) => given.at(name));
  return needed === undefined
    ? undefined
    : { value: true, reason: `it may leave out ${needed}, which a create requires` };
}
