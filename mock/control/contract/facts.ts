import type { Role } from "../../../common/contract/roles.js";
import type { components } from "../../../generated/control/types.js";
import { toJson } from "../../../runtime/base/exact-json.js";
import { getOwn } from "../../../runtime/base/json.js";
import type { Channel, Collection, Contract, Filter, Operation, Paging } from "../../../runtime/contract/contract.js";
import { allChannelsOf, sentMessagesOf } from "../../../runtime/contract/messages.js";

type Fact = components["schemas"]["Facts"][number];
/** One with no text is left out. */
type Draft = [label: string, text: string | false | undefined, link?: Fact["link"]];

export interface RoleIn {
  role: Role;
  collection: Collection;
}

const roleTexts: Record<Role, string> = {
  list: "Lists the records",
  search: "Searches the records",
  create: "Creates a record",
  createMany: "Creates several records",
  read: "Reads a record",
  replace: "Replaces a record",
  update: "Updates a record",
  remove: "Deletes a record",
  action: "Acts on a record",
  part: "Reads or writes one field of a record",
  login: "Logs in to an account",
  count: "Counts records",
  values: "Lists the values that the records have in one field",
};

const transportNames = {
  ...{ websocket: "WebSocket", mqtt: "MQTT", amqp: "AMQP", kafka: "Kafka" },
  ...{ webhook: "Webhook", lines: "JSON lines" },
};

export function operationFacts(operation: Operation, place: RoleIn | undefined, contract: Contract): Fact[] {
  const { name, paging, filters, sort, security } = operation;
  const { role, collection } = place ?? {};
  const other = getOwn(collection?.others ?? {}, name);
  const channels = allChannelsOf(contract);
  const streamed = channels.filter(({ stream }) => stream?.operation === name || stream?.itemOperation === name);
  const isMadeUp = contract.dialect === "rest" && streamed.length === 0;
  return factsOf([
    ["Role", role ? roleTexts[role] : isMadeUp && "None: it answers from examples and schemas"],
    ["Collection", collection?.path, collection && { kind: "records", name: collection.path }],
    ["Id field", collection && idOf(collection)],
    ["Field", other?.field],
    ["Sets", listed(other?.sets, (field, value) => `${field} to ${toJson(value)}`)],
    ["Unknown id", operation.createsIfMissing && "Creates the record"],
    ["Paging", paging && pagingOf(paging)],
    ["Filters", listed(filters, filterOf)],
    ["Sorting", sort && labelled({ by: sort.by, order: sort.order, default: sort.default })],
    ["Idempotency key", operation.idempotencyKey],
    ["Conditional", operation.isConditional && "ETag, If-Match and If-None-Match"],
    ["Security", security.map((schemes) => Object.keys(schemes).join(" and ") || "none").join(", or ")],
    ["Deprecated", operation.deprecated && "Yes"],
    ...streamed.map((channel): Draft => ["Streams", channel.address, { kind: "channel", name: channel.name }]),
    ...(place ? messagesOf(place.collection, channels, [name, ...changesBy(operation, place.role)]) : []),
  ]);
}

export function collectionFacts(collection: Collection, contract: Contract): Fact[] {
  const { foreignKeys, links, uses, references, generated, includes = [] } = collection;
  const channels = allChannelsOf(contract);
  const streaming = channels.find(({ name }) => name === collection.channel);
  const targets = { ...references, ...foreignKeys, ...links, ...uses };
  return factsOf([
    ["Id field", idOf(collection)],
    ["Also found by", collection.aliases?.join(", ")],
    ["Refers to", listed(targets, (field, paths) => `${field} → ${[paths].flat().join(" or ") || "any record"}`)],
    ["Server sets", Object.keys(generated ?? {}).join(", ")],
    ["State", collection.isStateless && "None: it answers from examples and schemas"],
    ...includes.map(({ path }): Draft => ["Also lists", path, { kind: "records", name: path }]),
    ["Channel", streaming?.address, streaming && { kind: "channel", name: streaming.name }],
    ...messagesOf(collection, channels),
  ]);
}

export function channelFacts(channel: Channel, contract: Contract): Fact[] {
  const { messages, webhook, registration } = channel;
  const sent = sentMessagesOf(channel, allChannelsOf(contract));
  const registrar = webhook?.operation ?? registration?.operation;
  const streamed = contract.collections.filter((each) => each.channel === channel.name);
  return factsOf([
    ["Transports", transportsOf(channel).join(", ") || `None: the mock does not serve ${channel.protocol}`],
    ["Paths", channel.paths?.join(", ")],
    ["Registered by", registrar, registrar === undefined ? undefined : { kind: "operation", name: registrar }],
    ...streamed.map(({ path }): Draft => ["Collection", path, { kind: "records", name: path }]),
    ...messages.flatMap((message): Draft[] => {
      const { event, bindings } = message;
      if (!sent.includes(message)) return [[event, "From clients, or in reply to them"]];
      if (!bindings) return [[event, streamed.length > 0 ? "Sent by the mock" : "Bound to no change"]];
      return bindings.map(({ collection, on, when }) => {
        const condition = listed(
          when,
          (field, value) => `${field} ${value === null ? "changes" : `becomes ${toJson(value)}`}`,
        );
        const text = `On ${on.join(", ")} in ${collection}${condition && `, when ${condition}`}`;
        return [event, text, { kind: "records", name: collection }];
      });
    }),
  ]);
}

export function transportsOf({ stream, transports = [] }: Channel): string[] {
  const own = stream ? [stream.lineTypes ? transportNames.lines : "SSE"] : [];
  return [...new Set([...own, ...transports.map((transport) => transportNames[transport])])];
}

function factsOf(drafts: Draft[]): Fact[] {
  return drafts.flatMap(([label, text, link]) => (text ? { label, text, link } : []));
}

function changesBy({ method }: Operation, role: Role): string[] {
  if (role === "create" || role === "createMany") return ["create"];
  if (role === "remove") return ["delete"];
  return method !== "GET" && ["replace", "update", "action", "part"].includes(role) ? ["update"] : [];
}

/** The messages that are bound to a collection, or to some of its changes. */
function messagesOf({ path }: Collection, channels: Channel[], changes?: string[]): Draft[] {
  return channels.flatMap(({ name, address, messages }): Draft[] => {
    const bound = messages.filter(({ bindings }) =>
      bindings?.some(
        ({ collection, on }) => collection === path && (changes?.some((each) => on.includes(each)) ?? true),
      ),
    );
    const text = bound.length > 0 && `${bound.map(({ event }) => event).join(", ")} on ${address}`;
    return [[changes ? "May publish" : "Publishes", text, { kind: "channel", name }]];
  });
}

function idOf({ id: { field, shownAt, parts, separator }, singleton }: Collection): string {
  if (singleton !== undefined) return `None: ${singleton} is one object`;
  return parts.length > 1 ? parts.map((part) => `{${part}}`).join(separator) : (shownAt ?? field);
}

function pagingOf({ size, offset, page, after, before, cursor, defaultSize, maxSize }: Paging): string {
  return labelled({
    ...{ size, offset, page, cursor: after ?? cursor?.parameter, "cursor back": before },
    ...{ "default size": defaultSize, "largest size": maxSize },
  });
}

function filterOf(parameter: string, filter: Filter): string {
  const { field, match } = typeof filter === "string" ? { field: filter, match: undefined } : filter;
  const rule = [field !== parameter && field, match].filter(Boolean).join(" ");
  return rule ? `${parameter} (${rule})` : parameter;
}

function labelled(values: Record<string, string[] | string | number | undefined>): string {
  return listed(values, (label, value) => (value === undefined ? "" : `${label}: ${[value].flat().join(" or ")}`));
}

function listed<T>(values: Record<string, T> | undefined, textOf: (key: string, value: T) => string): string {
  return Object.entries(values ?? {})
    .map(([key, value]) => textOf(key, value))
    .filter(Boolean)
    .join(", ");
}
