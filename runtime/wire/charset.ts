import { parseParameterised } from "../base/accept.js";
import { mediaKindOf } from "../contract/media-types.js";

function charsetOf(contentType: string): string {
  return (contentType.includes(";") && parseParameterised(contentType).parameters.get("charset")) || "utf-8";
}

/** Text in its Content-Type's charset, if that is Latin-1 and can hold it. Any other charset is replaced by UTF-8. */
export function encodeCharset(text: string, contentType: string): { contentType: string; body: string | Uint8Array } {
  const charset = charsetOf(contentType);
  if (charset === "utf-8" || charset === "utf8") return { contentType, body: text };
  return /^(iso-8859-1|latin1|windows-1252)$/.test(charset) && !/[\x80-\x9f\u0100-\uffff]/.test(text)
    ? { contentType, body: Uint8Array.from(text, (character) => character.charCodeAt(0)) }
    : { contentType: contentType.replace(/(;\s*charset\s*=)[^;]*/i, "$1utf-8"), body: text };
}

/** Undefined for an unknown charset, and for bytes that are not valid in theirs. */
export function decodeCharset(bytes: Uint8Array, contentType: string): string | undefined {
  const charset = charsetOf(contentType);
  // JSON is UTF-8 (RFC 8259), and libraries that call it Latin-1 often send it so all the same.
  const isMislabelled = mediaKindOf(contentType) === "json" && !charset.startsWith("utf-16");
  for (const label of isMislabelled ? ["utf-8", charset] : [charset]) {
    try {
      if (label === "utf-8") return utf8.decode(bytes);
      const isBigEndian = label === "utf-16" && bytes[0] === 0xfe && bytes[1] === 0xff;
      const decoder = new TextDecoder(isBigEndian ? "utf-16be" : label, { fatal: true });
      // In one piece, Node 20 reads windows-1252 as Latin-1.
      return decoder.decode(bytes, { stream: true }) + decoder.decode();
    } catch {
      continue;
    }
  }
  return undefined;
}

export function describeCharset(contentType: string): string {
  return charsetOf(contentType).toUpperCase();
}

const utf8 = new TextDecoder("utf-8", { fatal: true });
