import type { Channel, Contract } from "../../runtime/contract/contract.js";
import type { Credentials } from "../../runtime/http/credentials.js";
import type { RoutedCall } from "../../runtime/http/call.js";
import type { ErrorFormat } from "../../runtime/http/error-response.js";
import type { AnyHandler, AnyStreamHandler } from "../../runtime/http/handler-types.js";
import type { HttpRequest } from "../../runtime/http/http-message.js";
import type { Interceptor } from "../../runtime/http/interceptor.js";
import { HttpError } from "../../runtime/wire/http-error.js";
import type { Caller } from "../edges/http/caller.js";
import type { Attributes, Entry, Located } from "../state/directory/entry.js";
import { Refusal, type RefusalKind } from "../state/directory/refusal.js";
import type { CollectionAddress, ItemAddress } from "../state/resources/address.js";
import type { RecordWriter } from "../state/resources/record-writer.js";
import type { EventHub } from "../world/events/event-hub.js";
import type { Backend } from "../world/open-backend.js";
import type { ActionCall } from "../world/world-types.js";

/** What a dialect's folder exports for the registry. */
export interface DialectModule {
  createDialect: (backend: Backend, options: DialectOptions) => Dialect;
  /** Works out what it needs, and a Contract that an earlier release generated lacks. */
  upgrade?: (earlier: Contract) => Promise<Contract>;
  /** Adds made-up records to the collections that have none, and gives warnings. */
  populate?: (writer: RecordWriter, count: number, seed: number) => string[];
  /** Where a record has several paths: gives the one that its collection has. */
  canonicalPath?: (path: string, contract: Contract) => string;
}

/** An API family's behaviour, as handlers and interceptors for the HTTP core. */
export interface Dialect {
  handlers: Record<string, AnyHandler | AnyStreamHandler>;
  /** They see every request first, and its response last. */
  beforeRouting?: Interceptor<HttpRequest>[];
  /** They take the place of the check of the contract's security requirements, and run before the body is parsed. */
  admission?: Interceptor<RoutedCall>[];
  /** They may change the query and the parsed body. */
  beforeValidation?: Interceptor<RoutedCall>[];
  /** In place of that of the dialect's generated servers. */
  formatError?: ErrorFormat;
  /** Whether a stream tells of a rename in two halves, between which a fault can cut it. */
  tellsOfRenames?: (channel: Channel) => boolean;
  /** Drops what it knows of earlier requests, when the state has been replaced. */
  forget?: () => void;
  /** Creates the missing parents of a collection, if it takes them to exist. */
  provideParents?: (writer: RecordWriter, collection: CollectionAddress) => void;
  /** How a team's handlers reach the records, where a URL may name one that is stored elsewhere or lacks an id. */
  records?: RecordAccess;
  /** What a dump holds for a record, where that is not the record as it is stored. */
  fixtureOf?: (entry: Entry) => Attributes;
  /** A path and query that show the mock at work. */
  samplePath: string | undefined;
  /** What to tell the user at the start. */
  notes?: () => string[];
}

export interface RecordAccess {
  find(collection: CollectionAddress, id: string): ItemAddress | undefined;
  list(collection: CollectionAddress): Located[];
  create(writer: RecordWriter, collection: CollectionAddress, fields: Attributes): Located;
}

export interface DialectOptions {
  seed?: number;
  dynamic?: boolean;
  onWarning?: (message: string) => void;
  /** Present when authentication is enforced. `identify` refuses with 401. */
  accounts: { identify(credentials: Credentials, request: HttpRequest): Promise<Caller> } | undefined;
  events: EventHub;
  onAction: (call: ActionCall) => void;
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
