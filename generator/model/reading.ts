import type { DocumentSet } from "../documents/document-set.js";
import type { OpenApiDocument } from "../documents/openapi-document.js";
import type { SchemaRegistry } from "../documents/schema-registry.js";
import type { ContractFindings } from "./findings.js";
import type { Names } from "./names.js";

/** What every step of building the model works with. */
export interface Reading {
  documents: DocumentSet;
  registry: SchemaRegistry;
  openapi: OpenApiDocument;
  /** Operations and channels share these, as they share the handlers object and the client. */
  memberNames: Names;
  findings: ContractFindings;
}
