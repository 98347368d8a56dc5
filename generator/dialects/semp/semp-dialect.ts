import { join } from "node:path";
import { packageRoot } from "../../../common/input/package-root.js";
import { applyActions } from "../../documents/apply-overlay.js";
import type { Cursor } from "../../documents/cursor.js";
import { basePathOf } from "../../documents/server-urls.js";
import { SchemaEditor } from "../../model/schema-editor.js";
import type { Dialect } from "../dialect.js";
import { applySempAnnotations } from "./annotations.js";
import { apisOf, inApiOrder, prepareOperations } from "./apis.js";
import { sempCollections } from "./collections.js";
import { trimAttributes } from "./trim-attributes.js";

const overlay = join(packageRoot, "specs", "semp", "overlay.yaml");

export const dialect: Dialect = {
  detectInDocuments(roots) {
    const evidence = roots.map(evidenceIn);
    return evidence.includes(undefined) ? undefined : evidence[0];
  },
  prepareDocuments(roots, documents) {
    const ordered = inApiOrder(roots);
    applyActions(documents.open(overlay), ordered);
    return ordered;
  },
  prepareOperations,
  complete({ operations, roots }, reading) {
    const apis = apisOf(roots, reading.openapi);
    trimAttributes(new SchemaEditor(reading));
    const collections = sempCollections(operations, apis, reading);
    applySempAnnotations(collections, apis, reading);
    return { collections, apis };
  },
};

/** Its base, or its envelope where a proxy has given it another base. */
function evidenceIn(root: Cursor): string | undefined {
  if (/\/SEMP\/v2\/\w+$/.test(basePathOf(root))) return `its base path is ${basePathOf(root)}`;
  const envelopes = [root.at(["definitions", "SempMeta"]), root.at(["components", "schemas", "SempMeta"])];
  return envelopes.some(({ exists }) => exists) ? "it defines the envelope SempMeta" : undefined;
}
