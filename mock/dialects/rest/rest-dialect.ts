import type { CollectionRole, Operation } from "../../../runtime/contract/contract.js";
import { isStreamOnly, successOf } from "../../../runtime/contract/media.js";
import type { AnyOperation, AnyResult, HandlerInput } from "../../../runtime/server/handler-types.js";
import { ItemAddress } from "../../resources/address.js";
import type { RecordStore } from "../../resources/record-store.js";
import type { Resource } from "../../resources/resource.js";
import { type Backend, type Dialect, type DialectOptions, withStatuses } from "../dialect.js";
import { generatedStream } from "./generated-stream.js";
import { preferencesOf } from "./preferences.js";
import { RecordCall } from "./record-call.js";
import { Records } from "./records.js";
import { Responder } from "./responder.js";
import { wordRefusal } from "./word-refusal.js";

/** Any contract: its collections remember writes, and every other operation answers from the contract. */
export function restDialect({ store }: Backend, { seed = 1, onWarning = () => undefined }: DialectOptions): Dialect {
  const { contract, resources } = store.tree;
  const responder = new Responder(contract, seed, onWarning);
  const filled = resourcesWithRecords(store);
  const stateful = new Set(
    resources.filter(
      (resource) =>
        !resource.collection.isStateless && (filled.has(resource) || canRemember(resource, contract.operations)),
    ),
  );
  const records = new Records(store, responder, (resource) => stateful.has(resource));
  const roles = new Map<string, [Resource, CollectionRole]>();
  for (const resource of stateful) {
    for (const [role, name] of Object.entries(resource.collection.operations))
      roles.set(name, [resource, role as CollectionRole]);
    for (const name of resource.collection.searches) roles.set(name, [resource, "list"]);
  }

  const handlerOf =
    (operation: Operation) =>
    (input: HandlerInput<AnyOperation>): AnyResult | Promise<AnyResult> => {
      const preferences = preferencesOf(input.request);
      const { code, example, isDynamic } = preferences;
      const isUsual =
        (code === undefined || code === String(successOf(operation).status)) && example === undefined && !isDynamic;
      const [resource, role] = (isUsual ? roles.get(operation.name) : undefined) ?? [];
      return resource && role
        ? records.perform(role, new RecordCall(resource, operation, input))
        : responder.fromContract(operation, input.request, preferences);
    };
  const handlers: Dialect["handlers"] = {};
  for (const operation of contract.operations) handlers[operation.name] = withStatuses(handlerOf(operation));
  for (const channel of contract.channels)
    if (channel.stream) handlers[channel.name] = generatedStream(channel, responder);

  const plainReads = contract.operations.filter(
    ({ method, parameters }) => method === "GET" && !parameters.some(({ required }) => required),
  );
  const statefulOperations = contract.operations.filter(({ name }) => roles.has(name));
  const others = contract.operations.filter(
    (operation) => !roles.has(operation.name) && !isStreamOnly(operation),
  ).length;
  return {
    handlers,
    wordRefusal: (error, operation) => wordRefusal(error, operation, responder.reader),
    samplePath: (plainReads.find(({ name }) => roles.has(name)) ?? plainReads[0])?.path,
    notes: [
      ...statefulOperations.map(({ method, path }) => `stateful  ${method.padEnd(7)}${contract.basePath}${path}`),
      ...(others > 0
        ? [
            `${others} ${statefulOperations.length > 0 ? "other " : ""}${others === 1 ? "operation answers" : "operations answer"} from examples and schemas.`,
          ]
        : []),
    ],
  };
}

/** Whether a request can put a record there, and the contract has a way to see or remove it. */
function canRemember({ collection: { operations, envelopes } }: Resource, all: Operation[]): boolean {
  const envelopeOf = (role: CollectionRole): { request?: unknown; response?: unknown } =>
    envelopes[operations[role] ?? ""] ?? {};
  const createsFromNothing =
    all.some(({ name, body }) => name === operations.create && !body) && envelopeOf("create").response;
  const canWrite = envelopeOf("create").request ?? envelopeOf("replace").request ?? createsFromNothing;
  return Boolean(canWrite) && Boolean(envelopeOf("read").response ?? envelopeOf("list").response ?? operations.remove);
}

function resourcesWithRecords({ directory, tree }: RecordStore): Set<Resource> {
  const addresses = Array.from(directory.at().select([], "sub"), (located) => tree.addressOf(located));
  return new Set(addresses.filter((address) => address instanceof ItemAddress).map(({ resource }) => resource));
}
