import type { Filter } from "./filter.js";
import type { Attribute, Value } from "./value.js";

export const requestTags = {
  bind: 0x60,
  unbind: 0x42,
  search: 0x63,
  modify: 0x66,
  add: 0x68,
  delete: 0x4a,
  modifyDn: 0x6c,
  compare: 0x6e,
  abandon: 0x50,
  extended: 0x77,
} as const;

export type RequestType = keyof typeof requestTags;

export const scopes = ["base", "one", "sub", "children"] as const;
export const modifications = ["add", "delete", "replace", "increment"] as const;

export interface Modification extends Attribute {
  operation: (typeof modifications)[number];
}

export interface SearchRequest {
  type: "search";
  dn: string;
  scope: (typeof scopes)[number];
  derefAliases: number;
  sizeLimit: number;
  /** In seconds. Zero asks for none. */
  timeLimit: number;
  typesOnly: boolean;
  filter: Filter;
  attributes: string[];
}

export type WriteRequest =
  | { type: "add"; dn: string; attributes: Attribute[] }
  | { type: "modify"; dn: string; modifications: Modification[] }
  | { type: "delete"; dn: string }
  | { type: "modifyDn"; dn: string; newRdn: string; deletesOldRdn: boolean; newSuperior?: string };

/** `password` is absent in a SASL bind. */
export interface BindRequest {
  type: "bind";
  version: number;
  dn: string;
  password?: Buffer;
}

export interface CompareRequest {
  type: "compare";
  dn: string;
  attribute: string;
  value: Value;
}

export interface ExtendedRequest {
  type: "extended";
  oid: string;
  value?: Buffer;
}

export type Request =
  | SearchRequest
  | WriteRequest
  | BindRequest
  | CompareRequest
  | ExtendedRequest
  | { type: "unbind" }
  | { type: "abandon"; target: number };
