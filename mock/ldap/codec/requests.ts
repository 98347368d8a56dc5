import { BerError, BerReader } from "../../../runtime/ber/ber-reader.js";
import type { BerWriter } from "../../../runtime/ber/ber-writer.js";
import { type Envelope, readAttribute, writeAttribute } from "./envelope.js";
import { type Filter, readFilter, writeFilter } from "./filter.js";
import { LdapError } from "./ldap-error.js";
import { type Attribute, type Value, valueOf } from "./value.js";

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

const scopes = ["base", "one", "sub", "children"] as const;
const modifications = ["add", "delete", "replace", "increment"] as const;

export interface Modification extends Attribute {
  operation: (typeof modifications)[number];
}

export interface SearchRequest {
  type: "search";
  dn: string;
  scope: (typeof scopes)[number];
  derefAliases: number;
  sizeLimit: number;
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

const typesByTag = new Map(
  Object.entries(requestTags).map(([type, tag]): [number, RequestType] => [tag, type as RequestType]),
);

export function requestTypeOf({ tag }: Envelope): RequestType {
  const type = typesByTag.get(tag);
  if (type === undefined) throw new BerError(`0x${tag.toString(16)} is not an LDAP request`);
  return type;
}

export function readRequest(type: RequestType, body: Buffer): Request {
  const reader = new BerReader(body);
  switch (type) {
    case "unbind":
      return { type };
    case "abandon":
      return { type, target: body.reduce((sum, byte) => sum * 256 + byte, 0) };
    case "bind":
      return { type, version: reader.integer(), dn: dnText(reader.bytes()), password: reader.optionalBytes(0x80) };
    case "search":
      return readSearch(reader);
    case "add":
      return { type, dn: dnText(reader.bytes()), attributes: reader.nested().all(readAttribute) };
    case "modify":
      return {
        type,
        dn: dnText(reader.bytes()),
        modifications: reader.nested().all((each) => readModification(each.nested())),
      };
    case "delete":
      return { type, dn: dnText(body) };
    case "modifyDn": {
      const [dn, newRdn, deletesOldRdn] = [dnText(reader.bytes()), dnText(reader.bytes()), reader.boolean()];
      const superior = reader.optionalBytes(0x80);
      return { type, dn, newRdn, deletesOldRdn, newSuperior: superior && dnText(superior) };
    }
    case "compare": {
      const [dn, assertion] = [dnText(reader.bytes()), reader.nested()];
      return { type, dn, attribute: assertion.text(), value: valueOf(assertion.bytes()) };
    }
    case "extended":
      return { type, oid: reader.text(0x80), value: reader.optionalBytes(0x81) };
  }
}

function dnText(bytes: Buffer): string {
  const text = valueOf(bytes);
  if (typeof text !== "string") throw new LdapError("invalidDnSyntax", "invalid DN: it is not UTF-8");
  return text;
}

function choose<T>(choices: readonly T[], index: number, what: string): T {
  const choice = choices[index];
  if (choice === undefined) throw new LdapError("protocolError", `unknown ${what} ${index}`);
  return choice;
}

function readModification(reader: BerReader): Modification {
  return { operation: choose(modifications, reader.enumerated(), "modification"), ...readAttribute(reader) };
}

function readSearch(reader: BerReader): SearchRequest {
  const [dn, scope] = [dnText(reader.bytes()), choose(scopes, reader.enumerated(), "scope")];
  const [derefAliases, sizeLimit, , typesOnly] = [
    reader.enumerated(),
    reader.integer(),
    reader.integer(),
    reader.boolean(),
  ];
  let filter: Filter;
  try {
    filter = readFilter(reader);
  } catch (error) {
    // The message around it is whole, so the connection can go on.
    throw error instanceof BerError ? new LdapError("protocolError", `invalid filter: ${error.message}`) : error;
  }
  return {
    type: "search",
    dn,
    scope,
    derefAliases,
    sizeLimit,
    typesOnly,
    filter,
    attributes: reader.nested().all((each) => each.text()),
  };
}

/** The requests that the mock itself sends, to an upstream server. */
export type OutgoingRequest = SearchRequest | WriteRequest | BindRequest;

export function writeRequest(writer: BerWriter, request: OutgoingRequest): void {
  if (request.type === "delete") return writer.bytes(request.dn, requestTags.delete);
  writer.nested(requestTags[request.type], () => {
    if (request.type === "bind") writer.integer(request.version);
    writer.bytes(request.dn);
    switch (request.type) {
      case "bind":
        return writer.bytes(request.password ?? "", 0x80);
      case "search":
        writer.enumerated(scopes.indexOf(request.scope));
        writer.enumerated(request.derefAliases);
        writer.integer(request.sizeLimit);
        writer.integer(0);
        writer.boolean(request.typesOnly);
        writeFilter(writer, request.filter);
        return writer.sequence(() => request.attributes.forEach((name) => writer.bytes(name)));
      case "add":
        return writer.sequence(() => request.attributes.forEach((attribute) => writeAttribute(writer, attribute)));
      case "modify":
        return writer.sequence(() => request.modifications.forEach((each) => writeModification(writer, each)));
      case "modifyDn":
        writer.bytes(request.newRdn);
        writer.boolean(request.deletesOldRdn);
        if (request.newSuperior !== undefined) writer.bytes(request.newSuperior, 0x80);
    }
  });
}

function writeModification(writer: BerWriter, modification: Modification): void {
  writer.sequence(() => {
    writer.enumerated(modifications.indexOf(modification.operation));
    writeAttribute(writer, modification);
  });
}
