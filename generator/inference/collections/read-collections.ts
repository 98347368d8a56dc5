import type { Collection, Contract } from "../../../runtime/contract/contract.js";
import type { Reading } from "../../model/reading.js";
import { applyAnnotations } from "./apply-annotations.js";
import { inferCollections } from "./infer-collections.js";

/** The resource tree as the paths spell it and `x-livespec` corrects it. `idField` is for a dialect that knows it. */
export function readCollections(
  { operations, channels }: Pick<Contract, "operations" | "channels">,
  reading: Reading,
  idField?: string,
): Collection[] {
  const schemas = reading.registry.finish();
  const collections = inferCollections(operations, channels, schemas, reading.findings, idField);
  applyAnnotations(collections, schemas, reading);
  return collections;
}
