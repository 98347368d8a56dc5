import type { Field } from "../../../common/contract/record-fields.js";
import { nounOf, plainName } from "../../../common/contract/words.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Collection, CollectionRole, Inclusion } from "../../../runtime/contract/contract.js";
import { parameterNames, segmentsOf, shapeOf } from "../../../runtime/contract/path-template.js";
import { groupBy } from "../../model/look-ups.js";
import { requestOf } from "../collections/find-records.js";
import { parentFieldOf } from "../rules/record-fields.js";
import { isSameRecord, nameOfSchema } from "./likeness.js";
import { accept, type Candidate } from "./route-collections.js";
import { segmentOf } from "./routes.js";
import { schemaOf, type Tree } from "./tree.js";

/** Past this many collections of one name, comparing each with each other would take too long. */
const maxNamesakes = 200;

/** Finds the collections that show the same records under other paths, and adds the views among them. */
export function addInclusions(views: Candidate[], tree: Tree): void {
  const waiting = new Map(views.map((view) => [view.collection, view]));
  const can = (collection: Collection, ...roles: CollectionRole[]): boolean =>
    waiting.get(collection)?.routes.some(({ role }) => roles.includes(role)) ??
    tree.withRole(collection, ...roles).length > 0;
  const makesRecords = (collection: Collection): boolean => {
    const routes = waiting.get(collection)?.routes.filter(({ role }) => role === "create");
    const creates = routes?.map(({ operation }) => operation) ?? tree.withRole(collection, "create", "replace");
    return creates.some((operation) => {
      const { top } = tree.fieldsOf(requestOf(operation));
      const answer = (routes?.[0]?.envelope ?? getOwn(collection.envelopes, operation.name))?.response;
      // A request with nothing but ids only attaches a record that is there already.
      const onlyRefers = top.length > 0 && top.every((field) => isReference(field, tree));
      return (answer !== undefined || top.length > 0) && !onlyRefers && (operation.method === "POST" || top.length > 0);
    });
  };

  const pairs: [viewer: Collection, source: Collection, Inclusion][] = [];
  const all = [...tree.collections, ...waiting.keys()];
  const nouns = new Set(all.map(nounsOf));
  // `/orders/{id}/items` is a namesake of `/order_items`.
  const longNounOf = (collection: Collection): string => {
    const [, parent = ""] = /([^/]+)\/\{[^/]+\}\/[^/]+$/.exec(collection.path) ?? [];
    const long = nounOf(parent.replace(/s$/, "") + collection.segment);
    return nouns.has(long) ? long : nounsOf(collection);
  };
  for (const namesakes of groupBy(all, longNounOf).values()) {
    if (namesakes.length < 2 || namesakes.length > maxNamesakes) continue;
    const sources = namesakes.filter(makesRecords);
    for (const viewer of namesakes.filter((each) => can(each, "list", "read", "update", "remove"))) {
      for (const source of sources) {
        if (source === viewer || !holdSameRecords(viewer, source, tree)) continue;
        const isOnlyHome = !can(viewer, "create") && can(viewer, "read") && !can(source, "read");
        const inclusion = inclusionOf(viewer, source, isOnlyHome, tree);
        if (inclusion) pairs.push([viewer, source, inclusion]);
      }
    }
  }
  for (const [viewer, source, inclusion] of pairs) {
    // A create that answers with little more than an id still makes a whole record.
    if (
      waiting.has(source) &&
      tree.fieldsOf(source.record).top.length <= 2 &&
      tree.fieldsOf(schemaOf(viewer)).top.length > 2
    )
      Object.assign(source, { record: schemaOf(viewer), id: { ...viewer.id } });
    for (const view of [waiting.get(viewer), waiting.get(source)]) if (view) accept(view, tree);
    waiting.delete(viewer);
    waiting.delete(source);
    viewer.includes = [...(viewer.includes ?? []), inclusion];
  }
  views.splice(0, views.length, ...waiting.values());
}

/** An id, or objects with no more than an id and a type. */
function isReference({ path, schema, flat }: Field, tree: Tree): boolean {
  const { top } = tree.fieldsOf(flat.items ?? schema);
  return /ids?$/.test(plainName(path)) || (top.length > 0 && top.every((each) => /^(id|type)$/.test(each.path)));
}

function nounsOf({ segment }: Collection): string {
  return nounOf(segmentOf(`/${segment}`));
}

function holdSameRecords(a: Collection, b: Collection, tree: Tree): boolean {
  const schemas = [schemaOf(a), schemaOf(b)] as const;
  // A create may answer with no more than the id.
  const isBare = schemas.some((schema) => tree.fieldsOf(schema).top.length <= 1 && nameOfSchema(schema) !== undefined);
  return isBare || isSameRecord(...schemas, tree.schemas);
}

function inclusionOf(viewer: Collection, source: Collection, isOnlyHome: boolean, tree: Tree): Inclusion | undefined {
  const { path } = source;
  const [own, other] = [viewer, source].map((each) => segmentsOf(shapeOf(each.path)).map(plainOrParameter)) as [
    string[],
    string[],
  ];
  const common = own.findIndex((segment, index) => segment !== other[index]);
  const shared = own.slice(0, common < 0 ? undefined : common).filter((segment) => segment === "{}").length;
  const [ownCount, otherCount] = [viewer, source].map((each) => parameterNames(each.path).length) as [number, number];
  // `/toys` lists what `/toy` makes.
  if (common < 0 && own.length === other.length) return { path, shared };
  // `/notes` has the notes of every pet.
  if (ownCount === shared && otherCount > shared && isSubsequence(own, other)) return { path, shared };
  if (ownCount === shared && isOnlyHome) return { path, shared };
  // `/repos/{owner}/{repo}` is where a repository is, whoever it was made for.
  if (isOnlyHome && viewer.path.endsWith("}")) return otherCount <= ownCount ? { path, shared: otherCount } : undefined;
  // `/pets/{petId}/notes` has those of `/notes` whose `petId` is that.
  if (ownCount !== shared + 1 || otherCount !== shared) return undefined;
  const by = parentFieldOf(viewer.path, shared, tree.fieldsOf(schemaOf(source)));
  return by && { path, shared, by: by.path };
}

function plainOrParameter(segment: string): string {
  return segment.includes("{") ? "{}" : nounOf(segment.replace(/\.json$/, ""));
}

function isSubsequence(some: string[], all: string[]): boolean {
  return all.reduce((found, segment) => (segment === some[found] ? found + 1 : found), 0) === some.length;
}
