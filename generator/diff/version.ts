import type { Channel, Operation, Parameter } from "../../runtime/contract/contract.js";
import { eventStreamType } from "../../runtime/contract/media.js";
import type { NamedSchemas } from "../../runtime/contract/schema.js";
import type { AsyncApiDocument } from "../documents/asyncapi-document.js";
import type { Cursor } from "../documents/cursor.js";
import { webhookRequests } from "../inference/channels/read-webhooks.js";
import { readOperation } from "../model/read-operations.js";
import type { Reading } from "../model/reading.js";

/** What the documents of one version declare, with the places of it. It holds no guess about collections or paging. */
export interface Version {
  operations: Exchange[];
  webhooks: Exchange[];
  channels: DeclaredChannel[];
  schemas: NamedSchemas;
  basePath: string;
  servers: string[];
  /** All the OpenAPI documents as one. */
  root: Cursor;
  deref: (cursor: Cursor) => Cursor;
}

/** An operation, or the request of a webhook or callback. */
export interface Exchange extends Omit<Operation, "name" | "operationId"> {
  label: string;
  place: Cursor;
  operationId?: string;
  /** For a webhook or callback. */
  event?: string;
  callback?: { of: Exchange; url: string };
}

export interface DeclaredChannel extends Channel {
  place: Cursor;
  messagePlaces: Cursor[];
  protocols: string[];
  /** The kinds of credentials, any of which will do. Empty when it asks for none. */
  credentials: string[];
}

export function readVersion(
  declared: { operations: Operation[]; channels: Channel[] },
  asyncapi: AsyncApiDocument[],
  reading: Reading,
): Version {
  const { openapi, findings, registry } = reading;
  const operations = new Map(
    declared.operations.map((operation): [string, Exchange] => {
      const label = `${operation.method} ${operation.pathKey ?? operation.path}`;
      return [
        operation.name,
        { ...operation, label, place: findings.ofOperation(operation).holders[0] ?? openapi.root },
      ];
    }),
  );
  // The mock makes up a GET for a channel that no OpenAPI document serves.
  for (const [name, { place }] of operations)
    if (asyncapi.some(({ root }) => root.source === place.source)) operations.delete(name);
  const webhooks = webhookRequests(declared.operations, reading).map(({ event, item, cursor, webhook }): Exchange => {
    const of = operations.get(webhook.operation ?? "");
    const request = readOperation(webhook.method, "", item, cursor, reading);
    return {
      ...request,
      // The document's own requirements are for calls to the server.
      security: cursor.get("security").exists ? request.security : [],
      label: of ? `${of.label} callback ${event}` : `webhook ${event}`,
      place: cursor,
      event,
      callback: of && { of, url: webhook.url ?? "" },
    };
  });
  // The channels that AsyncAPI declares come first. The rest repeat the streams of operations.
  const sources = asyncapi.flatMap(({ root, parsed }) =>
    parsed
      .channels()
      .all()
      .map((source) => ({ root, source })),
  );
  const channels = sources.flatMap(({ root, source }, index): DeclaredChannel[] => {
    const channel = declared.channels[index];
    if (!channel) return [];
    const place = root.at(["channels", source.id()]);
    const guarded = [source.operations().all(), source.servers().all()].map((holders) =>
      holders.flatMap((holder) => holder.security().flatMap((each) => each.all().map((one) => one.scheme().type()))),
    );
    const messagePlaces = channel.messages.map(
      (_, at) => findings.messages.get(`${channel.name} ${at}`)?.holders[0] ?? place,
    );
    const protocols = source
      .servers()
      .all()
      .map((server) => server.protocol().toLowerCase());
    const isStream =
      operations.has(channel.stream?.operation ?? "") ||
      protocols.includes("sse") ||
      source
        .messages()
        .all()
        .some((each) => each.contentType() === eventStreamType);
    return [
      {
        ...channel,
        stream: isStream ? channel.stream : undefined,
        place,
        messagePlaces,
        protocols,
        credentials: [...new Set(guarded.flat())],
      },
    ];
  });
  const { basePath, servers, root } = openapi;
  const deref = (cursor: Cursor): Cursor => openapi.deref(cursor);
  return {
    operations: [...operations.values()],
    webhooks,
    channels,
    schemas: registry.finish(),
    basePath,
    servers,
    root,
    deref,
  };
}

export function placeOfParameter({ name, in: location }: Parameter, exchange: Exchange, { deref }: Version): Cursor {
  const declared = exchange.place.get("parameters").items().map(deref);
  return (
    declared.find((each) => each.get("name").value === name && each.get("in").value === location) ?? exchange.place
  );
}
