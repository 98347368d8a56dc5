import type { Schema } from "./schema.js";

/** A field's name, or a JSON Pointer to one that lies deeper. */
export type FieldPath = string;

/**
 * `url` is the record's own, and `childUrl` that of the collection below it that the field names. `caller` is the account
 * that created it. `later` has no value until a write gives it one.
 */
export type Generated = "creationTime" | "updateTime" | "random" | "url" | "childUrl" | "caller" | "later";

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
  /** What a record looks like where only verb paths describe it. Any object may be stored, as in the first release. */
  shape?: Schema;
  /** Set where only a convention shows the collection. It changes no other's place or attributes in the directory. */
  isAdded?: boolean;
  id: IdRule;
  /** Further fields by which a URL may name a record. */
  aliases?: FieldPath[];
  /** The collections whose records it shows too. */
  includes?: Inclusion[];
  /** Where a PUT with no body adds a member by its id: the `path` of the collection that has the members' records. */
  membersOf?: string;
  /** The `path` of a collection that is not its `parent`, but whose records it lies below, and goes with. */
  owner?: string;
  /** Fields that name a record, with its collection's path. Unlike `foreignKeys`, they may name one that is not there. */
  links?: Record<FieldPath, string>;
  /** URI fields, each with the paths of the collections it may point into. An empty list allows any. */
  references: Record<string, string[]>;
  /** Fields that hold the id of a record in a top-level collection, with that collection's path. */
  foreignKeys: Record<string, string>;
  /** Operation names. */
  operations: Partial<Record<CollectionRole, string>>;
  /** The names of further GET operations that list its records, such as a search. */
  searches: string[];
  /** What still other operations do to it, by their names. */
  others?: Record<string, OtherRole>;
  /** What operations that several collections share do to it, when their resource name is that of a record here. */
  byName?: Record<string, OtherRole>;
  /** By operation name. */
  envelopes: Record<string, Envelope>;
  /** Set when `x-livespec` says that the paths only look like a collection. */
  isStateless?: boolean;
  /** Whether it remembers writes from the start. Any other does once fixtures or LDAP have put a record in it. */
  isStateful?: boolean;
  /** Fields whose values the server makes. */
  generated?: Record<FieldPath, Generated>;
  /** What a new record has in these fields, unless the request says otherwise. */
  initial?: Record<FieldPath, unknown>;
  /** Where records are accounts: the field with the token by which a request shows whose it is. */
  token?: FieldPath;
  /** On a singleton that is the caller's own account: the path of the accounts. */
  standsFor?: string;
  /** A new record's id is a slug of the first of these fields that it has. */
  slugFrom?: string[];
  /** Fields that repeat an ancestor's id, by the name of its parameter in `path`. */
  parentFields?: Record<string, FieldPath>;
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

export interface Inclusion {
  path: string;
  /** How many leading path parameters the two collections share. */
  shared: number;
  /** Only the records whose value here is the id of the including collection's parent. */
  by?: FieldPath;
}

/** An `action` is done to one record, and a `part` is one field of it. `values` lists what all records have in a field. */
export interface OtherRole {
  role: CollectionRole | "createMany" | "action" | "part" | "login" | "values" | "count";
  field?: string;
  /** What an action leaves in the record's fields. */
  sets?: Record<FieldPath, unknown>;
  /** The fields that get the time of the action. */
  stamps?: FieldPath[];
  /** The field that counts up when the action sets a flag, and down when it clears it. */
  counter?: FieldPath;
  /** The list that an action puts its values in, or takes them out of. */
  adds?: FieldPath;
  removes?: FieldPath;
  /** Set on an action that makes a copy, and leaves the record as it is. */
  copies?: boolean;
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
  /** Where the record shows its id, if `field` is only the mock's own. */
  shownAt?: FieldPath;
  /** Where the record spells its id as a full resource name: its form, such as `shelves/{shelf}/books/{book}`. */
  fullName?: string;
  /** The fields that the id encodes, in order. */
  parts: string[];
  separator: string;
  /**
   * `ip`: an address or CIDR prefix. `percent-encoded`: the id is already spelled as its URL segment. `encoded-parts`:
   * so is each part, which may then hold the separator, or be empty.
   */
  syntax?: "ip" | "percent-encoded" | "encoded-parts";
}
