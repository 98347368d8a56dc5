import type { Channel, Collection, FieldPath, Message, Operation, Parameter } from "./contract.js";
import type { NamedSchemas } from "./schema.js";

/** The part of a Contract that a client reads. The schema of a body is flat, with only the facts that encoders and decoders ask for. */
export interface ClientContract {
  basePath: string;
  operations: ClientOperation[];
  streams: ClientChannel[];
  /** Every channel if any is a WebSocket, since another may share the socket or hold its replies. */
  channels: (Omit<Channel, "messages"> & ClientChannel)[];
  /** Those that a mirror can follow. */
  collections: MirroredCollection[];
  /** The outlines of the payloads that a socket or a mirror must tell apart. */
  schemas: NamedSchemas;
}

export interface ClientOperation extends Pick<Operation, "name" | "method" | "path" | "conditions" | "responses"> {
  /** One that is written in the default way may be left out. */
  parameters?: Parameter[];
  body?: Omit<NonNullable<Operation["body"]>, "required">;
  paging?: Operation["paging"];
  listing?: Listing;
}

export interface ClientChannel extends Pick<Channel, "name" | "stream"> {
  messages: ClientMessage[];
}

export interface ClientMessage extends Message {
  /** Whether its payload is a string, and so is not sent as JSON. */
  isText?: boolean;
  isUnion?: boolean;
}

/** Where a listing's records are. */
export interface Listing {
  /** The keys that lead to them in a page. */
  records: string[];
  id?: FieldPath;
  /** The keys that lead to a paging parameter in a method's input, unless it is a plain member of `query`. */
  places?: Record<string, string[]>;
}

export type MirroredCollection = Pick<Collection, "path" | "record" | "id" | "operations" | "others" | "envelopes">;

/** Whether its stream starts with an `entry` for each record, so that a mirror needs no listing. */
export function replaysRecords({ messages }: Pick<Channel, "messages">): boolean {
  const has = (name: string): boolean => messages.some(({ event }) => event === name);
  return has("entry") && (has("ready") || messages.every(({ bindings }) => !bindings));
}
