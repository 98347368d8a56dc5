import { digestContract } from "../../runtime/client/digest/digest-contract.js";
import type { Channel, Contract, Operation } from "../../runtime/contract/contract.js";
import { isStreamOnly } from "../../runtime/contract/media.js";
import { refName } from "../../runtime/contract/schema.js";
import { securityOf } from "../../runtime/contract/security.js";
import { Names, typeName } from "../model/names.js";
import { channelDoc, docOf } from "./doc-text.js";
import { type FixtureType, fixtureTypes } from "./fixture-types.js";
import { type MessagesView, messagesView, recordsType } from "./messages-view.js";
import { parameterTypes } from "./parameter-types.js";
import { requirementsType, type SchemeView, schemesView } from "./security-view.js";

/** An operation or a stream: one member of `Handlers` and of `Client`. */
export interface MemberView {
  name: string;
  path: string;
  operationId: string;
  doc: string;
  deprecated: boolean;
  /** For a listing that comes in pages, the keys that lead to its records, as a type. */
  recordKeys?: string;
  /** The query parameters that turn the operation into a stream. */
  selector: string[];
  requirementsType: string;
  variant?: { header: string; schemaName: string };
  /** Present for a stream. */
  eventType?: string;
  /** Whether a server may leave the stream to the operation's own handler. */
  isOptional?: boolean;
  /** For a stream that can be mirrored, the type of each collection's records. */
  records?: string;
}

interface ActionView {
  name: string;
  doc: string;
  payloadTypes: string[];
  parameters: { name: string; type: string }[];
}

export interface ContractView extends MessagesView {
  title: string;
  schemes: SchemeView[];
  calls: MemberView[];
  streams: MemberView[];
  hasEvents: boolean;
  hasHandlers: boolean;
  hasChannelMessages: boolean;
  hasMembers: boolean;
  hasVariants: boolean;
  recordTypes: FixtureType[];
  mockCalls: Pick<Operation, "name" | "operationId">[];
  mockTypeImports: string;
  directions: { interfaceName: string; verb: string; actions: ActionView[] }[];
  payloads: { typeName: string; schemaName: string }[];
  channels: { eventType: string; doc: string; messages: { event: string; typeName: string | undefined }[] }[];
}

/** The names that the generated files declare or import themselves. */
const reservedTypes = [
  "paths",
  "webhooks",
  "components",
  "operations",
  "Handlers",
  "ServerFactory",
  "Authenticators",
  "DefaultRequest",
  "Client",
  "StreamEvent",
  "Mock",
  "MockHandlers",
  "Fixtures",
  "Senders",
  "Receivers",
  "validators",
].concat(["MockOptions", "ServerOptions", "ClientOptions", "HttpError", "ResponseError", "Mirror", "Subscription"]);

/** Everything that the templates need, worked out beforehand so that they hold no logic. */
export function contractView(contract: Contract): ContractView {
  const { title, operations, channels, webhooks = [], collections, schemas } = contract;
  const names = new Names(reservedTypes);
  const eventTypes = new Map(channels.map((channel) => [channel, names.claim(`${typeName(channel.name)}Event`)]));
  const schemaNames = new Set(channels.flatMap(({ messages }) => messages.map(({ schemaName }) => schemaName)));
  const payloadTypes = new Map([...schemaNames].map((schemaName) => [schemaName, names.claim(typeName(schemaName))]));
  // Whatever the first release did not name comes last, so that it takes no name away.
  for (const { schemaName } of webhooks.flatMap(({ messages }) => messages))
    if (!payloadTypes.has(schemaName)) payloadTypes.set(schemaName, names.claim(typeName(schemaName)));
  const messages = messagesView(contract, payloadTypes, names);
  const channelOf = new Map<string | undefined, Channel>(
    channels
      .filter(({ stream }) => !stream?.lineTypes)
      .flatMap((channel) =>
        [channel.stream?.operation, channel.stream?.itemOperation].map((name) => [name, channel] as const),
      ),
  );

  const recordKeys = new Map(
    digestContract(contract).operations.map(({ name, paging, listing }) => [
      name,
      paging && JSON.stringify(listing?.records),
    ]),
  );
  const calls = operations
    .filter((operation) => !(channelOf.has(operation.name) && isStreamOnly(operation)))
    .map((operation) => ({
      ...memberView(operation, channelOf.get(operation.name), contract),
      recordKeys: recordKeys.get(operation.name),
    }));
  const byName = new Map(operations.map((operation) => [operation.name, operation]));
  const streams = channels.flatMap((channel) => {
    const operation = channel.stream && byName.get(channel.stream.operation);
    if (!operation) return [];
    return {
      ...memberView(operation, channel, contract),
      requirementsType: requirementsType(securityOf(contract, operation, channel)),
      name: channel.name,
      doc: channelDoc(channel),
      eventType: eventTypes.get(channel),
      isOptional: channel.stream?.lineTypes !== undefined,
      records: operation.method === "GET" ? recordsType(channel, contract) : undefined,
    };
  });
  const actionsThat = (direction: string): ActionView[] =>
    channels
      .filter(({ stream }) => !stream)
      .flatMap((channel) =>
        channel.actions
          .filter((action) => action.direction === direction)
          .map(({ name, messages }) => ({
            name,
            doc: channelDoc(channel),
            payloadTypes: messages.flatMap(
              (index) => payloadTypes.get(channel.messages[index]?.schemaName ?? "") ?? [],
            ),
            parameters: parameterTypes(channel, schemas),
          })),
      );
  const directions = [
    { interfaceName: "Senders", verb: "sends", actions: actionsThat("send") },
    { interfaceName: "Receivers", verb: "receives", actions: actionsThat("receive") },
  ].filter(({ actions }) => actions.length > 0);
  const recordTypes = fixtureTypes(collections);
  return {
    ...messages,
    title,
    schemes: schemesView(contract),
    calls,
    streams,
    directions,
    recordTypes,
    mockCalls: operations,
    mockTypeImports: [
      ...(recordTypes.some(({ schemaNames }) => schemaNames.length > 0) ? ["components"] : []),
      ...(operations.length > 0 ? ["operations"] : []),
    ].join(", "),
    hasEvents: streams.length + messages.sockets.length > 0,
    hasHandlers: calls.length + streams.length + messages.sockets.length > 0,
    hasChannelMessages: schemaNames.size > 0,
    hasMembers: calls.length + streams.length > 0,
    hasVariants: calls.some(({ variant }) => variant),
    payloads: [...payloadTypes].map(([schemaName, name]) => ({ schemaName, typeName: name })),
    channels: [...eventTypes].map(([channel, eventType]) => ({
      eventType,
      doc: channelDoc(channel),
      messages: channel.messages.map(({ event, schemaName }) => ({ event, typeName: payloadTypes.get(schemaName) })),
    })),
  };
}

function memberView(operation: Operation, channel: Channel | undefined, contract: Contract): MemberView {
  const { name, operationId, method, path, summary, variant } = operation;
  const variantRef = typeof variant?.schema === "object" ? variant.schema.$ref : undefined;
  return {
    name,
    path,
    operationId,
    doc: docOf(`${method} ${path}`, summary),
    requirementsType: requirementsType(securityOf(contract, operation)),
    deprecated: operation.deprecated ?? false,
    selector: Object.keys(channel?.stream?.selector ?? {}),
    variant:
      variant && variantRef !== undefined ? { header: variant.header, schemaName: refName(variantRef) } : undefined,
  };
}
