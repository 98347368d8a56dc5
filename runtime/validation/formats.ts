import type { Ajv2020 } from "ajv/dist/2020.js";
import addLibraryFormats, { type FormatName } from "ajv-formats";

/** Most values are of these forms, which are much quicker to test for than the whole grammar. */
const plainUris = {
  uri: /^https?:\/\/[\w.-]+(?::\d+)?\/[\w.~+:@/-]*$/,
  "uri-reference": /^(?:https?:\/\/[\w.-]+(?::\d+)?)?\/(?!\/)[\w.~+:@/-]*$/,
};
const plainMailbox = /^[\w+-]+(?:\.[\w+-]+)?@[a-z\d]+\.[a-z]+$/;

export function addFormats(ajv: Ajv2020): void {
  addLibraryFormats.default(ajv);
  // The library's test for base64 overflows the stack on a long value.
  ajv.addFormat("byte", (text: string) => text.length % 4 === 0 && /^[A-Za-z0-9+/_-]*={0,2}$/.test(text));
  // Its test for `url` refuses localhost, and can take exponential time.
  ajv.addFormat("url", (text: string) => URL.canParse(text));
  // Its test for `email` refuses a domain without a dot, a quoted name and an IP address.
  ajv.addFormat("email", isMailbox);
  for (const [name, plain] of Object.entries(plainUris)) {
    ajv.addFormat(name, (text: string) => plain.test(text) || hasLibraryFormat(name as FormatName, text));
  }
}

function hasLibraryFormat(name: FormatName, text: string): boolean {
  const test = addLibraryFormats.default.get(name) as RegExp | ((text: string) => boolean);
  return test instanceof RegExp ? test.test(text) : test(text);
}

/** RFC 5321, 4.1.2. No group repeats, since that would overflow the stack on a long value. */
function isMailbox(text: string): boolean {
  if (plainMailbox.test(text)) return true;
  const at = text.lastIndexOf("@");
  return at > 0 && isLocalPart(text.slice(0, at)) && isMailDomain(text.slice(at + 1));
}

function isLocalPart(text: string): boolean {
  if (text.startsWith('"')) return /^"[ !#-[\]-~]*"$/.test(text.replace(/\\[ -~]/g, ""));
  return /^[\w!#$%&'*+/=?^`{|}~.-]+$/.test(text) && !/^\.|\.\.|\.$/.test(text);
}

function isMailDomain(text: string): boolean {
  if (/^\[IPv6:.*\]$/i.test(text)) return hasLibraryFormat("ipv6", text.slice(6, -1));
  if (/^\[.*\]$/.test(text)) return hasLibraryFormat("ipv4", text.slice(1, -1));
  return /^[a-z\d.-]+$/i.test(text) && !/^[.-]|\.[.-]|-\.|[.-]$/.test(text);
}
