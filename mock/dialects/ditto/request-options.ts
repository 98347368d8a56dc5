import { isUtf8 } from "node:buffer";
import { preview } from "../../../runtime/base/json.js";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import { CodedError } from "../../../runtime/wire/http-error.js";
import { formDecode, queryOf } from "../../../runtime/wire/raw-query.js";

const noHistory = "keeps no history";
const noDevices = "has only twins, and no live channel";

/** What Ditto does and the mock does not, with the reason, and the values that ask for nothing special. */
const unsupported: Record<string, [reason: string, harmless?: RegExp]> = {
  "at-historical-revision": [noHistory],
  "at-historical-timestamp": [noHistory],
  "from-historical-revision": [noHistory],
  "from-historical-timestamp": [noHistory],
  "to-historical-revision": [noHistory],
  "to-historical-timestamp": [noHistory],
  "get-historical-headers": [noHistory],
  channel: [noDevices, /^twin$/i],
  "live-channel-condition": [noDevices],
  "live-channel-timeout-strategy": [noDevices],
  "requested-acks": ["has nobody to acknowledge a write", /^([\s,"[\]]|twin-persisted|search-persisted)*$/],
  "merge-thing-patch-conditions": ["applies a patch whole. Use condition"],
  "dry-run": ["cannot rehearse a write", /^false$/i],
  "ditto-dry-run": ["cannot rehearse a write", /^false$/i],
  "get-metadata": ["gives metadata only with fields=_metadata"],
};

const headersOnly = ["if-match", "if-none-match", "if-equal", "put-metadata", "delete-metadata"];

export function invalidRequest(problem: string): CodedError {
  return new CodedError(400, "gateway:request.invalid", problem);
}

/** Node reads a header as Latin-1, and most clients write it in UTF-8. */
export function headerOf({ headers }: HttpRequest, name: string): string | undefined {
  if (headers[name] === undefined) return undefined;
  const bytes = Buffer.from(String(headers[name]), "latin1");
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1");
}

/** One that Ditto takes from the query or from a header, whether or not the contract declares it. */
export function optionOf(request: HttpRequest, name: string, query = queryOf(request.url)): string | undefined {
  const inQuery = (query.get(name) ?? []).map((raw) => formDecode(raw) ?? raw);
  const [value, other] = new Set([...inQuery, headerOf(request, name)].filter((each) => each !== undefined));
  if (other === undefined) return value;
  throw invalidRequest(`${name} is given twice, as ${preview(value)} and as ${preview(other)}`);
}

/** A request that the mock does not understand must not be applied as if it did. */
export function refuseUnsupported(request: HttpRequest): void {
  const query = queryOf(request.url);
  for (const [name, [reason, harmless]] of Object.entries(unsupported)) {
    const value = optionOf(request, name, query);
    if (value !== undefined && !harmless?.test(value))
      throw invalidRequest(`${name} is ${preview(value)}, which is not supported: the mock ${reason}`);
  }
  const misplaced = headersOnly.find((name) => query.has(name));
  if (misplaced !== undefined) throw invalidRequest(`${misplaced} must be a header, but is in the query`);
}

/** For options that the mock knows, on a request that they mean nothing to. */
export function refuseOptions(request: HttpRequest, names: string[], where: string): void {
  const given = names.find((name) => optionOf(request, name) !== undefined);
  if (given !== undefined) throw invalidRequest(`${given} does not apply to ${where}`);
}
