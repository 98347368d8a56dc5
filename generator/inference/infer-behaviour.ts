import { type Role, rolesIn } from "../../common/contract/roles.js";
import { getOwn, mapValues } from "../../runtime/base/json.js";
import type { Contract, Operation } from "../../runtime/contract/contract.js";
import type { Cursor } from "../documents/cursor.js";
import { ContractFindings, type Findings } from "../model/findings.js";
import { StatedRoles } from "./collections/roles.js";
import { addConventions } from "./conventions/add-conventions.js";
import type { Parts } from "./conventions/tree.js";
import { FillInference } from "./infer-fills.js";
import { inferListing } from "./infer-listing.js";
import { RecordInference } from "./infer-records.js";
import type { Describe } from "./rules/ids.js";
import { guessInputs, guessOutputs } from "./rules/mappings.js";
import { queryParameters } from "./rules/parameters.js";
import { RecordView } from "./rules/record-view.js";
import { addRolesByName, guessTakesName, hasResourceNames } from "./rules/resource-names.js";
import { guessCopies, guessCounter, guessEditedList, guessSets, guessStamps } from "./rules/states.js";
import { guessCreatesIfMissing, guessIdempotencyKey, guessMerges, guessSafe, mentionsEtags } from "./rules/writes.js";
import { among, fieldNamed, fieldsNamed, findField } from "./stated-values.js";

const flag = (stated: Cursor): boolean => stated.flag() === true;

/** Adds what the rules find, or `x-livespec` states, to a contract's operations and collections, in place. */
export function inferBehaviour(
  { operations, collections, schemas }: Parts,
  findings: ContractFindings,
  describe: Describe = () => "",
): void {
  const byName = new Map(operations.map((operation) => [operation.name, operation]));
  const views = new Map(collections.map((collection) => [collection, new RecordView(collection, byName, schemas)]));
  const roles = rolesIn(collections);
  const planned = operations.map((operation) => {
    const { role, collection } = roles.get(operation.name) ?? {};
    return { operation, role, view: collection && views.get(collection), own: findings.ofOperation(operation) };
  });
  const hasNames = hasResourceNames(operations);
  for (const { operation, own } of planned)
    operation.takesName =
      own.decide(["takesName"], hasNames ? guessTakesName(operation) : undefined, flag) || undefined;
  const takingNames = operations.filter(({ takesName }) => takesName);
  for (const view of views.values()) addRolesByName(view, takingNames);
  const records = new RecordInference([...views.values()], findings);
  records.inferIdentities(describe);
  for (const { operation, role, view, own } of planned) if (role && view) inferMappings(operation, role, view, own);
  records.inferContents();

  const fills = new FillInference(schemas);
  const withEtags = new Set(planned.flatMap(({ operation, view }) => (view && mentionsEtags(operation) ? view : [])));
  for (const { operation, role, view, own } of planned) {
    if (view && (role === "list" || role === "search" || role === "count")) inferListing(operation, view, own);
    if (view && role === "action") inferAction(operation, view, own);
    if (view && (role === "replace" || role === "update")) {
      const guess = guessCreatesIfMissing(operation, role, view);
      operation.createsIfMissing = own.decide(["createsIfMissing"], guess, flag) || undefined;
    }
    if (view && role === "replace") {
      const guess = guessMerges(operation, view, describe(operation));
      operation.merges = own.decide(["merges"], guess, flag) || undefined;
    }
    inferHeaders(operation, (view !== undefined && withEtags.has(view)) || mentionsEtags(operation), own);
    fills.infer(operation, role, view, own);
  }
}

/** A Contract that an earlier release generated, with what it lacks guessed now. */
export function withInferredBehaviour(earlier: Contract): Contract {
  const contract = {
    ...earlier,
    collections: earlier.collections.map((collection) => ({ ...collection })),
    operations: earlier.operations.map((operation) => ({
      ...operation,
      responses: mapValues(operation.responses, (response) => ({ ...response })),
    })),
  };
  const findings = new ContractFindings();
  addConventions(contract, findings, new StatedRoles([], findings));
  inferBehaviour(contract, findings);
  return contract;
}

function inferMappings(operation: Operation, role: Role, view: RecordView, findings: Findings): void {
  const part = getOwn(view.collection.others ?? {}, operation.name)?.field;
  if (part !== undefined) {
    if (view.collection.singleton === undefined)
      findings.note(["field"], { value: part, reason: "the path ends in its name" });
    return;
  }
  const [given, shown] = [view.givenBy(operation), view.shownBy(operation)];
  const inQuery = queryParameters(operation).map(({ name }) => name);
  operation.inputs = findings.decideEach(
    ["inputs"],
    guessInputs(operation, role, view),
    (stated) => fieldsNamed(stated, view),
    (name, stated) =>
      findField(name, given) ??
      (given.top.length === 0 && operation.body
        ? name
        : among(
            name,
            [...inQuery, ...given.top.map(({ path }) => path)],
            `a query parameter of ${operation.name}, or a field of its body`,
            stated,
          )),
  );
  operation.outputs = findings.decideEach(
    ["outputs"],
    guessOutputs(operation, view),
    (stated) => fieldNamed(stated.text(), view, stated),
    (name, stated) =>
      findField(name, shown) ??
      among(
        name,
        shown.top.map(({ path }) => path),
        `a field of the record that ${operation.name} answers with`,
        stated,
      ),
  );
}

function inferAction(operation: Operation, view: RecordView, findings: Findings): void {
  const action = getOwn(view.collection.others ?? {}, operation.name);
  if (!action) return;
  action.sets = findings.decideValues(["sets"], guessSets(operation, view), (name, stated) =>
    fieldNamed(name, view, stated),
  );
  action.stamps = findings.decide(["stamps"], guessStamps(operation, view), (stated) => fieldsNamed(stated, view));
  action.counter = findings.decide(
    ["counter"],
    guessCounter(operation, view),
    (stated) => fieldsNamed(stated, view)[0],
  );
  for (const key of ["adds", "removes"] as const)
    action[key] = findings.decide(
      [key],
      guessEditedList(operation, view, key),
      (stated) => fieldsNamed(stated, view)[0],
    );
  action.copies = findings.decide(["copies"], guessCopies(operation, view), flag) || undefined;
}

function inferHeaders(operation: Operation, hasEtags: boolean, findings: Findings): void {
  if (operation.method === "GET")
    operation.isUnsafe = findings.decide(["safe"], guessSafe(operation), flag) === false || undefined;
  const guess = hasEtags
    ? { value: true, reason: "it, or another on its records, declares ETag or a header that tests it" }
    : undefined;
  operation.isConditional = findings.decide(["conditional"], guess, flag) || undefined;
  operation.idempotencyKey = findings.decide(["idempotencyKey"], guessIdempotencyKey(operation), (stated) =>
    stated.value === false ? undefined : stated.text(),
  );
}
