import type { Field } from "../../../common/contract/record-fields.js";
import { withoutSuffix } from "../../../common/contract/roles.js";
import { nounOf, wordsInName } from "../../../common/contract/words.js";
import { getOwn } from "../../../runtime/base/json.js";
import { type Collection, type Envelope, hiddenIdField, type Operation } from "../../../runtime/contract/contract.js";
import { shapeOf } from "../../../runtime/contract/path-template.js";
import { type Schema, typesOf } from "../../../runtime/contract/schema.js";
import { factsOf } from "../../../runtime/contract/schema-facts.js";
import { groupBy } from "../../model/look-ups.js";
import { requestOf, responseOf } from "../collections/find-records.js";
import { RecordShapes, type Slot } from "../collections/record-shapes.js";
import { guessSafe } from "../rules/writes.js";
import { addBatch, listIn } from "./batches.js";
import { isSameRecord, isSameSchema, shareOf } from "./likeness.js";
import { isOwnKey, isProcedure, lastWordOf, nounsFor, rolesOnItem, splitLast } from "./routes.js";
import { schemaOf, type Tree } from "./tree.js";

/** Gives roles on the paths that end in a word and are no collection: singletons, parts of a record, and actions. */
export function addSubResources(tree: Tree): void {
  const byItem = tree.byItem();
  const byPath = new Map([...byItem].map(([item, each]) => [item.replace(/\/\{\}$/, ""), each]));
  addStated(tree);
  addProcedures(tree);
  const onWords = tree.guessable.filter(
    ({ method, path, pathKey }) => pathKey === undefined && method in rolesOnItem && splitLast(path),
  );
  for (const operations of groupBy(onWords, ({ path }) => shapeOf(withoutSuffix(path))).values()) {
    const read = operations.find(({ method }) => method === "GET");
    const holder = read && tree.holderOf(read);
    // The plain rules take `GET /user` for a listing if there is a `/user/{id}`, though it answers with no list.
    const isMistaken = read && holder?.operations.list === read.name && !getOwn(holder.envelopes, read.name)?.response;
    const free = operations.filter((each) => !tree.holderOf(each) || (isMistaken && each.method !== "POST"));
    const [before = "", word = ""] = splitLast(free[0]?.path ?? "") ?? [];
    const owner = byItem.get(shapeOf(before)) ?? byItem.get(shapeOf(before).replace(/\/actions?$/, ""));
    const field = owner && tree.fieldsOf(schemaOf(owner)).named(word);
    // `POST /toys.archive` names its toy in the body.
    const byName = owner ? undefined : byPath.get(shapeOf(before));
    for (const operation of free)
      if (byName && operation.method === "POST" && !/[^s]s$/.test(word) && namesOne(operation, byName, tree))
        addAction(operation, byName, tree);
    if (owner && addAspect(free, word, owner, tree)) continue;
    if ((owner && field && addPart(free, owner, field, tree)) || addSingleton(free, word, tree) || !owner) continue;
    for (const operation of free) if (operation.method !== "GET") addAction(operation, owner, tree);
  }
}

/** `StopJob` is done to a job, and so is a `PutPriority` that takes a job's id and nothing but its fields. */
function addProcedures(tree: Tree): void {
  const owners = tree.collections.filter((each) => tree.withRole(each, "create").some(isProcedure));
  for (const operation of tree.guessable.filter((each) => isProcedure(each) && !tree.holderOf(each))) {
    const [verb = "", ...noun] = wordsInName(lastWordOf(operation));
    const { top, required } = tree.fieldsOf(requestOf(operation));
    const owner = owners.find((each) => {
      const fields = tree.fieldsOf(schemaOf(each));
      const isAbout = nounOf(noun.join("")) === nounOf(each.segment) && guessSafe(operation)?.value === false;
      // A bare `Name` could be anything's.
      const keys = top.filter(({ path }) => isOwnKey(path, each.segment) && (isAbout || wordsInName(path).length > 1));
      const givesFields =
        required.length > 1 && required.every((name) => fields.named(name) ?? isOwnKey(name, each.segment));
      return keys.length > 0 && (isAbout || (givesFields && /^(put|set|update|modify|tag)$/.test(verb)));
    });
    if (owner) addAction(operation, owner, tree);
  }
}

function namesOne(operation: Operation, collection: Collection, tree: Tree): boolean {
  const nouns = nounsFor(collection);
  // Only an API that has no ids in its paths does this. In any other, it may as well be a search or a check.
  const hasNoItemPaths = collection.itemPath.endsWith("{_id}") && collection.isAdded === true;
  return (
    hasNoItemPaths &&
    tree
      .fieldsOf(requestOf(operation))
      .top.some(({ path }) => path === "id" || nouns.includes(nounOf(path.replace(/_?id$/i, ""))))
  );
}

function addStated(tree: Tree): void {
  for (const [operation, { role, collection: path }] of tree.stated.statements) {
    const owner = tree.collections.find((each) => shapeOf(withoutSuffix(each.path)) === shapeOf(withoutSuffix(path)));
    if (!owner) continue;
    if (role === "action") addAction(operation, owner, tree);
    if (role === "createMany") addBatch(operation, owner, listIn(operation, owner, tree) ?? [], tree);
    if (role === "login") tree.assign(operation, owner, { role }, recordEnvelope(operation, owner, tree));
    if (role !== "part" && role !== "values") continue;
    const field = tree.findings.ofOperation(operation).stated(["field"])?.text() ?? splitLast(operation.path)?.[1];
    const declared = tree.fieldsOf(schemaOf(owner)).meantBy(field ?? "");
    const envelope =
      role === "values" ? valuesEnvelope(operation, tree) : declared && partEnvelope(operation, declared, tree);
    tree.assign(operation, owner, { role, field: declared?.path ?? field }, envelope ?? { request: [], response: [] });
  }
}

export function valuesEnvelope(operation: Operation, tree: Tree): Envelope | undefined {
  const body = responseOf(operation);
  const isTexts = (schema: Schema | undefined): boolean =>
    typesOf(factsOf(schema, tree.schemas).flat.items, tree.schemas).includes("string");
  const response = isTexts(body) ? [] : tree.fieldsOf(body).top.find(({ schema }) => isTexts(schema))?.keys;
  return response && { response };
}

function addAction(operation: Operation, owner: Collection, tree: Tree): void {
  tree.assign(operation, owner, { role: "action" }, recordEnvelope(operation, owner, tree));
}

/** Where the bodies have a collection's record, or fields for it. */
export function recordEnvelope(operation: Operation, collection: Collection, tree: Tree): Envelope {
  const [body, record] = [responseOf(operation), schemaOf(collection)];
  const slots = [{ keys: [], schema: body }, ...tree.fieldsOf(body).top];
  const response =
    slots.find(({ schema }) => isSameSchema(schema, record)) ??
    slots.find(({ schema }) => tree.fieldsOf(schema).top.length > 2 && isSameRecord(schema, record, tree.schemas));
  const request = new RecordShapes(collection.segment, "", tree.schemas).item(requestOf(operation));
  return { request: request?.keys, response: response?.keys };
}

/** `/pods/{name}/status` and `/users/{id}/profile` take and give the record itself, or some of its fields. */
function addAspect(operations: Operation[], word: string, owner: Collection, tree: Tree): boolean {
  const record = schemaOf(owner);
  const own = operations.filter(({ method }) => /GET|PUT|PATCH/.test(method));
  const [shown, given] = ["GET", "PUT"]
    .map((method) => own.find((each) => each.method === method))
    .map((each) => each && valueSchemaOf(each));
  const field = tree.fieldsOf(record).named(word);
  const isWhole =
    isSameSchema(shown, record) &&
    isSameSchema(given, record) &&
    field !== undefined &&
    !isSameSchema(field.schema, record);
  const isSome =
    !field &&
    own.length > 1 &&
    /^(profile|details|info|scale|attributes)$/.test(word) &&
    shareOf(shown, record, tree.schemas) === 1;
  for (const operation of isWhole || isSome ? own : []) {
    const role = operation.method === "PUT" && !isWhole ? "update" : (rolesOnItem[operation.method] ?? "update");
    tree.assign(operation, owner, { role }, { request: [], response: [] }, "its body has only fields of the record");
  }
  return isWhole || isSome;
}

function addPart(operations: Operation[], owner: Collection, field: Field, tree: Tree): boolean {
  const parts = operations.map((operation) => [operation, partEnvelope(operation, field, tree)] as const);
  const hasValue = parts.some(([{ method }, envelope]) => method !== "DELETE" && method !== "POST" && envelope);
  const isWritten = parts.some(([{ method }, envelope]) => method !== "GET" && envelope);
  // A list with a URL of its own, and no way to write it, is seldom the record's own field.
  if (!hasValue || (!isWritten && field.types.includes("array"))) return false;
  for (const [operation, envelope] of parts) {
    if (envelope) tree.assign(operation, owner, { role: "part", field: field.path }, envelope);
    else if (operation.method !== "GET") addAction(operation, owner, tree);
  }
  return true;
}

function valueSchemaOf(operation: Operation): Schema | undefined {
  return operation.method === "GET" ? responseOf(operation) : requestOf(operation);
}

/** Undefined for an operation that neither gives nor takes the field's value, and does not delete it. */
function partEnvelope(operation: Operation, field: Field, tree: Tree): Envelope | undefined {
  const holdsValue = (schema: Schema | undefined): boolean =>
    tree.fieldsOf(field.schema).top.length > 0
      ? shareOf(schema, field.schema, tree.schemas) > 0.5
      : typesOf(schema, tree.schemas).some((type) => field.types.includes(type));
  const keysIn = (body: Schema | undefined): string[] | undefined => {
    const fields = tree.fieldsOf(body);
    const inner = fields.named(field.path) ?? (fields.top.length === 1 ? fields.top[0] : undefined);
    return inner && holdsValue(inner.schema) ? inner.keys : holdsValue(body) ? [] : undefined;
  };
  const envelope = { request: keysIn(requestOf(operation)), response: keysIn(responseOf(operation)) };
  const { method } = operation;
  return method === "DELETE" || (method === "GET" ? envelope.response : envelope.request) ? envelope : undefined;
}

function addSingleton(operations: Operation[], word: string, tree: Tree): boolean {
  const read = operations.find(({ method }) => method === "GET");
  const answer = responseOf(read);
  if (!read || answer === undefined) return false;
  const shapes = new RecordShapes(word, "", tree.schemas);
  const shown = shapes.item(answer);
  const types = typesOf(answer, tree.schemas);
  const writes = (operation: Operation): boolean => {
    const body = requestOf(operation);
    if (!shown) return operation.method === "PUT" && typesOf(body, tree.schemas).some((type) => types.includes(type));
    const given = shapes.item(body)?.schema;
    if (given === undefined || operation.method === "DELETE") return false;
    const isFreeForm = [given, shown.schema].some((each) => tree.fieldsOf(each).top.length === 0);
    const share = shareOf(given, shown.schema, tree.schemas);
    return operation.method === "POST" ? share > 0.5 && !shapes.isListing(answer) : isFreeForm || share > 0;
  };
  const writers = operations.filter(writes);
  if (writers.length === 0) return false;
  const collection = addSingletonAt(read, shown, tree);
  for (const operation of operations.filter((each) => /GET|DELETE/.test(each.method) || writers.includes(each))) {
    const result = responseOf(operation);
    const reason = "its path has one value, which a GET shows and another method writes";
    if (!shown) {
      const response = typesOf(result, tree.schemas).some((type) => types.includes(type)) ? [] : undefined;
      tree.assign(operation, collection, { role: "part", field: "value" }, { request: [], response }, reason);
      continue;
    }
    const slot = shapes.item(result);
    const envelope = {
      request: shapes.item(requestOf(operation))?.keys,
      response: slot && shapes.resembles(slot, shown.schema) ? slot.keys : undefined,
    };
    tree.assign(operation, collection, { role: rolesOnItem[operation.method] ?? "update" }, envelope, reason);
  }
  return true;
}

/** With no `shown`, the value is no object, and is kept in the field `value` of one. */
export function addSingletonAt(read: Operation, shown: Slot | undefined, tree: Tree): Collection {
  const singleton = withoutSuffix(read.path);
  const path = tree.isTaken(singleton) || tree.isTaken(`${singleton}/{}`) ? `${singleton}/_one` : singleton;
  const collection = { ...tree.draft(path, "_id", shown?.schema ?? true, hiddenIdField), singleton };
  tree.add(collection);
  tree.findings.ofCollection(collection, path === singleton ? [read.path] : []);
  return collection;
}
