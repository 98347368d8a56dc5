import type { Collection, Contract } from "../../runtime/contract/contract.js";
import { dittoCollections, mendDittoStreams } from "../dialects/ditto.js";
import { Mender } from "../dialects/mender.js";
import { applySempAnnotations } from "../dialects/semp/annotations.js";
import { sempCollections } from "../dialects/semp/collections.js";
import { mendAttributes } from "../dialects/semp/mend-schemas.js";
import { mendOperations } from "../dialects/subman-operations.js";
import { mendStreams } from "../dialects/subman-streams.js";
import { applyAnnotations, readHints } from "./apply-annotations.js";
import { inferCollections } from "./infer-collections.js";
import type { Reading } from "./reading.js";

/** The resource tree, read as the dialect spells it. The dialect's corrections to the rest are made on the way. */
export function readCollections(
  { dialect, apis, operations, channels }: Pick<Contract, "dialect" | "apis" | "operations" | "channels">,
  reading: Reading,
): Collection[] {
  const mender = new Mender(reading);
  if (apis) {
    mendAttributes(mender);
    const collections = sempCollections(operations, apis, reading);
    applySempAnnotations(collections, apis, reading);
    return collections;
  }
  const { schemas } = mender;
  const knownIdField = dialect === "subman" ? "id" : dialect === "ditto" ? "thingId" : undefined;
  const collections = inferCollections(operations, channels, schemas, readHints(reading, knownIdField));
  applyAnnotations(collections, schemas, reading);
  if (dialect === "subman") {
    mendStreams(channels, collections, mender);
    mendOperations(operations, collections, mender);
  }
  if (dialect !== "ditto") return collections;
  const things = dittoCollections(collections, reading);
  mendDittoStreams(channels, operations, things);
  return things;
}
