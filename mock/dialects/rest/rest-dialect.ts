import type { CollectionRole, Operation } from "../../../runtime/contract/contract.js";
import { isStreamOnly, successOf } from "../../../runtime/contract/media.js";
import type { AnyOperation, AnyResult, HandlerInput } from "../../../runtime/http/handler-types.js";
import type { Resource } from "../../state/resources/resource.js";
import { type Backend, type Dialect, type DialectOptions, withStatuses } from "../dialect.js";
import { wordRefusal } from "./declared-errors.js";
import { generatedStream } from "./generated-stream.js";
import { preferencesOf } from "./preferences.js";
import { RecordCall } from "./record-call.js";
import { Records } from "./records.js";
import { Responder } from "./responder.js";
import { StatefulResources } from "./stateful-resources.js";

/** Any contract: its collections remember writes, and every other operation answers from the contract. */
export function restDialect({ store }: Backend, { seed = 1, onWarning = () => undefined }: DialectOptions): Dialect {
  const { contract } = store.tree;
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
    wordRefusal: (error, operation) => wordRefusal(error, operation, responder.reader),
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
