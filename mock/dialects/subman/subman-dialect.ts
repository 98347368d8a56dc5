import type { CollectionRole, Operation } from "../../../runtime/contract/contract.js";
import { declaredResponse, settledType } from "../../../runtime/contract/media.js";
import type { RoutedCall } from "../../../runtime/http/call.js";
import type {
  AnyHandler,
  AnyOperation,
  AnyResult,
  HandlerInput,
  StreamInput,
} from "../../../runtime/http/handler-types.js";
import type { Backend } from "../../world/open-backend.js";
import { type Dialect, withStatuses } from "../dialect.js";
import { Call } from "./call.js";
import { EntryEvents } from "./entry-events.js";
import { readFilter } from "./filters.js";
import { lenientReading } from "./lenient-reading.js";
import { listRecords, permissions, readRecord } from "./reads.js";
import { renameRecord } from "./rename.js";
import { Scopes } from "./scopes.js";
import { openStream } from "./stream.js";
import { createRecord, overwriteRecord, patchFields, putFields, removeRecord } from "./writes.js";

export function createDialect(backend: Backend): Dialect {
  const { store } = backend;
  const { contract, resources, topLevel } = store.tree;
  const operations = new Map(contract.operations.map((operation) => [operation.name, operation]));
  const scopes = new Scopes(contract);
  const entryEvents = new EntryEvents();
  const handlers: Dialect["handlers"] = {};
  const adapters = new Map<Operation, (call: RoutedCall) => void>();

  for (const resource of resources) {
    const { collection } = resource;
    const list = operations.get(collection.operations.list ?? "");
    const listParameters = list?.parameters.map(({ name }) => name) ?? [];
    const byRole: Record<CollectionRole, (call: Call, body: unknown) => AnyResult | Promise<AnyResult>> = {
      list: (call) => listRecords(call, readFilter(call, listParameters), store),
      read: (call) => readRecord(call, store, scopes),
      create: (call, body) => createRecord(call, body, store),
      replace: (call, body) => overwriteRecord(call, body, store, putFields),
      update: (call, body) => overwriteRecord(call, body, store, patchFields),
      remove: (call) => removeRecord(call, store),
    };
    for (const [role, handle] of Object.entries(byRole)) {
      const operation = operations.get(collection.operations[role as CollectionRole] ?? "");
      if (!operation) continue;
      adapters.set(operation, lenientReading(operation, resource));
      handlers[operation.name] = withStatuses((input: HandlerInput<AnyOperation>) =>
        asDeclared(handle(new Call(resource, input, operation.path, contract), input.body), operation),
      );
    }
    if (collection.channel === undefined) continue;
    handlers[collection.channel] = withStatuses((input: StreamInput<AnyOperation>) => {
      const call = new Call(
        resource,
        input,
        input.item === undefined ? collection.path : collection.itemPath,
        contract,
      );
      return openStream(call, input, readFilter(call, listParameters), backend, entryEvents);
    });
  }

  const others: Record<string, AnyHandler> = {
    "GET /": ({ request }) => permissions(topLevel, request, scopes),
    "POST /rename": (input) => renameRecord(input, store, scopes),
  };
  for (const operation of contract.operations) {
    const handle = others[`${operation.method} ${operation.path}`];
    if (handle)
      handlers[operation.name] = withStatuses((input: HandlerInput<AnyOperation>) =>
        asDeclared(handle(input), operation),
      );
  }

  const sample = topLevel.find(({ resource }) => resource.collection.channel !== undefined);
  return {
    handlers,
    samplePath: sample ? `${sample.path}?subscribe=1` : (topLevel[0]?.path ?? "/"),
    tellsOfRenames: () => true,
    beforeValidation: [
      (call, next) => {
        adapters.get(call.operation)?.(call);
        return next(call);
      },
    ],
  };
}

/** The vendor's documents give some successes no body. */
function asDeclared(result: AnyResult | Promise<AnyResult>, operation: Operation): AnyResult | Promise<AnyResult> {
  if (result instanceof Promise) return result.then((settled) => asDeclared(settled, operation));
  const response = declaredResponse(operation, result.status);
  const hasBody = response && settledType(response.content) !== undefined;
  return hasBody || result.variant !== undefined ? result : { status: result.status, headers: result.headers };
}
