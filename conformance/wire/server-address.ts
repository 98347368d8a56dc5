import { validateHeaderName, validateHeaderValue } from "node:http";
import { InputError } from "../../common/input/input-error.js";
import { decodeOnce } from "../../runtime/contract/path-template.js";

export interface ServerAddress {
  /** What precedes every path of the contract. It has no credentials and no trailing slash. */
  base: string;
  /** With names in lower case. */
  headers: Record<string, string>;
}

/** No message here repeats what it was given, which may hold a credential. */
export function resolveServer(text: string, basePath: string, given: Record<string, string>): ServerAddress {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (!url || !["http:", "https:"].includes(url.protocol) || url.search !== "") {
    throw new InputError("The server's URL must start with http:// or https:// and have no query.");
  }
  const headers: Record<string, string> = {};
  if (url.username !== "" || url.password !== "") {
    const login = [url.username, url.password].map(decodeOnce).join(":");
    headers.authorization = `Basic ${Buffer.from(login).toString("base64")}`;
  }
  for (const [index, [name, value]] of Object.entries(given).entries()) {
    try {
      validateHeaderName(name);
      validateHeaderValue(name, value);
    } catch {
      throw new InputError(`Header ${index + 1} has a character that HTTP does not allow.`);
    }
    headers[name.toLowerCase()] = value;
  }
  return { base: url.origin + (url.pathname.replace(/\/+$/, "") || basePath), headers };
}
