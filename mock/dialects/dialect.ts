import type { FastifyInstance } from "fastify";
import type { StreamEvent } from "../../runtime/contract/operation-types.js";
import type { AnyHandler, AnyStreamHandler } from "../../runtime/http/handler-types.js";
import { CodedError, HttpError } from "../../runtime/http/http-error.js";
import type { EngineOptions } from "../../runtime/http/server-options.js";
import type { Accounts } from "../auth/accounts.js";
import type { MockOptions } from "../server/mock-options.js";
import type { Attributes, Entry } from "../state/directory/entry.js";
import { Refusal, type RefusalKind } from "../state/directory/refusal.js";
import type { CollectionAddress } from "../state/resources/address.js";
import type { RecordStore } from "../state/resources/record-store.js";
import type { RecordWriter } from "../state/resources/record-writer.js";
import type { SyncEngine } from "../state/sync/sync-engine.js";
import type { ActionCall } from "../world/world-types.js";

export interface Backend {
  store: RecordStore;
  sync: SyncEngine;
}

/** An API family's conventions, as handlers for the validating server. One with `admit` authenticates for itself. */
export interface Dialect extends Pick<EngineOptions, "adapt" | "wordRefusal" | "rewrite" | "admit"> {
  handlers: Record<string, AnyHandler | AnyStreamHandler>;
  /** Adds hooks of its own to the server. */
  install?: (app: FastifyInstance) => void;
  /** Drops what it knows of earlier requests, when the state has been replaced. */
  forget?: () => void;
  /** Creates the missing parents of a collection, if it takes them to exist. */
  provideParents?: (writer: RecordWriter, collection: CollectionAddress) => void;
  /** What a dump holds for a record, where that is not the record as it is stored. */
  fixtureOf?: (entry: Entry) => Attributes;
  /** A path and query that show the mock at work. */
  samplePath: string | undefined;
  /** What to tell the user at the start. */
  notes?: string[];
}

export interface MockEvent extends StreamEvent {
  /** Whether it tells of the old name in a rename or move. */
  isFirstHalf?: boolean;
}

export interface DialectOptions extends Pick<MockOptions, "seed" | "onWarning"> {
  /** Present when authentication is enforced. */
  accounts: Accounts | undefined;
  onAction: (call: ActionCall) => void;
}

/** What an `error` fault throws. A dialect words it, and leaves its status alone. */
export class InjectedError extends CodedError {
  constructor(status: number, message: string) {
    super(status, "livespec:fault", message);
  }
}

const statuses: Record<RefusalKind, number> = {
  invalid: 400,
  missing: 404,
  exists: 409,
  hasChildren: 409,
  builtIn: 409,
  inUse: 409,
  unavailable: 503,
};

/** Turns a handler's refusals by the directory into HTTP's. */
export function withStatuses<Input, Output>(
  handle: (input: Input) => Output | Promise<Output>,
): (input: Input) => Output | Promise<Output> {
  return (input) => {
    try {
      const output = handle(input);
      return output instanceof Promise ? output.catch(throwWithStatus) : output;
    } catch (error) {
      return throwWithStatus(error);
    }
  };
}

function throwWithStatus(error: unknown): never {
  if (!(error instanceof Refusal)) throw error;
  throw new HttpError(
    statuses[error.kind],
    error.message + (error.kind === "hasChildren" ? ". Add ?prune=true to delete them too" : ""),
  );
}

export function badRequest(message: string): HttpError {
  return new HttpError(400, message);
}
