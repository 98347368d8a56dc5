import { type Role, rolesIn } from "../../../common/contract/roles.js";
import { memoizeByObject } from "../../../runtime/base/memoize.js";
import type { Contract, Operation } from "../../../runtime/contract/contract.js";
import { isStreamOnly } from "../../../runtime/contract/media.js";
import { problemDetails } from "../../../runtime/http/error-response.js";
import type { AnyOperation, AnyResult, HandlerInput } from "../../../runtime/http/handler-types.js";
import type { Backend } from "../../world/open-backend.js";
import { type Dialect, type DialectOptions, withStatuses } from "../dialect.js";
import { answerConditionalReads } from "./conditional.js";
import { declaredError } from "./declared-errors.js";
import { eventNotes } from "./events/notes.js";
import { streamHandler } from "./events/stream-handler.js";
import { ChangeTeller } from "./events/teller.js";
import { requestFacts } from "./fills.js";
import { Replays } from "./idempotency.js";
import { readVersionedJson } from "./json-types.js";
import { dropRepeatedOrigin } from "./own-urls.js";
import { planOf } from "./operation-plan.js";
import { checkPatches } from "./patch-types.js";
import { preferencesOf } from "./preferences.js";
import { Finder } from "./records/finder.js";
import type { Kind } from "./records/kind.js";
import { RecordCall } from "./records/record-call.js";
import { Records } from "./records/records.js";
import { StatefulResources } from "./records/stateful-resources.js";
import { callByName, escapeNames } from "./resource-names.js";
import { Responder } from "./responder.js";

export { populate } from "./records/populate.js";

/** The one import of the generator by the mock: the rules live there, and such a Contract was made without them. */
export async function upgrade(earlier: Contract): Promise<Contract> {
  // eslint-disable-next-line livespec/layers
  const { withInferredBehaviour } = await import("../../../generator/inference/infer-behaviour.js");
  return withInferredBehaviour(earlier);
}

const rolesOf = memoizeByObject(({ collections }: Contract) =>
  rolesIn(collections.filter(({ isStateless }) => !isStateless)),
);

/** Any contract: its collections remember writes, and every other operation answers from the contract. */
export function createDialect({ store }: Backend, options: DialectOptions): Dialect {
  const { seed = 1, onWarning = () => undefined, accounts, events } = options;
  const { contract } = store.tree;
  if (accounts && contract.operations.every(({ security }) => security.length === 0))
    onWarning("warning: no operation has a security requirement, so --auth enforces nothing.");
  const responder = new Responder(contract, seed, onWarning);
  const stateful = new StatefulResources(store);
  const finder = new Finder(store);
  const records = new Records(finder, responder, stateful);
  const replays = new Replays();
  const roles = rolesOf(contract);

  const roleOf = (name: string): [Kind, Role] | undefined => {
    const { role, collection } = roles.get(name) ?? {};
    const kind = finder.kinds.at(collection?.path);
    return role && kind && stateful.has(kind.resource) ? [kind, role] : undefined;
  };

  const handlerOf =
    (operation: Operation) =>
    (input: HandlerInput<AnyOperation>): AnyResult | Promise<AnyResult> => {
      const preferences = preferencesOf(input.request, options.dynamic);
      const { code, example, isDynamic } = preferences;
      const isUsual =
        (code === undefined || code === String(planOf(operation).status)) && example === undefined && !isDynamic;
      const named = isUsual && operation.takesName ? callByName(operation, input, finder) : undefined;
      if (named && stateful.has(named.kind.resource)) return records.perform(named);
      const [kind, role] = (isUsual ? roleOf(operation.name) : undefined) ?? [];
      if (kind && role) return records.perform(new RecordCall(kind, role, operation, input, finder));
      // An example that is asked for by name comes as it is.
      return responder.fromContract(operation, input.request, preferences, {
        facts: example === undefined ? requestFacts(input) : {},
      });
    };
  const handlers: Dialect["handlers"] = {};
  for (const operation of contract.operations) handlers[operation.name] = withStatuses(handlerOf(operation));
  for (const channel of contract.channels) {
    const operation = channel.stream && contract.operations.find(({ name }) => name === channel.stream?.operation);
    if (operation) handlers[channel.name] = streamHandler(channel, operation, events, finder, responder);
  }
  events.tell = new ChangeTeller(finder, events.composer, events.originOf, (warning) => responder.warn(warning)).tell;

  const plainReads = contract.operations.filter(
    ({ method, parameters }) => method === "GET" && !parameters.some(({ required }) => required),
  );
  const statefulOperations = contract.operations.filter(({ name }) => roleOf(name));
  const others = contract.operations.filter((operation) => !roleOf(operation.name) && !isStreamOnly(operation)).length;
  return {
    handlers,
    beforeRouting: [dropRepeatedOrigin, readVersionedJson(contract), ...escapeNames(contract)],
    beforeValidation: [answerConditionalReads, replays.intercept, checkPatches(contract.schemas)],
    forget() {
      records.forget();
      replays.forget();
    },
    records: {
      find: (collection, id) => finder.find(finder.resolve(collection), id)[0]?.address,
      list: (collection) => finder.list(finder.resolve(collection)),
      create: (writer, collection, fields) => records.add(writer, finder.resolve(collection), fields),
    },
    tellsOfRenames: ({ messages }) => messages.some(({ bindings }) => bindings),
    provideParents: (writer, collection) => records.parents.provideAssumed(writer, collection),
    formatError: (error, operation, request) =>
      operation ? declaredError(error, operation, request, responder) : problemDetails(error),
    samplePath: (plainReads.find(({ name }) => roleOf(name)) ?? plainReads[0])?.path,
    notes: () => [
      ...(options.dynamic ? ["Dynamic: only a request with Prefer: dynamic=false reads or writes records."] : []),
      ...statefulOperations.map(({ method, path }) => `stateful  ${method.padEnd(7)}${contract.basePath}${path}`),
      ...(others > 0
        ? [
            `${others} ${statefulOperations.length > 0 ? "other " : ""}${others === 1 ? "operation answers" : "operations answer"} from examples and schemas.`,
          ]
        : []),
      ...eventNotes(events),
    ],
  };
}
