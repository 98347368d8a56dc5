import type { Operation, OtherRole } from "../../../runtime/contract/contract.js";
import type { Guess } from "../../model/findings.js";
import { requestOf, responseOf } from "../collections/find-records.js";
import { isSameSchema } from "../conventions/likeness.js";
import type { RecordView } from "./record-view.js";
import { guessSets } from "./states.js";

/** A path whose one parameter comes right after the version: `/v1/{name}`, `/v1/{parent}/books`, `/v1/{name}:move`. */
const afterVersion = /^([^{]*\/v\d\w*)\/\{(\w+)\}([/:][^{]+)?$/;

/** Whether the API puts whole resource names, such as `shelves/1/books/2`, in its paths. */
export function hasResourceNames(operations: Operation[]): boolean {
  return operations.some(({ path }) => {
    const [, , parameter, rest = ""] = afterVersion.exec(path) ?? [];
    return parameter === "parent" || (parameter === "name" && rest.startsWith(":"));
  });
}

export function guessTakesName({ path }: Operation): Guess<boolean> | undefined {
  return afterVersion.test(path)
    ? { value: true, reason: "the API has whole resource names after its version" }
    : undefined;
}

/** `/v1/books` or `/v1/{parent}/books`, where nothing but its name leads to a record. */
const namedItem = /^([^{]*\/v\d\w*)\/((?:\{\w+\}\/)?\w+\/\{_id\})$/;

/** The form of the names, for a collection whose records are found by them. */
export function nameFormOf({ collection }: RecordView): string | undefined {
  return collection.byName && namedItem.exec(collection.itemPath)?.[2];
}

const rolesByMethod: Partial<Record<string, OtherRole["role"]>> = { GET: "read", PATCH: "update", DELETE: "remove" };

/**
 * Gives a collection the operations that take the name of any record, in place. A document has room for only one
 * `GET /v1/{name}`, so it serves every kind of record, whichever it declares.
 */
export function addRolesByName(view: RecordView, operations: Operation[]): void {
  const { collection } = view;
  const [, root] = namedItem.exec(collection.itemPath) ?? [];
  for (const operation of root !== undefined && view.fields.at("name") ? operations : []) {
    const [, ownRoot, , verb] = afterVersion.exec(operation.path) ?? [];
    if (ownRoot !== root || verb?.startsWith("/")) continue;
    const answer = responseOf(operation);
    const isOwn = isSameSchema(answer, collection.record);
    const sets = Object.entries(verb && operation.method === "POST" ? guessSets(operation, view) : {});
    const role = verb ? (sets.length > 0 ? "action" : undefined) : rolesByMethod[operation.method];
    if (!role) continue;
    const shows = isOwn || role === "read" || (role === "update" && isSameSchema(answer, requestOf(operation)));
    (collection.byName ??= {})[operation.name] = {
      role,
      ...(verb && { sets: Object.fromEntries(sets.map(([path, { value }]) => [path, value])) }),
    };
    collection.envelopes = {
      ...collection.envelopes,
      [operation.name]: { request: [], ...(shows && { response: [] }) },
    };
  }
}
