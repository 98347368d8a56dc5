import { withoutSuffix } from "../../../common/contract/roles.js";
import { nounOf, plainName, wordsInName } from "../../../common/contract/words.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Collection, CollectionRole, Operation } from "../../../runtime/contract/contract.js";
import { shapeOf } from "../../../runtime/contract/path-template.js";

/** What an operation's method and path say that it does. */
export interface Route {
  operation: Operation;
  role: CollectionRole;
  /** The collection's, with no verb and no suffix. */
  path: string;
  /** The path parameter that holds a record's id. */
  parameter?: string;
  /** The word that tells the role, where the method does not. */
  verb?: string;
  /** Set where the verb and the noun are one word. */
  isJoined?: boolean;
}

const verbs: [CollectionRole, words: RegExp, methods: RegExp][] = [
  ["list", /^(list|all|json|index|search|query|filter|find)$/, /GET|POST/],
  ["read", /^(get|json|show|inspect|info|retrieve|describe|view|details?|read|fetch)$/, /GET|POST/],
  ["create", /^(create|new|add|insert|register|signup)$/, /POST|PUT/],
  ["update", /^(update|edit|modify|patch)$/, /POST|PUT|PATCH/],
  ["replace", /^(put|set)$/, /POST/],
  ["remove", /^(delete|remove|destroy)$/, /POST|DELETE/],
];
export const rolesOnItem: Record<string, CollectionRole> = {
  GET: "read",
  PUT: "replace",
  PATCH: "update",
  POST: "update",
  DELETE: "remove",
};
const rolesOnCollection: Record<string, CollectionRole> = { GET: "list", POST: "create" };

/** The last word of a path, and what comes before its `/`, `.` or `:`. */
export function splitLast(path: string): [before: string, word: string] | undefined {
  const [, before, word] = /^(.*)[/.:]([^/.:{}]+)$/.exec(withoutSuffix(path)) ?? [];
  return before === undefined || word === undefined ? undefined : [before, word];
}

/** A path that ends in a parameter, cut before it. */
function splitItem(path: string): Pick<Route, "path" | "parameter"> | undefined {
  const [, before, parameter] = /^(.*\/[^/{}]+(?:\/\{[^/{}]+\})?)\/\{([^/{}]+)\}$/.exec(path) ?? [];
  return before === undefined ? undefined : { path: before, parameter };
}

/** The procedure that a parameter names, as in `/#X-Target=Shop.CreateToy` and `/?Action=CreateToy`. */
export function procedureOf({ conditions = [] }: Operation): string | undefined {
  return conditions
    .find(
      ({ name, value }) => value !== undefined && /action|method|target|^(op|operation|cmd|command|do)$/i.test(name),
    )
    ?.value?.replace(/^.*\./, "");
}

/** Whether it is one of the procedures that are all posted to one path. */
export function isProcedure(operation: Operation): boolean {
  return operation.method === "POST" && !operation.path.includes("{") && procedureOf(operation) !== undefined;
}

/** `Name`, `JobId` or `JobArn`, for the jobs. */
export function isOwnKey(name: string, segment: string): boolean {
  const [, noun] = /^(.*)(?:id|name|arn|identifier)$/.exec(plainName(name)) ?? [];
  return noun !== undefined && ["", nounOf(segment)].includes(nounOf(noun));
}

/** The word that says what an operation does: its procedure, or the end of its path. */
export function lastWordOf(operation: Operation): string {
  return procedureOf(operation) ?? splitLast(operation.path)?.[1] ?? "";
}

export function routeOf(operation: Operation): Route | undefined {
  if (isProcedure(operation)) {
    const route = verbRouteOf(operation, `${operation.path.replace(/\/$/, "")}/${lastWordOf(operation)}`, undefined);
    return route?.isJoined ? route : undefined;
  }
  const path = withoutSuffix(operation.path);
  const item = splitItem(path);
  const role = getOwn(item ? rolesOnItem : rolesOnCollection, operation.method);
  const plain = role && (item ?? /\/[^/{}]+$/.test(path)) ? { operation, role, path, ...item } : undefined;
  return verbRouteOf(operation, item?.path ?? path, item?.parameter) ?? plain;
}

/** `/toys/create`, `/toys.create`, `/createToy`, `/toys/{id}/update` or `/toys/update/{id}`. */
function verbRouteOf(operation: Operation, path: string, idAfterVerb: string | undefined): Route | undefined {
  const [before, word] = splitLast(path) ?? [];
  if (before === undefined || word === undefined) return undefined;
  const [verb = "", ...noun] = wordsInName(word);
  const place =
    noun.length > 0
      ? { path: `${before}/${noun.join("-")}`, parameter: idAfterVerb, isJoined: true }
      : idAfterVerb === undefined
        ? (splitItem(before) ?? { path: before })
        : { path: before, parameter: idAfterVerb };
  const hasId = place.parameter !== undefined;
  const [role] =
    verbs.find(
      ([each, words, methods]) =>
        (each !== "replace" || isProcedure(operation)) &&
        words.test(verb) &&
        methods.test(operation.method) &&
        !(hasId && (each === "list" || each === "create")),
    ) ?? [];
  // Below a record, `/toys/{id}/add-tag` is an action on that record. `/{parent}:addNote` makes a child.
  const isAction = noun.length > 0 && before.endsWith("}") && !(role === "create" && path.includes("/{parent}:"));
  return role && !isAction && segmentOf(place.path) !== "" ? { operation, role, verb, ...place } : undefined;
}

/** The last segment that is a name. */
export function segmentOf(path: string): string {
  return (
    withoutSuffix(path)
      .split("/")
      .findLast((segment) => segment !== "" && !segment.includes("{")) ?? ""
  );
}

/** Equal for `/toys` and `/toys.json`. */
export function placeOf(path: string): string {
  return shapeOf(withoutSuffix(path));
}

/** Equal for `/toys` and `/toy` too, as `/listToys` and `/createToy` need. */
export function loosePlaceOf(path: string): string {
  return placeOf(path).replace(/[^/{}]+$/, nounOf);
}

/** What the contract calls one record: as its path does, or as the key that wraps it. */
export function nounsFor({ path, envelopes }: Pick<Collection, "path" | "envelopes">): string[] {
  const keys = Object.values(envelopes).flatMap(({ response }) => response?.at(-1) ?? []);
  return [segmentOf(path), ...keys.filter((key) => !/^(data|items?|results?|values?)$/i.test(key))].map(nounOf);
}
