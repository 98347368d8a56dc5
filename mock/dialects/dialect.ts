import type { AnyHandler, AnyStreamHandler } from "../../runtime/server/handler-types.js";
import { HttpError } from "../../runtime/server/http-error.js";
import type { EngineOptions } from "../../runtime/server/server-options.js";
import type { RecordStore } from "../resources/record-store.js";
import type { SyncEngine } from "../sync/sync-engine.js";

export interface Backend {
  store: RecordStore;
  sync: SyncEngine;
}

/** An API family's conventions, as handlers for the validating server. */
export interface Dialect {
  handlers: Record<string, AnyHandler | AnyStreamHandler>;
  adapt?: EngineOptions["adapt"];
  /** A path and query that show the mock at work. */
  samplePath: string;
}

export function badRequest(message: string): HttpError {
  return new HttpError(400, message);
}
