import { namesWithRole } from "../../../common/contract/roles.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Collection, Contract } from "../../../runtime/contract/contract.js";
import type { Findings } from "../../model/findings.js";
import type { Reading } from "../../model/reading.js";
import { addConventions } from "../conventions/add-conventions.js";
import { applyAnnotations } from "./apply-annotations.js";
import { inferCollections } from "./infer-collections.js";
import { StatedRoles } from "./roles.js";

/**
 * The resource tree as the paths spell it and `x-livespec` corrects it. `idField` is for a dialect that knows it, and
 * such a dialect has conventions of its own.
 */
export function readCollections(
  { operations, channels, webhooks }: Pick<Contract, "operations" | "channels" | "webhooks">,
  reading: Reading,
  idField?: string,
): Collection[] {
  const { findings } = reading;
  const schemas = reading.registry.finish();
  const stated = new StatedRoles(operations, findings);
  const collections = inferCollections(operations, channels, schemas, findings, stated, idField);
  if (idField === undefined) addConventions({ operations, collections, schemas, channels, webhooks }, findings, stated);
  for (const collection of collections) noteEnvelopes(collection, findings.ofCollection(collection));
  stated.settle(collections);
  applyAnnotations(collections, schemas, reading);
  return collections;
}

function noteEnvelopes(collection: Collection, findings: Findings): void {
  const keysIn = (names: string[]): string | undefined =>
    names.map((name) => getOwn(collection.envelopes, name)?.response?.join(".")).find(Boolean);
  const item = keysIn(namesWithRole(collection, "read", "create", "replace"));
  const list = keysIn(namesWithRole(collection, "list"));
  if (item) findings.note(["envelope", "item"], { value: item, reason: "the body only wraps the record" });
  if (list) findings.note(["envelope", "list"], { value: list, reason: "it is the listing's array of records" });
}
