import { nounOf } from "../../../common/contract/words.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Collection, Operation } from "../../../runtime/contract/contract.js";
import { factsOf } from "../../../runtime/contract/schema-facts.js";
import { requestOf, responseOf } from "../collections/find-records.js";
import { RecordShapes } from "../collections/record-shapes.js";
import { schemaOf, type Tree } from "./tree.js";

/** `POST /toys/1/labels` with `{ "labels": ["red", "new"] }` makes two labels. */
export function addBatches(tree: Tree): void {
  for (const collection of tree.collections) {
    const [list] = tree.withRole(collection, "list");
    if (!list || !getOwn(collection.envelopes, list.name)?.response) continue;
    for (const create of tree.withRole(collection, "create").filter((each) => !tree.stated.has(each))) {
      const request = listIn(create, collection, tree);
      if (request) addBatch(create, collection, request, tree);
    }
  }
}

export function addBatch(operation: Operation, collection: Collection, request: string[], tree: Tree): void {
  const response = new RecordShapes(collection.segment, "", tree.schemas).list(responseOf(operation))?.keys;
  tree.assign(operation, collection, { role: "createMany" }, { request, response });
}

/** Where a body has a list of records, or of their names, and nothing else. */
export function listIn(operation: Operation, collection: Collection, tree: Tree): string[] | undefined {
  const body = requestOf(operation);
  const [only, ...others] = tree.fieldsOf(body).top;
  if (!only) return factsOf(body, tree.schemas).types.join() === "array" ? [] : undefined;
  const isRecords =
    others.length === 0 &&
    only.types.includes("array") &&
    nounOf(only.path) === nounOf(collection.segment) &&
    !tree.fieldsOf(schemaOf(collection)).named(only.path);
  return isRecords ? only.keys : undefined;
}
