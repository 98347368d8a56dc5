import { essenceOf } from "../contract/media.js";
import { percentDecode } from "../contract/path-template.js";
import { Part } from "./decode-value.js";
import { HttpError } from "./http-error.js";

const maxHeadBytes = 80 * 1024;

/**
 * The named parts of a multipart body (RFC 7578), one at a time, and undefined for one that is no form's field.
 * `Response.formData` would take a part with no file name for UTF-8, whatever its bytes.
 */
export function* partsOf(bytes: Buffer, contentType: string): Generator<[string, Part] | undefined> {
  const boundary = parametersOf(contentType).get("boundary");
  if (!boundary) throw malformed("header.Content-Type names no boundary");
  const delimiter = Buffer.from(`\r\n--${boundary}`);
  const opening = delimiter.subarray(2);
  const endOf = (start: number): number => {
    for (let at = bytes.indexOf(delimiter, start); at >= 0; at = bytes.indexOf(delimiter, at + 1))
      if (/^(--|[ \t]*\r\n)/.test(bytes.toString("latin1", at + delimiter.length, at + delimiter.length + 16)))
        return at;
    throw malformed("it ends before its closing boundary");
  };
  // The first boundary needs no line break before it.
  let at = bytes.subarray(0, opening.length).equals(opening) ? opening.length : endOf(0) + delimiter.length;
  while (bytes.toString("latin1", at, at + 2) !== "--") {
    const end = endOf(at);
    // With the line break that follows, which is the blank line of a part that has no content.
    const headLength = bytes.subarray(at, Math.min(end + 2, at + maxHeadBytes)).indexOf("\r\n\r\n");
    if (headLength < 0) throw malformed("a part's headers do not end");
    yield partOf(bytes.toString("utf8", at, at + headLength), bytes.subarray(at + headLength + 4, end));
    at = end + delimiter.length;
  }
}

function partOf(head: string, content: Buffer): [string, Part] | undefined {
  const lines = head.replace(/\r\n[ \t]+/g, " ").split("\r\n");
  const header = (name: string): string | undefined =>
    lines.find((line) => line.slice(0, name.length + 1).toLowerCase() === `${name}:`)?.slice(name.length + 1);
  const disposition = header("content-disposition") ?? "";
  if (essenceOf(disposition) !== "form-data") return undefined;
  const parameters = parametersOf(disposition);
  // Browsers escape only these.
  const textOf = (name: string): string | undefined =>
    extendedValue(parameters.get(`${name}*`)) ?? parameters.get(name)?.replace(/%(22|0D|0A)/gi, decodeURIComponent);
  const type = essenceOf(header("content-type") ?? "") || "text/plain";
  return [textOf("name") ?? "", new Part(content, type, textOf("filename"))];
}

/** By name in lower case. A backslash escapes only a quote or itself, since Windows paths come as they are. */
function parametersOf(header: string): Map<string, string> {
  const matches = header.matchAll(/;\s*([\w*-]+)=(?:"((?:[^"\\]|\\.)*)"|([^;]*))/g);
  return new Map(
    [...matches].map(([, name = "", quoted, bare = ""]) => [
      name.toLowerCase(),
      quoted?.replace(/\\(["\\])/g, "$1") ?? bare.trim(),
    ]),
  );
}

/** RFC 8187 */
function extendedValue(value = ""): string | undefined {
  const [, charset, text] = /^(utf-8|iso-8859-1)'[^']*'(.*)$/i.exec(value) ?? [];
  if (charset === undefined || text === undefined) return undefined;
  if (charset.toLowerCase() === "utf-8") return percentDecode(text);
  return text.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

function malformed(reason: string): HttpError {
  return new HttpError(400, `body is not valid multipart/form-data: ${reason}`);
}
