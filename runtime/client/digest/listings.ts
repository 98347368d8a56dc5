import { getOwn } from "../../base/json.js";
import type { Listing } from "../../contract/client-contract.js";
import type { Contract, Operation } from "../../contract/contract.js";
import { declaredResponse, preferredSchema } from "../../contract/media.js";
import { fieldsOf, type NamedSchemas, typesOf } from "../../contract/schema.js";
import { linkHeaderOf } from "../paging/next-page.js";

/** By the name of the operation that gives it. */
export function listingsOf({ operations, collections, schemas }: Contract): Map<string, Listing> {
  const listings = new Map<string, Listing>();
  for (const { operations: roles, searches, others = {}, envelopes, id } of collections) {
    const further = Object.keys(others).filter((name) => others[name]?.role === "list");
    for (const name of [...(roles.list === undefined ? [] : [roles.list]), ...searches, ...further]) {
      const records = getOwn(envelopes, name)?.response;
      if (records) listings.set(name, { records, id: id.shownAt ?? id.field });
    }
  }
  for (const operation of operations) {
    const { name, paging } = operation;
    const listing = listings.get(name) ?? onlyListOf(operation, schemas);
    if (paging?.cursor) listings.set(name, { records: paging.cursor.records });
    else if (listing) listings.set(name, { ...listing, places: placesOf(operation) });
  }
  return listings;
}

/** A listing need not be of a collection's records. Its page is then a list, or holds exactly one. */
function onlyListOf(operation: Operation, schemas: NamedSchemas): Listing | undefined {
  if (operation.method !== "GET" || !isPaged(operation)) return undefined;
  const page = preferredSchema(declaredResponse(operation, 200)?.content);
  if (typesOf(page, schemas).includes("array")) return { records: [] };
  const lists = [...fieldsOf(page, schemas)].filter(([, field]) => typesOf(field, schemas).includes("array"));
  return lists.length === 1 ? { records: lists.map(([name]) => name) } : undefined;
}

/** Whether a request can ask for another page, or an answer can link to one. */
export function isPaged(operation: Operation): boolean {
  const { fills = {} } = declaredResponse(operation, 200) ?? {};
  return (
    operation.paging !== undefined || Object.values(fills).includes("nextUrl") || linkHeaderOf(operation) !== undefined
  );
}

/** A name such as `page[number]` may be a member of an object, and a POST may take its options in the body. */
function placesOf({ paging = {}, parameters }: Operation): Listing["places"] {
  const isInQuery = (name?: string): boolean => parameters.some((each) => each.in === "query" && each.name === name);
  const places = [paging.after, paging.offset, paging.page]
    .flatMap((names = []) => names.slice(0, 1))
    .filter((name) => !isInQuery(name))
    .map((name): [string, string[]] => {
      const keys = name.replaceAll("]", "").split("[");
      return [name, [isInQuery(keys[0]) ? "query" : "body", ...keys]];
    });
  return places.length > 0 ? Object.fromEntries(places) : undefined;
}
