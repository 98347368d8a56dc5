import type { Schema } from "./schema.js";

export type Generated = "creationTime" | "updateTime" | "random";

export type CollectionRole = "list" | "create" | "read" | "replace" | "update" | "remove";

export interface Collection {
  /** Such as `/shelves/{shelfId}/books`. */
  path: string;
  /** Such as `/shelves/{shelfId}/books/{bookId}`. */
  itemPath: string;
  /** The last segment of `path`. */
  segment: string;
  /** The `path` of the collection whose items hold this one. */
  parent?: string;
  /** The schema of one record. */
  record: Schema;
  id: IdRule;
  /** URI fields, each with the paths of the collections it may point into. An empty list allows any. */
  references: Record<string, string[]>;
  /** Fields that hold the id of a record in a top-level collection, with that collection's path. */
  foreignKeys: Record<string, string>;
  /** Operation names. */
  operations: Partial<Record<CollectionRole, string>>;
  /** The names of further GET operations that list its records, such as a search. */
  searches: string[];
  /** By operation name. */
  envelopes: Record<string, Envelope>;
  /** Set when `x-livespec` says that the paths only look like a collection. */
  isStateless?: boolean;
  /** Whether it remembers writes from the start. Any other does once fixtures or LDAP have put a record in it. */
  isStateful?: boolean;
  /** Fields whose values the server makes. */
  generated?: Record<string, Generated>;
  /** A new record's id is a slug of the first of these fields that it has. */
  slugFrom?: string[];
  /** Fields that repeat an ancestor's id, by the name of its parameter in `path`. */
  parentFields?: Record<string, string>;
  /** The name of the channel that streams it. */
  channel?: string;
  /** Set where it only stores one object that has no id: that object's path. */
  singleton?: string;
  /** The ids of records that come with the parent, and cannot be deleted. */
  builtIn?: string[];
  /** Whether the parent cannot be deleted while there is a record here. */
  holdsParent?: boolean;
  /** Fields that name a record below the same parent, with its collection's path. That record cannot be deleted. */
  uses?: Record<string, string>;
  /** The scope of the access levels that are granted for each record, and hold for all below it. */
  accessScope?: string;
}

/** The keys that lead to the record, or the array of records, in each body. Absent where a body holds none. */
export interface Envelope {
  request?: string[];
  response?: string[];
}

/** The id field of a record that is any JSON object, put under a key of the client's choice. It is never sent. */
export const hiddenIdField = "_key";

export interface IdRule {
  field: string;
  /** The fields that the id encodes, in order. */
  parts: string[];
  separator: string;
  /**
   * `ip`: an address or CIDR prefix. `percent-encoded`: the id is already spelled as its URL segment. `encoded-parts`:
   * so is each part, which may then hold the separator, or be empty.
   */
  syntax?: "ip" | "percent-encoded" | "encoded-parts";
}
