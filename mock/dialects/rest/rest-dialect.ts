import type { CollectionRole, Contract, Operation } from "../../../runtime/contract/contract.js";
import { isStreamOnly, successOf } from "../../../runtime/contract/media.js";
import { problemDetails } from "../../../runtime/http/error-response.js";
import type { AnyOperation, AnyResult, HandlerInput } from "../../../runtime/http/handler-types.js";
import type { Resource } from "../../state/resources/resource.js";
import type { Backend } from "../../world/open-backend.js";
import { type Dialect, type DialectOptions, withStatuses } from "../dialect.js";
import { declaredError } from "./declared-errors.js";
import { generatedStream } from "./generated-stream.js";
import { preferencesOf } from "./preferences.js";
import { RecordCall } from "./record-call.js";
import { Records } from "./records.js";
import { Responder } from "./responder.js";
import { StatefulResources } from "./stateful-resources.js";

/** The one import of the generator by the mock: the rules live there, and such a Contract was made without them. */
export async function upgrade(earlier: Contract): Promise<Contract> {
  // eslint-disable-next-line livespec/layers
  const { withInferredBehaviour } = await import("../../../generator/inference/infer-behaviour.js");
  return withInferredBehaviour(earlier);
}

/** Any contract: its collections remember writes, and every other operation answers from the contract. */
export function createDialect({ store }: Backend, options: DialectOptions): Dialect {
  const { seed = 1, onWarning = () => undefined, accounts } = options;
  const { contract } = store.tree;
  if (accounts && contract.operations.every(({ security }) => security.length === 0))
    onWarning("warning: no operation has a security requirement, so --auth enforces nothing.");
  const responder = new Responder(contract, seed, onWarning);
  const stateful = new StatefulResources(store);
  const records = new Records(store, responder, stateful);
  const roles = new Map<string, [Resource, CollectionRole]>();
  for (const resource of stateful.candidates) {
    for (const [role, name] of Object.entries(resource.collection.operations))
      roles.set(name, [resource, role as CollectionRole]);
    for (const name of resource.collection.searches) roles.set(name, [resource, "list"]);
  }

  const roleOf = (name: string): [Resource, CollectionRole] | undefined => {
    const role = roles.get(name);
    return role && stateful.has(role[0]) ? role : undefined;
  };

  const handlerOf =
    (operation: Operation) =>
    (input: HandlerInput<AnyOperation>): AnyResult | Promise<AnyResult> => {
      const preferences = preferencesOf(input.request);
      const { code, example, isDynamic } = preferences;
      const isUsual =
        (code === undefined || code === String(successOf(operation).status)) && example === undefined && !isDynamic;
      const [resource, role] = (isUsual ? roleOf(operation.name) : undefined) ?? [];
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
  const statefulOperations = contract.operations.filter(({ name }) => roleOf(name));
  const others = contract.operations.filter((operation) => !roleOf(operation.name) && !isStreamOnly(operation)).length;
  return {
    handlers,
    forget: () => records.forget(),
    provideParents: (writer, collection) => records.provideAssumedParents(writer, collection),
    formatError: (error, operation, request) =>
      operation ? declaredError(error, operation, request, responder) : problemDetails(error),
    samplePath: (plainReads.find(({ name }) => roleOf(name)) ?? plainReads[0])?.path,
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
