import { isUtf8 } from "node:buffer";
import { BerReader } from "../../../../common/ber/ber-reader.js";
import { preview } from "../../../../runtime/base/json.js";
import { LdapError } from "./ldap-error.js";

/** The `type=value` pairs of one RDN. */
export type RdnPairs = [type: string, value: string][];

const maxDnLength = 64 * 1024;
const typePattern = / *([A-Za-z][A-Za-z0-9-]*|\d+(?:\.\d+)+) *= */y;
const piecePattern = /\\([0-9A-Fa-f]{2})|\\([ "#+,;<=>\\])|([^"+,;<>\\\0]+)/y;
/** From RFC 1779, and still in old exports. */
const quotedPattern = /"((?:[^"\\\0]|\\[^\0])*)" */y;
const hexPattern = /#((?:[0-9A-Fa-f]{2})+) */y;

/** Reads an RFC 4514 string into its RDNs, the entry's own first. Spaces around separators are allowed. */
export function parseDn(text: string): RdnPairs[] {
  if (text.length > maxDnLength) throw new LdapError("invalidDnSyntax", `a DN may have ${maxDnLength} characters`);
  if (text.trim() === "") return [];
  let offset = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    const match = pattern.exec(text);
    if (match) offset = pattern.lastIndex;
    return match;
  };
  const fail = (problem: string): never => {
    throw new LdapError("invalidDnSyntax", `invalid DN ${preview(text)}: ${problem} at character ${offset + 1}`);
  };

  function readBytes(): Buffer {
    if (text[offset] === "#") return berContent(take(hexPattern)?.[1] ?? "") ?? fail("expected BER in hex");
    const quoted = take(quotedPattern)?.[1];
    if (quoted !== undefined) return Buffer.from(quoted.replace(/\\(.)/gs, "$1"));
    const pieces: Buffer[] = [];
    for (let piece = take(piecePattern); piece; piece = take(piecePattern)) {
      const [, hex, escaped, plain = ""] = piece;
      const literal = text[offset] === "\\" ? plain : withoutTrailingSpaces(plain);
      pieces.push(hex === undefined ? Buffer.from(escaped ?? literal) : Buffer.from(hex, "hex"));
    }
    return Buffer.concat(pieces);
  }

  let rdn: RdnPairs = [];
  const rdns = [rdn];
  for (;;) {
    const type = take(typePattern)?.[1] ?? fail("expected an attribute and =");
    const bytes = readBytes();
    if (bytes.length === 0 || !isUtf8(bytes)) fail("expected a value in UTF-8");
    rdn.push([type, bytes.toString()]);
    if (offset === text.length) return rdns;
    if (text[offset] === "," || text[offset] === ";") rdns.push((rdn = []));
    else if (text[offset] !== "+") fail("a special character is not escaped");
    offset++;
  }
}

function withoutTrailingSpaces(text: string): string {
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return text.slice(0, end);
}

function berContent(hex: string): Buffer | undefined {
  try {
    const reader = new BerReader(Buffer.from(hex, "hex"));
    return reader.bytes(reader.tag);
  } catch {
    return undefined;
  }
}
