import { isNumeric } from "../../../common/contract/record-fields.js";
import { withoutSuffix } from "../../../common/contract/roles.js";
import { nounOf } from "../../../common/contract/words.js";
import { parameterNames, shapeOf } from "../../../runtime/contract/path-template.js";
import { typesOf } from "../../../runtime/contract/schema.js";
import type { ContractFindings } from "../../model/findings.js";
import { nearestAbove } from "../../model/look-ups.js";
import { responseOf } from "../collections/find-records.js";
import type { StatedRoles } from "../collections/roles.js";
import { nounsInEvents } from "../events/event-names.js";
import { addAccounts, addOwnAccount } from "./accounts.js";
import { addBatches } from "./batches.js";
import { addInclusions } from "./inclusions.js";
import { accept, addRoutedCollections } from "./route-collections.js";
import { placeOf, splitLast } from "./routes.js";
import { addSubResources, valuesEnvelope } from "./sub-resources.js";
import { type Parts, schemaOf, Tree } from "./tree.js";

/**
 * Adds collections and roles that only a convention shows, in place. It leaves the path, parent, record schema and id
 * field of every other collection as they are, since dumps and directories depend on them.
 */
export function addConventions(parts: Parts, findings: ContractFindings, stated: StatedRoles): void {
  const tree = new Tree(parts, findings, stated);
  const views = addRoutedCollections(tree);
  addBatches(tree);
  addInclusions(views, tree);
  addAccounts(views, tree);
  // What can only be created is a collection too, if events tell of it.
  const told = new Set([...(parts.channels ?? []), ...(parts.webhooks ?? [])].flatMap(nounsInEvents));
  for (const view of views) {
    const isCreated = view.routes.some(({ role, envelope }) => role === "create" && envelope.request);
    if (isCreated && told.has(nounOf(view.collection.segment)) && !tree.collections.includes(view.collection))
      accept(view, tree);
  }
  addCounts(tree);
  addSubResources(tree);
  addOwnAccount(tree);
  addValueLists(tree);
  addExistenceChecks(tree);

  const byItem = tree.byItem();
  for (const collection of tree.collections) {
    const owner = nearestAbove(shapeOf(withoutSuffix(collection.path)), byItem);
    if (owner && owner.path !== collection.parent) collection.owner = owner.path;
  }
  // Some drafts were looked at, and not added.
  const paths = new Set(tree.collections.map(({ path }) => path));
  for (const path of findings.collections.keys()) if (!paths.has(path)) findings.collections.delete(path);
}

/** `HEAD /toys/{id}` asks whether the GET would find a record. */
function addExistenceChecks(tree: Tree): void {
  const heads = tree.guessable.filter((each) => each.method === "HEAD" && !tree.holderOf(each));
  const byShape = new Map(heads.map((head) => [shapeOf(head.path), head]));
  for (const collection of heads.length > 0 ? tree.collections : [])
    for (const read of tree.withRole(collection, "read")) {
      const head = byShape.get(shapeOf(read.path));
      if (head) tree.assign(head, collection, { role: "read" }, {}, "it is a HEAD on one record");
    }
}

/** `GET /toys/count` tells how many the listing has. */
function addCounts(tree: Tree): void {
  const byPlace = new Map(tree.collections.map((each) => [placeOf(each.path), each]));
  for (const operation of tree.operations) {
    const stated = tree.stated.statements.get(operation);
    const [before = "", word = ""] = splitLast(operation.path) ?? [];
    const isCount = stated
      ? stated.role === "count"
      : operation.method === "GET" && /^\$?count$/i.test(word) && !tree.holderOf(operation);
    const collection = isCount ? byPlace.get(placeOf(stated?.collection ?? before)) : undefined;
    if (!collection) continue;
    const answer = responseOf(operation);
    const numbers = tree.fieldsOf(answer).all.filter(isNumeric);
    const response = typesOf(answer, tree.schemas).some((type) => type === "integer" || type === "number")
      ? []
      : (numbers.find(({ path }) => /count|total/i.test(path)) ?? (numbers.length === 1 ? numbers[0] : undefined))
          ?.keys;
    if (response) tree.assign(operation, collection, { role: "count" }, { response });
  }
}

/** `GET /tags` lists the tags that the articles have. */
function addValueLists(tree: Tree): void {
  const topLevel = tree.collections.filter(({ path }) => parameterNames(path).length === 0);
  for (const operation of tree.guessable) {
    const [before, word] = splitLast(operation.path) ?? [];
    if (word === undefined || operation.method !== "GET" || operation.path.includes("{") || tree.holderOf(operation))
      continue;
    const envelope = valuesEnvelope(operation, tree);
    for (const collection of envelope ? topLevel : []) {
      const field = tree.fieldsOf(schemaOf(collection)).meantBy(word);
      const isNear = before === collection.path || before === splitLast(collection.path)?.[0];
      if (!envelope || !isNear || !field?.types.includes("array") || tree.holderOf(operation)) continue;
      tree.assign(operation, collection, { role: "values", field: field.path }, envelope);
    }
  }
}
