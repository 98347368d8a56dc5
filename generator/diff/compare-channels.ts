import { getOwn } from "../../runtime/base/json.js";
import type { Message } from "../../runtime/contract/contract.js";
import { essenceOf } from "../../runtime/contract/media.js";
import { parameterNames, shapeOf } from "../../runtime/contract/path-template.js";
import { refTo, type Schema } from "../../runtime/contract/schema.js";
import type { Cursor } from "../documents/cursor.js";
import { groupBy } from "../model/look-ups.js";
import type { Both, Sender } from "./change.js";
import { both, match, type Scope } from "./scope.js";
import type { DeclaredChannel, Version } from "./version.js";

type PlacedMessage = Message & { place: Cursor };

/** All the channels of one address, and their messages by who sends them. */
interface Address extends DeclaredChannel {
  sent: Record<Sender, PlacedMessage[]>;
}

export function compareChannels(versions: Both<Version>, outer: Scope): void {
  const { kept, removed, added } = match(both(versions, addressesOf), ({ address }) => shapeOf(address));
  const scopeOf = ({ address }: Address): Scope => outer.ofOperation(`channel ${address}`);
  for (const each of removed) scopeOf(each).report("breaking", "removed", "was removed", each.place, "old");
  for (const each of added) scopeOf(each).report("compatible", "added", "was added", each.place);
  for (const channels of kept) {
    const scope = scopeOf(channels.new);
    compareConnections(channels, scope);
    const hasDirection = ({ sent }: Address): boolean => sent.client.length + sent.server.length > 0;
    for (const sender of ["server", "client"] as const) {
      // With no operation, a channel is taken to be used as in the other version, or else both ways.
      const isUsed = [channels.old, channels.new].filter(hasDirection).every(({ sent }) => sent[sender].length > 0);
      const messages = both(channels, (each) =>
        hasDirection(each) ? each.sent[sender] : isUsed ? messagesAt(each) : [],
      );
      compareMessages(messages, channels, sender, scope);
    }
  }
}

function addressesOf({ channels }: Version): Address[] {
  const sentOn = (channel: DeclaredChannel, sender: Sender): PlacedMessage[] => {
    const [direction, { name, actions, stream }] = [sender === "server" ? "send" : "receive", channel];
    const replies = channels
      .flatMap((each) => each.actions)
      .filter((each) => each.direction !== direction && each.reply?.channel === name);
    const indexes = [
      ...actions.filter((each) => each.direction === direction).flatMap((each) => each.messages),
      ...replies.flatMap(({ reply }) => reply?.messages ?? []),
    ];
    // Whatever its operations say, only the server writes to a response.
    const isResponse = stream !== undefined && !channel.transports;
    return messagesAt(channel).filter((_, index) => (isResponse ? sender === "server" : indexes.includes(index)));
  };
  return [...groupBy(channels, ({ address }) => shapeOf(address)).values()].flatMap((group) => {
    const sent = {
      client: group.flatMap((each) => sentOn(each, "client")),
      server: group.flatMap((each) => sentOn(each, "server")),
    };
    return group[0] ? { ...group[0], protocols: group.flatMap(({ protocols }) => protocols), sent } : [];
  });
}

function messagesAt({ messages, messagePlaces, place }: DeclaredChannel): PlacedMessage[] {
  return messages.map((message, index) => ({ ...message, place: messagePlaces[index] ?? place }));
}

/** What a client needs to reach a channel. */
function compareConnections(channels: Both<Address>, scope: Scope): void {
  const { old, new: now } = channels;
  for (const protocol of new Set(now.protocols.length > 0 ? old.protocols : []))
    if (!now.protocols.includes(protocol))
      scope.report("breaking", `without ${protocol}`, `is no longer served over ${protocol}`, now.place);
  const lost = old.credentials.filter((each) => !now.credentials.includes(each));
  if (now.credentials.length > 0 && (old.credentials.length === 0 || lost.length > 0)) {
    const words = both(channels, ({ credentials }) => credentials.toSorted().join(" or ") || "none");
    scope.within("security").report("breaking", words.new, `changed from ${words.old} to ${words.new}`, now.place);
  }
  const routes = both(channels, ({ kafka, amqp, address }) => ({
    topic: kafka && (kafka.topic ?? shapeOf(address)),
    exchange: amqp && (amqp.exchange ?? "none"),
    queue: amqp && (amqp.queue ?? "none"),
    "routing key": amqp && (amqp.routingKey ?? shapeOf(address)),
  }));
  compareSettings(routes, now.place.get("bindings"), scope);

  const names = both(channels, ({ address }) => parameterNames(address));
  names.new.forEach((name, index) => {
    const schemas = both(
      channels,
      ({ parameters = {} }, age) => getOwn(parameters, names[age][index] ?? "") ?? { type: "string" },
    );
    // AsyncAPI 3 can give a parameter no other type.
    const isUntyped = names.old[index] !== undefined && getOwn(now.parameters ?? {}, name) === undefined;
    if (!isUntyped)
      scope
        .within(`parameter ${name}`)
        .compareSchemas(schemas, "client", now.place.at(["parameters", name]), { isText: true });
  });
  if (old.query ?? now.query)
    scope.within("query").compareSchemas(
      both(channels, ({ query }) => query ?? anyObject),
      "client",
      now.place,
      { isText: true },
    );
}

const anyObject: Schema = { type: "object" };

/** Values that must stay as they are, where both versions have one. */
function compareSettings(settings: Both<Record<string, string | undefined>>, place: Cursor, scope: Scope): void {
  for (const [name, now] of Object.entries(settings.new)) {
    const old = settings.old[name];
    if (old !== undefined && now !== undefined && old !== now)
      scope.reportShared("breaking", `${name} ${now}`, `changed ${name} from ${old} to ${now}`, place);
  }
}

function compareMessages(messages: Both<PlacedMessage[]>, channels: Both<Address>, sender: Sender, outer: Scope): void {
  const verb = sender === "server" ? "sent" : "received";
  if (messages.old.length === 0 || messages.new.length === 0) {
    const { place } = channels.new;
    if (messages.old.length > 0)
      outer.report("breaking", `not ${verb}`, `is no longer ${verb} on by the application`, place);
    if (messages.new.length > 0) outer.report("compatible", verb, `is now ${verb} on by the application`, place);
    return;
  }
  // Only an event stream sends a message's name.
  const isNamed = channels.new.stream !== undefined && channels.new.stream.lineTypes === undefined;
  const byName = match(
    messages,
    ({ event }) => event,
    ({ id, event }) => (isNamed ? undefined : (id ?? event)),
    ({ schemaName }) => (isNamed ? undefined : schemaName),
  );
  const isRenamed = byName.removed.length === 1 && byName.added.length === 1 && (!isNamed || messages.old.length === 1);
  const { kept, removed, added } = match({ old: byName.removed, new: byName.added }, () =>
    isRenamed ? "" : undefined,
  );
  const scopeOf = ({ event }: Message): Scope => outer.within(event === "message" ? event : `message ${event}`);
  for (const pair of [...byName.kept, ...kept]) compareMessage(pair, isNamed, sender, scopeOf(pair.new));

  // A message with no counterpart may still fit another's payload, which the schemas tell.
  const [unmatched, others] = sender === "server" ? [added, messages.old] : [removed, messages.new];
  if (!isNamed && unmatched.length > 0) {
    const anyOf = (all: Message[]): Schema => ({ anyOf: all.map(({ schemaName }) => refTo(schemaName)) });
    const own = anyOf(sender === "server" ? messages.new : messages.old);
    const schemas = sender === "server" ? { old: anyOf(others), new: own } : { old: own, new: anyOf(others) };
    outer.within(`payload ${verb}`).compareSchemas(schemas, sender, channels.new.place);
  }
  for (const each of added) scopeOf(each).added(each.place);
  const isLoss = removed.length > added.length;
  for (const each of removed)
    scopeOf(each).removed(
      each.place,
      isNamed || (isLoss && sender === "client") ? "breaking" : isLoss ? "possibly-breaking" : "compatible",
    );
}

function compareMessage(messages: Both<PlacedMessage>, isNamed: boolean, sender: Sender, scope: Scope): void {
  const { place } = messages.new;
  const settings = both(messages, ({ contentType, correlationId, event, place: own }) => ({
    "content type": essenceOf(contentType ?? "application/json"),
    "correlation id": correlationId && `${correlationId.in} ${correlationId.pointer}`,
    name: isNamed && own.get("name").exists ? event : undefined,
  }));
  compareSettings(settings, place, scope);
  scope.within("payload").compareSchemas(
    both(messages, ({ schemaName }) => refTo(schemaName)),
    sender,
    place,
  );
  if (messages.old.headers ?? messages.new.headers)
    scope.within("headers").compareSchemas(
      both(messages, ({ headers }) => ({ allOf: [headers ?? true, anyObject] })),
      sender,
      place,
    );
  if (messages.old.key ?? messages.new.key)
    scope.within("key").compareSchemas(
      both(messages, ({ key }) => key ?? true),
      sender,
      place,
    );
}
