import type { IncomingHttpHeaders } from "node:http";
import { parseExactJson } from "../../runtime/base/exact-json.js";
import { mapValues } from "../../runtime/base/json.js";
import { mediaKindOf } from "../../runtime/contract/media.js";
import type { Exchange } from "../../runtime/http/log-requests.js";
import type { RequestLogEntry } from "../../runtime/http/server-options.js";
import { Recent } from "./recent.js";
import type { LoggedRequest } from "./world-types.js";

type Body = string | Uint8Array;

interface Kept extends RequestLogEntry {
  id: number;
  at: number;
  operation: string | undefined;
  headers: IncomingHttpHeaders | undefined;
  body: Body | undefined;
  responseType: unknown;
  responseBody: Body | undefined;
}

const maxTextLength = 16 * 1024;
const maxBodyLength = 64 * 1024;

/** The latest requests, over every protocol. Bodies stay as they came until someone asks for them. */
export class RequestLog {
  readonly #entries = new Recent<Kept>();
  #lastId = 0;

  add({ method, url, status, milliseconds, reason }: RequestLogEntry, exchange?: Exchange): void {
    const response = exchange?.response;
    this.#entries.add({
      id: ++this.#lastId,
      at: Date.now(),
      method,
      url: clipped(url),
      status,
      milliseconds,
      reason: reason && clipped(reason),
      operation: response?.call?.operation.name,
      headers: exchange?.request.headers,
      body: keptBody(response?.call?.bytes),
      responseType: response?.headers["content-type"],
      responseBody:
        typeof response?.body === "function" || response?.headers["content-encoding"]
          ? undefined
          : keptBody(response?.body),
    });
  }

  all({ operation, after = 0 }: { operation?: string; after?: number } = {}): LoggedRequest[] {
    return this.#entries
      .all()
      .filter((kept) => kept.id > after && (operation ?? kept.operation) === kept.operation)
      .map(shown);
  }

  clear(): void {
    this.#entries.clear();
  }
}

function shown({
  id,
  at,
  method,
  url,
  status,
  milliseconds,
  reason,
  operation,
  headers,
  ...kept
}: Kept): LoggedRequest {
  return {
    ...{ id, method, url: withoutSecrets(url), status, milliseconds, time: new Date(at).toISOString() },
    ...(reason && { reason }),
    ...(operation !== undefined && { operation }),
    ...(headers && { headers: mapValues(headers, (value, name) => (isSecret(name) ? "..." : String(value))) }),
    ...(kept.body !== undefined && { body: valueOf(kept.body, headers?.["content-type"]) }),
    ...(kept.responseBody !== undefined && { responseBody: valueOf(kept.responseBody, kept.responseType) }),
  };
}

function isSecret(header: string): boolean {
  return /authorization|cookie|token|secret|password|api-?key/.test(header);
}

function keptBody(body: Body | undefined): Body | undefined {
  return body && body.length > maxBodyLength ? `(a body of ${body.length} bytes, too long to keep)` : body;
}

function valueOf(body: Body, type: unknown): unknown {
  const text = typeof body === "string" ? body : Buffer.from(body).toString();
  try {
    return typeof type === "string" && mediaKindOf(type) === "json" ? parseExactJson(text) : text;
  } catch {
    return text;
  }
}

/** A DN or a refusal can be megabytes long. This copies, since a slice would keep the whole text alive. */
function clipped(text: string): string {
  return text.length <= maxTextLength ? text : `${Buffer.from(text.slice(0, maxTextLength)).toString()}...`;
}

export function withoutSecrets(url: string): string {
  return url.includes("?") ? url.replace(/(?<=[?&](access_token|opaquePassword|api[-_]?key)=)[^&]*/gi, "...") : url;
}
