import type { Collection, Contract } from "../../runtime/contract/contract.js";
import { completeStreams, dittoCollections } from "../dialects/ditto/ditto-dialect.js";
import { applySempAnnotations } from "../dialects/semp/annotations.js";
import { sempCollections } from "../dialects/semp/collections.js";
import { trimAttributes } from "../dialects/semp/trim-attributes.js";
import { correctOperations } from "../dialects/subman/correct-operations.js";
import { correctStreams } from "../dialects/subman/correct-streams.js";
import { applyAnnotations, readHints } from "../inference/apply-annotations.js";
import { inferCollections } from "../inference/infer-collections.js";
import type { Reading } from "./reading.js";
import { SchemaEditor } from "./schema-editor.js";

/** The resource tree, read as the dialect spells it. The dialect's corrections to the rest are made on the way. */
export function readCollections(
  { dialect, apis, operations, channels }: Pick<Contract, "dialect" | "apis" | "operations" | "channels">,
  reading: Reading,
): Collection[] {
  const editor = new SchemaEditor(reading);
  if (apis) {
    trimAttributes(editor);
    const collections = sempCollections(operations, apis, reading);
    applySempAnnotations(collections, apis, reading);
    return collections;
  }
  const { schemas } = editor;
  const knownIdField = dialect === "subman" ? "id" : dialect === "ditto" ? "thingId" : undefined;
  const collections = inferCollections(operations, channels, schemas, readHints(reading, knownIdField));
  applyAnnotations(collections, schemas, reading);
  if (dialect === "subman") {
    correctStreams(channels, collections, editor);
    correctOperations(operations, collections, editor);
  }
  if (dialect !== "ditto") return collections;
  const things = dittoCollections(collections, reading);
  completeStreams(channels, operations, things);
  return things;
}
