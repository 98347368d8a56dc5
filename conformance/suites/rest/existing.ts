import { asParameter } from "../../../common/sample/sample-input.js";
import { getOwn, isObject, unwrap } from "../../../runtime/base/json.js";
import type { Collection, Operation } from "../../../runtime/contract/contract.js";
import { isStreamOnly, successOf } from "../../../runtime/contract/media.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import type { Schema } from "../../../runtime/contract/schema.js";
import { isSuccess } from "../../wire/connection.js";
import { parseJson } from "../../wire/contract-judge.js";
import { type Caller, isSafe, pathValues } from "./caller.js";
import { answerSchema, routeOf } from "./homes.js";
import { isId, isKey, isNamedLike, keysIn, linkedValues, valuesNamed } from "./named-values.js";
import { idOf } from "./own-record.js";

const [valuesTried, listingsTried] = [8, 3];

/** A path parameter that needs a value. */
export interface Slot {
  /** The path up to and including it. */
  template: string;
  name: string;
  schema: Schema;
  /** The values of the parameters before it. */
  above: unknown[];
}

/** A path up to its last parameter, or nothing where it has none. */
export function throughLastParameter(path: string): string {
  return path.slice(0, path.lastIndexOf("}") + 1);
}

export function beforeLastParameter(template: string): string {
  return template.slice(0, template.lastIndexOf("{"));
}

/** Finds a value that names a record which is there, by links, by listings and by name, and tries it with a GET. */
export async function findExisting(
  caller: Caller,
  slot: Slot,
  { operation, outer, kin }: { operation: Operation; outer: unknown; kin: Collection[] },
): Promise<unknown> {
  const { catalog } = caller;
  const reads = catalog.contract.operations.filter(isPlainRead);
  const route = routeOf(slot.template);
  const probe =
    reads.find(({ path }) => routeOf(path) === route) ??
    (isPlainRead(operation) && routeOf(throughLastParameter(operation.path)) === route ? operation : undefined);
  const tried = new Map<string, unknown>();
  for await (const candidate of candidatesFor(caller, slot, reads, outer, kin)) {
    const value = asParameter(candidate, slot.schema, catalog.reader);
    if (value === undefined || tried.has(String(candidate))) continue;
    if (!probe) return value;
    tried.set(String(candidate), value);
    const { status } = await caller.peek(probe, pathValues(probe, { values: [...slot.above, value] }));
    // Any other answer is for the check to judge.
    if (![400, 404, 410, 422].includes(status)) return value;
    if (tried.size >= valuesTried) break;
  }
  return undefined;
}

async function* candidatesFor(
  caller: Caller,
  { template, name, above }: Slot,
  reads: Operation[],
  outer: unknown,
  kin: Collection[],
): AsyncGenerator {
  const { collections, contract, responseReader } = caller.catalog;
  const parent = routeOf(beforeLastParameter(template));
  const usable = reads.filter(({ path }) => parent.startsWith(routeOf(throughLastParameter(path))));
  const read = async (operation: Operation): Promise<unknown> => {
    const { status, text } = await caller.peek(operation, pathValues(operation, { values: above }));
    return isSuccess(status) ? parseJson(text) : undefined;
  };
  const list = async (operation: Operation): Promise<unknown[]> => {
    const keys = collections.map(({ envelopes }) => envelopes[operation.name]?.response).find(Boolean);
    const body = unwrap(await read(operation), keys ?? []);
    const records: unknown = isObject(body) ? Object.values(body).find(Array.isArray) : body;
    return Array.isArray(records) ? (records as unknown[]).slice(0, 2) : [];
  };

  const targets = contract.operations
    .filter(({ path }) => routeOf(path).startsWith(routeOf(template)))
    .map((each) => each.name);
  for (const source of usable) {
    if (successOf(source).response?.links?.some(({ operation }) => targets.includes(operation)))
      yield* linkedValues(source, await read(source), targets, name);
  }

  const own = collections.filter(({ itemPath }) => routeOf(itemPath) === routeOf(template));
  const listers = [...own, ...kin].flatMap((collection) =>
    usable.filter((each) => each.name === collection.operations.list).map((operation) => ({ operation, collection })),
  );
  const beside = usable.find(
    ({ path }) => routeOf(path) === parent && !listers.some((each) => each.operation.path === path),
  );
  for (const { operation, collection } of [
    ...(beside ? [{ operation: beside, collection: own[0] }] : []),
    ...listers,
  ]) {
    for (const record of await list(operation)) {
      const id = collection && idOf(collection, record);
      const namesake = isObject(record) ? getOwn(record, name) : undefined;
      yield* [...[namesake, id].filter(isId), ...valuesNamed(record, name), ...keysIn(record)];
    }
  }
  yield* valuesNamed(outer, name);

  // The home of a record such as `/repos/{owner}/{repo}` has its first values in the records of another listing.
  const further = collections.filter(({ itemPath }) => routeOf(itemPath).startsWith(`${routeOf(template)}/{}`));
  const shows = (operation: Operation): boolean => {
    const { items } = responseReader.flat(answerSchema(operation));
    return Object.keys(responseReader.flat(items).properties ?? {}).some((field) => isNamedLike(field, name));
  };
  const others = [
    ...usable.filter((each) => further.some(({ operations }) => operations.list === each.name)),
    ...(isKey(name) ? [] : usable).filter((each) => parameterNames(each.path).length === above.length && shows(each)),
  ];
  for (const operation of others.slice(0, listingsTried))
    for (const record of await list(operation)) yield* valuesNamed(record, name);
}

function isPlainRead(operation: Operation): boolean {
  return operation.method === "GET" && isSafe(operation) && !isStreamOnly(operation);
}
