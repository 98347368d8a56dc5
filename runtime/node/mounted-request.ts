import type { IncomingMessage, ServerResponse } from "node:http";
import { toJson } from "../base/exact-json.js";
import { isObject } from "../base/json.js";
import { essenceOf, mediaKindOf } from "../contract/media.js";
import { bodyTooLarge } from "../wire/http-error.js";
import { NodeRequest } from "./node-request.js";

/** What Express adds to a request. */
interface HostedMessage extends IncomingMessage {
  baseUrl?: string;
  originalUrl?: string;
  protocol?: string;
  host?: string;
  body?: unknown;
}

/** A request of `node:http` that a framework such as Express may have routed, and whose body it may have parsed. */
export class MountedRequest extends NodeRequest {
  constructor(
    override readonly native: HostedMessage,
    response: ServerResponse,
  ) {
    super(native, response);
    const { baseUrl = "", originalUrl, protocol } = native;
    this.mountPath = baseUrl;
    this.url = baseUrl + this.url;
    if (originalUrl?.startsWith("/")) this.originalUrl = originalUrl;
    // With `trust proxy` these are the proxy's. In Express 4, `host` lacks the port and is deprecated.
    if (protocol === "http" || protocol === "https") this.protocol = protocol;
    if (native.headers["x-forwarded-host"] !== undefined) this.host = native.host ?? this.host;
  }

  override async readBody(limit: number): Promise<Buffer | undefined> {
    const { native, headers } = this;
    if (!native.readableEnded) return super.readBody(limit);
    // A parser makes `{}` of nothing.
    if (!native.readableDidRead) return undefined;
    const type = headers["content-type"] ?? "";
    const length = Number(headers["content-length"] ?? NaN);
    const bytes = Buffer.isBuffer(native.body) ? native.body : Buffer.from(unparsed(native.body, type, length));
    if (length > limit || bytes.length > limit) throw bodyTooLarge(limit);
    // The parser has unpacked it, and decoded any text.
    this.headers = { ...headers, "content-encoding": undefined };
    if (bytes !== native.body) this.headers["content-type"] = type.replace(/;\s*charset=[^;]*/i, "");
    return bytes;
  }
}

function unparsed(body: unknown, type: string, length: number): string {
  const kind = mediaKindOf(type);
  // A JSON string would have lost its quotes, so one of the full length is the body's own text.
  if (typeof body === "string" && (kind !== "json" || Buffer.byteLength(body) === length)) return body;
  if (kind === "json" && body !== undefined) return toJson(body);
  if (kind === "form" && isObject(body)) return new URLSearchParams(formFields(body)).toString();
  throw new TypeError(
    `Another middleware has read the ${essenceOf(type)} body, and left no copy. Put the contract's middleware before it`,
  );
}

function formFields(value: unknown, name?: string): [string, string][] {
  if (typeof value !== "object" || value === null) return [[name ?? "", String(value)]];
  return Object.entries(value).flatMap(([key, member]: [string, unknown]) => {
    if (name === undefined) return formFields(member, key);
    return formFields(member, Array.isArray(value) && typeof member !== "object" ? name : `${name}[${key}]`);
  });
}
