import { getOwn } from "../../runtime/base/json.js";
import type { Channel, Contract, Operation } from "../../runtime/contract/contract.js";
import { isStreamOnly } from "../../runtime/contract/media.js";
import { parameterNames } from "../../runtime/contract/path-template.js";
import { flatten, type NamedSchemas, refName, type Schema, typesOf } from "../../runtime/contract/schema.js";
import { Names, typeName } from "../model/names.js";
import { type FixtureType, fixtureTypes } from "./fixture-types.js";

/** An operation or a stream: one member of `Handlers` and of `Client`. */
export interface MemberView {
  name: string;
  path: string;
  operationId: string;
  doc: string;
  deprecated: boolean;
  isPaged: boolean;
  /** The query parameters that turn the operation into a stream. */
  selector: string[];
  variant?: { header: string; schemaName: string };
  /** Present for a stream. */
  eventType?: string;
  /** Whether a server may leave the stream to the operation's own handler. */
  isOptional?: boolean;
}

interface ActionView {
  name: string;
  doc: string;
  payloadTypes: string[];
  parameters: { name: string; type: string }[];
}

export interface ContractView {
  title: string;
  calls: MemberView[];
  streams: MemberView[];
  hasMembers: boolean;
  hasVariants: boolean;
  recordTypes: FixtureType[];
  hasNamedRecords: boolean;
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
  "Client",
  "StreamEvent",
  "Mock",
  "Fixtures",
  "Senders",
  "Receivers",
  "validators",
].concat(["MockOptions", "ServerOptions", "ClientOptions", "HttpError", "ResponseError", "Mirror", "Subscription"]);

/** Everything that the templates need, worked out beforehand so that they hold no logic. */
export function contractView({ title, operations, channels, collections, schemas }: Contract): ContractView {
  const names = new Names(reservedTypes);
  const eventTypes = new Map(channels.map((channel) => [channel, names.claim(`${typeName(channel.name)}Event`)]));
  const schemaNames = new Set(channels.flatMap(({ messages }) => messages.map(({ schemaName }) => schemaName)));
  const payloadTypes = new Map([...schemaNames].map((schemaName) => [schemaName, names.claim(typeName(schemaName))]));
  const channelOf = new Map<string | undefined, Channel>(
    channels
      .filter(({ stream }) => !stream?.lineTypes)
      .flatMap((channel) =>
        [channel.stream?.operation, channel.stream?.itemOperation].map((name) => [name, channel] as const),
      ),
  );

  const calls = operations
    .filter((operation) => !(channelOf.has(operation.name) && isStreamOnly(operation)))
    .map((operation) => memberView(operation, channelOf.get(operation.name)));
  const byName = new Map(operations.map((operation) => [operation.name, operation]));
  const streams = channels.flatMap((channel) => {
    const operation = channel.stream && byName.get(channel.stream.operation);
    if (!operation) return [];
    return {
      ...memberView(operation, channel),
      name: channel.name,
      doc: channelDoc(channel),
      eventType: eventTypes.get(channel),
      isOptional: channel.stream?.lineTypes !== undefined,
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
            parameters: [...new Set(parameterNames(channel.address))].map((name) => ({
              name,
              type: parameterType(getOwn(channel.parameters ?? {}, name), schemas),
            })),
          })),
      );
  const directions = [
    { interfaceName: "Senders", verb: "sends", actions: actionsThat("send") },
    { interfaceName: "Receivers", verb: "receives", actions: actionsThat("receive") },
  ].filter(({ actions }) => actions.length > 0);
  const recordTypes = fixtureTypes(collections);
  return {
    title,
    calls,
    streams,
    directions,
    recordTypes,
    hasNamedRecords: recordTypes.some(({ schemaNames }) => schemaNames.length > 0),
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

function memberView(operation: Operation, channel: Channel | undefined): MemberView {
  const { name, operationId, method, path, summary, variant } = operation;
  const variantRef = typeof variant?.schema === "object" ? variant.schema.$ref : undefined;
  return {
    name,
    path,
    operationId,
    doc: docOf(`${method} ${path}`, summary),
    deprecated: operation.deprecated ?? false,
    isPaged: operation.paging?.cursor !== undefined,
    selector: Object.keys(channel?.stream?.selector ?? {}),
    variant:
      variant && variantRef !== undefined ? { header: variant.header, schemaName: refName(variantRef) } : undefined,
  };
}

/** A channel's parameter is a scalar, since it stands in an address. */
function parameterType(schema: Schema | undefined, schemas: NamedSchemas): string {
  const flat = flatten(schema, schemas);
  const values = ("const" in flat ? [flat.const] : (flat.enum ?? [])).filter((value) => typeof value !== "object");
  if (values.length > 0) return values.map((value) => JSON.stringify(value)).join(" | ");
  const types = typesOf(schema, schemas).map((type) => (type === "integer" ? "number" : type));
  return ["string", "number", "boolean"].filter((type) => types.includes(type)).join(" | ") || "string";
}

function channelDoc({ address, summary }: Channel): string {
  return docOf(address, summary);
}

function docOf(route: string, summary: string | undefined): string {
  return summary ? `\`${route}\`: ${summary}` : `\`${route}\``;
}
