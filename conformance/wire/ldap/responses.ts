import type { BerReader } from "../../../common/ber/ber-reader.js";
import { tags } from "../../../common/ber/tags.js";

export const noSuchObject = 32;

/** Control values by OID. */
type Controls = Map<string, Buffer>;

export interface LdapEntry {
  kind: "entry";
  dn: string;
  /** The values of each attribute, by its name in lower case. */
  attributes: Map<string, string[]>;
  controls: Controls;
}

export interface LdapResult {
  kind: "result";
  code: number;
  message: string;
  controls: Controls;
}

export type LdapResponse =
  LdapEntry | LdapResult | { kind: "intermediate"; oid?: string; value?: Buffer } | { kind: "reference" };

/** Reads what follows the message id. */
export function readResponse(message: BerReader): LdapResponse {
  const { tag } = message;
  const body = message.nested(tag);
  const controls = new Map(message.tag === 0xa0 ? message.nested(0xa0).all(readControl) : []);
  if (tag === 0x73) return { kind: "reference" };
  if (tag === 0x79)
    return { kind: "intermediate", oid: body.optionalBytes(0x80)?.toString(), value: body.optionalBytes(0x81) };
  if (tag === 0x64)
    return { kind: "entry", dn: body.text(), attributes: new Map(body.nested().all(readAttribute)), controls };
  const code = body.enumerated();
  body.bytes();
  return { kind: "result", code, message: body.bytes().toString(), controls };
}

function readControl(list: BerReader): [string, Buffer] {
  const control = list.nested();
  const oid = control.text();
  control.optionalBoolean();
  return [oid, control.optionalBytes() ?? Buffer.alloc(0)];
}

function readAttribute(list: BerReader): [string, string[]] {
  const attribute = list.nested();
  return [attribute.text().toLowerCase(), attribute.nested(tags.set).all((set) => set.bytes().toString())];
}
