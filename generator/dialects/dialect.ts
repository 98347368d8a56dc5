import type { Contract } from "../../runtime/contract/contract.js";
import type { Cursor } from "../documents/cursor.js";
import type { DocumentSet } from "../documents/document-set.js";
import type { Reading } from "../model/reading.js";

/** A contract whose operations and channels have been read. */
export interface Draft extends Pick<Contract, "operations" | "channels" | "webhooks" | "schemas"> {
  /** The OpenAPI documents. */
  roots: Cursor[];
}

/** How one API family's documents are read. Both `detect` methods give the evidence that they found, if it is strong. */
export interface Dialect {
  /** Before anything is read, for a dialect that must prepare its documents. */
  detectInDocuments?(roots: Cursor[]): string | undefined;
  /** Changes the OpenAPI documents before the user's overlays do, and gives them in the order to read them in. */
  prepareDocuments?(roots: Cursor[], documents: DocumentSet): Cursor[];
  /** Changes them again once they are OpenAPI 3. */
  prepareOperations?(roots: Cursor[]): void;
  detect?(draft: Draft): string | undefined;
  /** Finds the collections, and corrects the rest of the draft in place. */
  complete(draft: Draft, reading: Reading): Pick<Contract, "collections" | "apis">;
}
