import { BerError, BerReader } from "../../../../common/ber/ber-reader.js";
import { Allowance } from "./allowance.js";
import { type Envelope, readAttribute } from "./envelope.js";
import { type Filter, readFilter } from "./filter.js";
import { LdapError } from "./ldap-error.js";
import {
  type Modification,
  modifications,
  type Request,
  requestTags,
  type RequestType,
  scopes,
  type SearchRequest,
} from "./requests.js";
import { valueOf } from "./value.js";

/** A search is kept for as long as it is open. */
const maxSearchBytes = 1024 * 1024;
const maxValues = 100_000;
const maxAttributes = 1000;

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
      if (body.length > maxSearchBytes)
        throw new LdapError("adminLimitExceeded", `a search may have ${maxSearchBytes} bytes`);
      return readSearch(reader);
    case "add":
      return { type, dn: dnText(reader.bytes()), attributes: readWritten(reader.nested(), readAttribute) };
    case "modify":
      return {
        type,
        dn: dnText(reader.bytes()),
        modifications: readWritten(reader.nested(), (each, values) => readModification(each.nested(), values)),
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

function readWritten<T>(list: BerReader, read: (reader: BerReader, values: Allowance) => T): T[] {
  const values = new Allowance("a write", maxValues, "values");
  return new Allowance("a write", maxAttributes, "attributes or changes").all(list, (each) => read(each, values));
}

function readModification(reader: BerReader, values: Allowance): Modification {
  return { operation: choose(modifications, reader.enumerated(), "modification"), ...readAttribute(reader, values) };
}

function readSearch(reader: BerReader): SearchRequest {
  const [dn, scope] = [dnText(reader.bytes()), choose(scopes, reader.enumerated(), "scope")];
  const [derefAliases, sizeLimit, timeLimit, typesOnly] = [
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
    timeLimit,
    typesOnly,
    filter,
    attributes: readSelectors(reader),
  };
}

/** The attributes that a search or a read control asks for. */
export function readSelectors(reader: BerReader): string[] {
  return new Allowance("a search", maxAttributes, "attributes").all(reader.nested(), (each) => each.text());
}
