import { mapValues } from "../../base/json.js";
import { memoizeByObject } from "../../base/memoize.js";
import {
  type ClientChannel,
  type ClientContract,
  type ClientMessage,
  type MirroredCollection,
  replaysRecords,
} from "../../contract/client-contract.js";
import type { Channel, Collection, Contract, Message, StreamBinding } from "../../contract/contract.js";
import { listedCollectionsOf } from "../../contract/messages.js";
import { type NamedSchemas, refTo } from "../../contract/schema.js";
import { factsOf } from "../../contract/schema-facts.js";
import { socketsOf } from "../../contract/sockets.js";
import { upgradeContract } from "../../contract/upgrade-contract.js";
import { digestOperation } from "./digest-operation.js";
import { outlinesOf, recordFacts } from "./digest-schemas.js";
import { listingsOf } from "./listings.js";
import { pick } from "./pick.js";

/** What a client needs of a Contract. The generator writes it out, and `contractClient` works it out at run time. */
export const digestContract = memoizeByObject((generated: Contract): ClientContract => {
  const contract = upgradeContract(generated);
  const { basePath, schemas } = contract;
  const streams = contract.channels.filter(({ stream }) => stream);
  const sockets = socketsOf(contract).length > 0 ? contract.channels : [];
  const listedBy = (channel: Channel): { collection: Collection }[] =>
    replaysRecords(channel) ? [] : listedCollectionsOf(channel, contract);
  const mirrored = new Set([...streams, ...sockets].flatMap(listedBy).map(({ collection }) => collection));
  const mirroredLists = new Set([...mirrored].map(({ operations }) => operations.list));
  // Their payloads are told apart, or taken apart, by shape.
  const outlined = new Set([...streams.filter((channel) => listedBy(channel).length > 0), ...sockets]);
  const payloads = [...outlined].flatMap(({ messages }) => messages.map(({ schemaName }) => schemaName));
  const listings = listingsOf(contract);
  return {
    basePath,
    operations: contract.operations.map((operation) =>
      digestOperation(operation, schemas, listings.get(operation.name), mirroredLists.has(operation.name)),
    ),
    streams: streams.map((channel) => digestChannel(channel, outlined.has(channel), schemas)),
    channels: sockets.map((channel) => ({
      ...digestChannel(channel, true, schemas),
      ...pick(channel, "address", "protocol", "actions", "socketName", "paths"),
    })),
    collections: [...mirrored].map((collection) => digestCollection(collection, schemas)),
    schemas: outlinesOf(payloads, schemas),
  };
});

function digestChannel(channel: Channel, isOutlined: boolean, schemas: NamedSchemas): ClientChannel {
  return {
    name: channel.name,
    messages: channel.messages.map((message) => ({
      ...(isOutlined ? withBindings(message) : bare(message)),
      ...payloadFacts(message, schemas),
    })),
    stream: channel.stream && digestStream(channel.stream),
  };
}

function payloadFacts({ schemaName }: Message, schemas: NamedSchemas): Pick<ClientMessage, "isText" | "isUnion"> {
  const { types, branches } = factsOf(refTo(schemaName), schemas);
  return { ...(types.join() === "string" && { isText: true }), ...(branches.length > 0 && { isUnion: true }) };
}

function bare(message: Message): Message {
  return pick(message, "event", "schemaName");
}

function withBindings(message: Message): Message {
  return {
    ...pick(message, "event", "schemaName", "correlationId"),
    bindings: message.bindings?.map((each) =>
      pick(each, "collection", "on", "record", "fields", "kinds", "parameters"),
    ),
  };
}

function digestStream(stream: StreamBinding): StreamBinding {
  return {
    ...pick(stream, "operation", "itemOperation", "selector", "askedBy", "lineTypes"),
    ...pick(stream, "isFinite", "reportsFailure", "endMarker", "watch"),
    sequence: stream.sequence?.map(bare),
  };
}

function digestCollection(collection: Collection, schemas: NamedSchemas): MirroredCollection {
  const { others, envelopes, operations } = collection;
  const { list, read } = operations;
  return {
    ...pick(collection, "path", "id", "operations"),
    record: recordFacts(collection.record, schemas),
    others: others && mapValues(others, (other) => pick(other, "role")),
    envelopes: Object.fromEntries(Object.entries(envelopes).filter(([name]) => name === list || name === read)),
  };
}
