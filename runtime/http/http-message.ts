import type { IncomingHttpHeaders } from "node:http";
import { memoizeByText } from "../base/memoize.js";
import type { Connection } from "../streams/event-sink.js";

/** A request as the core sees it, whatever server received it. */
export interface HttpRequest {
  method: string;
  /** The path and query. An interceptor may have rewritten it. */
  url: string;
  /** As the client sent it. */
  originalUrl: string;
  /** The start of `url` that a host application has routed by. */
  mountPath: string;
  /** What was taken off the start of both URLs before anything else saw them, and so belongs in every link. */
  prefix?: string;
  protocol: "http" | "https";
  /** With its port. */
  host: string;
  readonly localPort: number;
  headers: IncomingHttpHeaders;
  /** Resolves to undefined when there is none, and refuses one that is over the limit. */
  readBody(limit: number): Promise<Buffer | undefined>;
  /** Calls back when the response is over or the client has left, at once if that has happened. */
  onClose(listener: () => void): void;
  /** Drops the connection, with whatever is unsent. */
  disconnect(): void;
  /** What handlers get as `request`, where the adapter has something of its own. */
  native?: unknown;
}

/** In lower case. */
export type HeaderLines = Record<string, string | string[]>;

/** A body that is written after the headers have gone out. It ends or cuts the connection itself. */
export type StreamedBody = (connection: Connection) => void;

export interface HttpResponse {
  status: number;
  headers: HeaderLines;
  body?: string | Uint8Array | StreamedBody;
  /** Why the request was refused, for the log. */
  reason?: string;
  /** What it answers, for the log. */
  call?: { operation: { name: string }; bytes: Buffer | undefined };
}

export interface RequestLine {
  method: string;
  /** Absolute, as the client wrote it. */
  uri: string;
}

export function originOf({ protocol, host }: HttpRequest): string {
  return `${protocol}://${host}`;
}

/** What goes before a path to make a link of it. */
export function rootOf(request: HttpRequest): string {
  return originOf(request) + (request.prefix ?? "");
}

export function requestLineOf(request: HttpRequest): RequestLine {
  return { method: request.method, uri: rootOf(request) + request.originalUrl };
}

export function withoutQuery(url: string): string {
  const queryAt = url.indexOf("?");
  return queryAt < 0 ? url : url.slice(0, queryAt);
}

/** Adds a name to a response's `Vary`. */
export function varyBy({ headers }: HttpResponse, name: string): void {
  headers.vary = [headers.vary ?? [], name].flat().join(", ");
}

/** Adds the length and charset of a body that is at hand. False for a response that has no body, not even an empty one. */
export function completeHeaders({ status, headers, body }: HttpResponse, method: string | undefined): boolean {
  const type = headers["content-type"];
  if (typeof body === "string" && typeof type === "string") headers["content-type"] = withCharset(type);
  if (status === 204 || status === 304 || (body === undefined && method === "HEAD")) return false;
  if (typeof body !== "function") headers["content-length"] = String(body === undefined ? 0 : Buffer.byteLength(body));
  return true;
}

const withCharset = memoizeByText((type) =>
  type.includes("json") && !type.includes("charset") ? `${type}; charset=utf-8` : type,
);
