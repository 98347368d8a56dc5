import { isScalar } from "../../../common/contract/record-fields.js";
import { nounOf, plainName } from "../../../common/contract/words.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Collection, CollectionRole, Envelope, Operation } from "../../../runtime/contract/contract.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import type { Schema } from "../../../runtime/contract/schema.js";
import { groupBy } from "../../model/look-ups.js";
import { readHints } from "../collections/apply-annotations.js";
import { findRecords, type Hints, requestOf, responseOf } from "../collections/find-records.js";
import { RecordShapes } from "../collections/record-shapes.js";
import type { Roles } from "../collections/roles.js";
import { isSameRecord, isSameSchema, shareOf } from "./likeness.js";
import { isOwnKey, isProcedure, loosePlaceOf, placeOf, type Route, routeOf, segmentOf } from "./routes.js";
import { schemaOf, type Tree } from "./tree.js";

/** A collection with the operations that it will get, if it is wanted. */
export interface Candidate {
  collection: Collection;
  routes: (Route & { envelope: Envelope })[];
  idReason: string;
}

const noRoles: Roles = {
  list: undefined,
  create: undefined,
  read: undefined,
  replace: undefined,
  update: undefined,
  remove: undefined,
};
const allRoles = Object.keys(noRoles) as CollectionRole[];

/**
 * Gives roles to the operations on verb paths, on paths with a suffix, and on `/repos/{owner}/{repo}`. It returns the
 * collections that can only be listed or only be added to, which are of use only as a view of another.
 */
export function addRoutedCollections(tree: Tree): Candidate[] {
  const known = new Map(tree.collections.toReversed().map((each) => [placeOf(each.path), each]));
  const guessed = tree.guessable.flatMap((operation) => {
    const [route, holder] = [routeOf(operation), tree.holderOf(operation)];
    return route && (!holder || isOnlyVerb(holder, tree)) ? route : [];
  });
  const views: Candidate[] = [];
  const all = [...statedRoutes(tree), ...guessed];
  const plain = [...tree.collections, ...all.filter(({ isJoined }) => !isJoined)];
  const nearest = new Map(plain.toReversed().map(({ path }) => [loosePlaceOf(path), placeOf(path)]));
  const keyOf = ({ path, isJoined }: Route): string =>
    isJoined ? (nearest.get(loosePlaceOf(path)) ?? loosePlaceOf(path)) : placeOf(path);
  for (const [place, routes] of groupBy(all, keyOf)) {
    const candidate = candidateFor(routes, known.get(place), tree);
    if (!candidate) continue;
    const roles = new Set(candidate.routes.map(({ role }) => role));
    const standsAlone =
      (roles.has("create") && roles.size > 1) ||
      (roles.has("replace") && roles.has("read")) ||
      candidate.routes.some(({ parameter, operation }) => parameter !== undefined || tree.stated.has(operation));
    if (standsAlone || !candidate.collection.isAdded) accept(candidate, tree);
    else if (roles.has("create") || roles.has("list")) views.push(candidate);
  }
  for (const collection of tree.collections) findMissedList(collection, tree);
  return views;
}

/** The plain rules take `/toys/get/{id}` for a collection. `/view/{id}` is one, if it can be written too. */
function isOnlyVerb(collection: Collection, tree: Tree): boolean {
  const verb = plainName(collection.segment);
  return tree.withRole(collection, ...allRoles).every((operation) => routeOf(operation)?.verb === verb);
}

export function accept({ collection, routes, idReason }: Candidate, tree: Tree): void {
  const findings = tree.findings.ofCollection(
    collection,
    routes.map(({ operation }) => operation.path),
  );
  if (collection.isAdded) {
    tree.add(collection);
    findings.note(["id", "field"], { value: collection.id.field, reason: idReason });
  }
  for (const { operation, role, envelope, verb } of routes) {
    // Fixtures may have put records where the plain rules had them.
    const { path } = (role === "read" ? tree.holderOf(operation) : undefined) ?? collection;
    if (path !== collection.path) (collection.includes ??= []).push({ path, shared: parameterNames(path).length });
    tree.assign(operation, collection, { role }, envelope, verb && `its path has the verb "${verb}"`);
  }
}

function statedRoutes(tree: Tree): Route[] {
  return [...tree.stated.statements].flatMap(([operation, { role: stated, collection: path }]) => {
    const role = stated === "search" ? "list" : stated;
    const parameter = parameterNames(operation.path)[parameterNames(path).length];
    // Without a path that leads to it, a collection that is not there is a slip of the pen.
    const isMeant = placeOf(operation.path).startsWith(path.replace(/\{[^}]*\}/g, "{}").replace(/e?s$/, ""));
    const isItself = path === operation.path && role !== "list" && role !== "create";
    return role in noRoles && isMeant && !isItself && !tree.holderOf(operation)
      ? { operation, path, parameter, role: role as CollectionRole }
      : [];
  });
}

function candidateFor(all: Route[], known: Collection | undefined, tree: Tree): Candidate | undefined {
  const { path = "" } = known ?? all.find(({ role }) => role === "list") ?? all[0] ?? {};
  const parameter = all.find((route) => route.parameter !== undefined)?.parameter;
  const itemPath = known?.itemPath ?? `${path}/{${parameter ?? "_id"}}`;
  if (!known && (tree.isTaken(path) || tree.isTaken(itemPath))) return undefined;
  const key = keyOfProcedures(all, tree);
  const idName = parameter ?? key ?? parameterNames(itemPath).at(-1) ?? "";
  const shapes = new RecordShapes(segmentOf(path), idName, tree.schemas);
  const roles = { ...noRoles };
  for (const role of allRoles) roles[role] = known && tree.withRole(known, role)[0];

  // A record is named by a word of its own, as in `toy_id`, by the key that wraps it, or by a bare `name` or `key`.
  const wrappers = all.flatMap(({ operation }) =>
    tree.fieldsOf(responseOf(operation)).top.filter(({ types }) => types.includes("object")),
  );
  const nouns = ["", ...[segmentOf(path), ...wrappers.map((each) => each.path)].map(nounOf)];
  const routes = all.flatMap((route): Route | [] => {
    const { operation, role, verb } = route;
    if (tree.stated.has(operation)) return route;
    const isPlural = isProcedure(operation) && /[^su]s$/.test(route.path) && listKeys(operation, shapes, tree);
    if (role === "read" && (isPlural || shapes.isListing(responseOf(operation))))
      return route.parameter === undefined ? { ...route, role: "list" } : [];
    if (role === "list") return listKeys(operation, shapes, tree) ? route : [];
    // Beside a real read, `/toys/{id}/details` is something else.
    if (role === "read" && verb !== undefined && roles.read) return [];
    if (role !== "create" && isProcedure(operation))
      return key !== undefined && tree.fieldsOf(requestOf(operation)).at(key) ? route : [];
    return role === "create" || route.parameter !== undefined || takesId(operation, nouns, tree) ? route : [];
  });
  if (routes.length === 0) return undefined;
  for (const { role, operation } of routes) roles[role] ??= operation;

  const statedHints = readHints(
    tree.findings.ofCollection(
      { path, itemPath },
      routes.map((each) => each.operation.path),
    ),
  );
  const find = (some: Roles): ReturnType<typeof findRecords> =>
    findRecords(some, [], shapes, { ...guessHints(some, shapes, tree), ...definedIn(statedHints) }, tree.schemas);
  const found = find(roles);
  // Where records lack the field that procedures name them by, it takes the name that a create gives.
  const shown = tree.fieldsOf(found.record);
  const givenName = tree
    .fieldsOf(requestOf(roles.create))
    .required.find((name) => shown.at(name) && isOwnKey(name, segmentOf(path)));
  const idField = key !== undefined && !shown.at(found.id.field) ? (givenName ?? key) : found.id.field;
  const collection = known ?? tree.draft(path, parameter ?? "_id", found.record, idField);
  if (tree.fieldsOf(collection.record).top.length === 0 && tree.fieldsOf(found.record).top.length > 0)
    collection.shape = found.record;

  const withEnvelopes = routes.flatMap((route) => {
    const { operation, role } = route;
    const isFirst = roles[role] === operation;
    const { envelopes } = isFirst ? found : find({ ...roles, [role]: operation });
    const envelope = getOwn(envelopes, operation.name) ?? {};
    const listed = role === "list" ? shapes.list(responseOf(operation))?.schema : undefined;
    const isOtherList = listed !== undefined && !isFirst && !isSameRecord(listed, schemaOf(collection), tree.schemas);
    return isOtherList && !tree.stated.has(operation) ? [] : { ...route, envelope };
  });
  return { collection, routes: withEnvelopes, idReason: found.idReason };
}

/** The field by which procedures name one record: one that is named after it, or the only one that they require. */
function keyOfProcedures(routes: Route[], tree: Tree): string | undefined {
  const keys = routes.flatMap(({ role, operation, path }) => {
    if (!isProcedure(operation) || (role !== "read" && role !== "remove")) return [];
    const { top, required } = tree.fieldsOf(requestOf(operation));
    const names = top.filter(isScalar).map((field) => field.path);
    const isOwn = (name: string): boolean => isOwnKey(name, segmentOf(path));
    const needed = names.filter((name) => required.includes(name));
    return needed.find(isOwn) ?? (needed.length === 1 ? needed[0] : names.find(isOwn)) ?? [];
  });
  return keys[0];
}

function definedIn(hints: Hints): Hints {
  return Object.fromEntries(Object.entries(hints).filter(([, value]) => value !== undefined));
}

function guessHints(roles: Roles, shapes: RecordShapes, tree: Tree): Hints {
  const listed = shapes.list(responseOf(roles.list))?.schema;
  const answer = responseOf(roles.read ?? roles.create);
  // `{ ok, channel }` wraps the record that the listing has many of, whatever the key is called.
  const wrapper = isSameSchema(answer, listed)
    ? undefined
    : tree.fieldsOf(answer).top.find(({ schema }) => isSameSchema(schema, listed));
  return { itemKeys: wrapper?.keys, listKeys: roles.list && listKeys(roles.list, shapes, tree) };
}

/** Also where nothing but being the only array of objects speaks for it. */
function listKeys(operation: Operation, shapes: RecordShapes, tree: Tree): string[] | undefined {
  const body = responseOf(operation);
  if (shapes.idFieldOf(body) !== undefined && !shapes.isListing(body)) return undefined;
  return shapes.list(body)?.keys ?? onlyArrayIn(body, tree)?.keys;
}

function onlyArrayIn(body: Schema | undefined, tree: Tree): { keys: string[]; items?: Schema } | undefined {
  const { top, all } = tree.fieldsOf(body);
  const arrays = all.filter(
    ({ flat, path }) => tree.fieldsOf(flat.items).top.length > 0 && !/links|errors/i.test(path),
  );
  const [only] = arrays;
  return only && arrays.length === 1 && top.length <= 10 ? { keys: only.keys, items: only.flat.items } : undefined;
}

function findMissedList(collection: Collection, tree: Tree): void {
  const [list] = tree.withRole(collection, "list");
  if (!list || getOwn(collection.envelopes, list.name)?.response) return;
  const { keys, items } = onlyArrayIn(responseOf(list), tree) ?? {};
  if (keys && shareOf(items, schemaOf(collection), tree.schemas) > 0.5)
    collection.envelopes = { ...collection.envelopes, [list.name]: { response: keys } };
}

/** Whether the request of a verb with no id in its path has one in its query or body. */
function takesId(operation: Operation, nouns: string[], tree: Tree): boolean {
  const inBody = tree.fieldsOf(requestOf(operation)).all.map(({ keys }) => keys.at(-1) ?? "");
  return [...operation.parameters.map(({ name }) => name), ...inBody].some(
    (name) =>
      plainName(name) === "id" ||
      [name, plainName(name).replace(/(id|name|key)$/, "")].some((each) => nouns.includes(nounOf(each))),
  );
}
