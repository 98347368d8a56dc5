import { declaresErrors } from "../../common/contract/statuses.js";
import { SchemaReader } from "../../common/sample/schema-reader.js";
import { filterKeys, getOwn, mapValues } from "../../runtime/base/json.js";
import type { Contract, Fill, Operation, Paging } from "../../runtime/contract/contract.js";
import { essenceOf, mediaKindOf, preferredType, successOf } from "../../runtime/contract/media.js";
import type { Schema } from "../../runtime/contract/schema.js";
import { ContractFindings, type Findings, type Guess } from "../model/findings.js";
import { rolesIn } from "./collections/roles.js";
import { guessAcknowledgement, guessCounts, guessErrorFields } from "./rules/fills.js";
import { guessFilters, guessFirstPage, guessPaging, pagingKeys, queryParameters } from "./rules/listing.js";
import { guessGenerated, guessParentFields, guessSlugSource } from "./rules/record-fields.js";
import { recordView, type RecordView } from "./rules/record-view.js";
import { guessCreatesIfMissing, guessSafe, guessStateful } from "./rules/writes.js";
import {
  fieldNamed,
  oneOrMore,
  pathParameterNamed,
  queryParameterNamed,
  readFill,
  readFilter,
} from "./stated-values.js";

type Parts = Pick<Contract, "operations" | "collections" | "schemas">;

/** Adds what the rules find, or `x-livespec` states, to a contract's operations and collections, in place. */
export function inferBehaviour({ operations, collections, schemas }: Parts, findings: ContractFindings): void {
  const reader = new SchemaReader(schemas, "response");
  const views = new Map(collections.map((collection) => [collection, recordView(collection, reader)]));
  const byName = new Map(operations.map((operation) => [operation.name, operation]));
  for (const view of views.values()) inferCollection(view, byName, findings.ofCollection(view.collection));

  const roles = rolesIn(collections);
  const errorFieldsOf = errorFieldFinder(reader);
  for (const operation of operations) {
    const own = findings.ofOperation(operation);
    const { role, collection } = roles.get(operation.name) ?? {};
    const view = collection && views.get(collection);
    const isListing = role === "list" || role === "search";
    if (view && isListing) inferListing(operation, view, own);
    if (view && (role === "replace" || role === "update")) {
      const guess = guessCreatesIfMissing(operation, role, view.collection);
      operation.createsIfMissing =
        own.decide(["createsIfMissing"], guess, (stated) => stated.flag() === true) || undefined;
    }
    if (operation.method === "GET")
      operation.isUnsafe =
        own.decide(["safe"], guessSafe(operation), (stated) => stated.flag() === true) === false || undefined;
    own.stated(["fills"])?.allowKeys(Object.keys(operation.responses));
    const success = successOf(operation).response;
    for (const [status, response] of Object.entries(operation.responses)) {
      const type = preferredType(response.content);
      if (type === undefined) continue;
      const body = response.content[type] ?? true;
      const isError =
        /^[45d]/.test(status) &&
        declaresErrors(operation) &&
        (mediaKindOf(type) === "json" || essenceOf(type).endsWith("xml"));
      const isSuccess = status.startsWith("2") || response === success;
      const guesses = {
        ...(isError && errorFieldsOf(body)),
        ...(isSuccess && view && successFields(body, operation, view, isListing)),
      };
      response.fills = own.decideEach(["fills", status], guesses, readFill);
    }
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
  inferBehaviour(contract, new ContractFindings());
  return contract;
}

function inferCollection(view: RecordView, operations: Map<string, Operation>, findings: Findings): void {
  const { collection } = view;
  const guess = guessStateful(collection, operations.get(collection.operations.create ?? ""));
  const isStateful = findings.decide(["stateful"], guess, (stated) => stated.flag() === true);
  collection.isStateful = (isStateful && !collection.isStateless) || undefined;
  collection.slugFrom = findings.decide(["slugFrom"], guessSlugSource(view), (stated) =>
    oneOrMore(stated).map((each) => each.text()),
  );
  collection.generated = findings.decideEach(["generated"], guessGenerated(view), (stated, name) => {
    fieldNamed(name, view, stated);
    return stated.oneOf(["creationTime", "updateTime", "random"]);
  });
  const paths = Object.values(collection.operations).flatMap((name) => operations.get(name)?.path ?? []);
  collection.parentFields = findings.decideEach(["parentFields"], guessParentFields(view, paths), (stated, name) => {
    pathParameterNamed(name, collection, stated);
    return fieldNamed(stated.text(), view, stated);
  });
}

function inferListing(operation: Operation, view: RecordView, findings: Findings): void {
  findings.stated(["paging"])?.allowKeys([...pagingKeys, "firstPage"]);
  const guesses = guessPaging(operation, view);
  const paging: Paging = {};
  for (const key of pagingKeys) {
    const names = findings.decide<string[] | false>(["paging", key], guesses[key], (stated) =>
      stated.value === false
        ? false
        : oneOrMore(stated).map((each) => queryParameterNamed(each.text(), operation, each)),
    );
    if (names && names.length > 0) paging[key] = names;
  }
  const page = queryParameters(operation).find(({ name }) => paging.page?.includes(name));
  if (page) {
    paging.firstPage = findings.decide(["paging", "firstPage"], guessFirstPage(page, view), (stated) =>
      stated.value === 0 || stated.value === 1 ? stated.value : stated.fail('"firstPage" must be 0 or 1.'),
    );
  }
  const pagingNames = pagingKeys.flatMap((key) => paging[key] ?? []);
  operation.paging = pagingNames.length > 0 ? paging : undefined;
  const filters = filterKeys(guessFilters(operation, view), (name) => !pagingNames.includes(name));
  operation.filters = findings.decideEach(["filters"], filters, (stated, name) => {
    queryParameterNamed(name, operation, stated);
    return readFilter(stated, view);
  });
}

function successFields(
  body: Schema,
  { name }: Operation,
  view: RecordView,
  isListing: boolean,
): Record<string, Guess<Fill>> {
  const keys = getOwn(view.collection.envelopes, name)?.response;
  if (!isListing) return guessAcknowledgement(body, view, keys?.length === 0 ? "record" : "other");
  return keys ? { ...guessCounts(body, view.reader), ...guessAcknowledgement(body, view, "list") } : {};
}

/** Most operations share their error schemas. */
function errorFieldFinder(reader: SchemaReader): (body: Schema) => Record<string, Guess<Fill>> {
  const known = new Map<Schema | string, Record<string, Guess<Fill>>>();
  return (body) => {
    const key = typeof body === "object" && Object.keys(body).length === 1 ? (body.$ref ?? body) : body;
    const fields = known.get(key) ?? guessErrorFields(body, reader);
    known.set(key, fields);
    return fields;
  };
}
