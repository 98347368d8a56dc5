import type { IncomingMessage } from "node:http";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { Channel, Operation } from "../contract/contract.js";
import type { StreamEvent } from "../contract/operation-types.js";
import type { ErrorResponse } from "./error-response.js";
import type { HttpError } from "./http-error.js";
import type { RawQuery } from "./raw-query.js";

export const defaultBodyLimit = 10 * 1024 * 1024;

export interface RequestLogEntry {
  method: string;
  url: string;
  status: number;
  /** Until the response, or a stream's headers, went out. */
  milliseconds: number;
  /** Why the request was refused. */
  reason?: string;
}

export interface ServerOptions {
  /** Replaces the base path of the contract's server URL. */
  basePath?: string;
  /** The largest request body, in bytes. 10 MiB by default. */
  bodyLimit?: number;
  /** How long a stream may be silent before it gets a keep-alive. 15 seconds by default, and 1 for Ditto. */
  keepAliveMs?: number;
  /** Gets what a handler threw, and each response or event that broke the contract. `console.error` by default. */
  onError?: (error: unknown) => void;
  onRequest?: (entry: RequestLogEntry) => void;
  /** A PEM certificate and its key, to serve HTTPS. A plugin uses its app's. */
  https?: { cert: string; key: string };
}

/** What is about to be validated. */
export interface Submission {
  query: RawQuery;
  body: unknown;
  /** Whether the body may lack required fields. */
  partial?: boolean;
}

/** One stream's way to its client. */
export interface StreamLink {
  channel: Channel;
  operation: Operation;
  request: FastifyRequest;
  signal: AbortSignal;
  cookie: string | undefined;
  /** Returns a promise when the sender must pause. */
  send: (event: StreamEvent) => Promise<void> | undefined;
  /** Drops the connection, after what has been sent. */
  cut: () => void;
}

/** Its `cookie` and `send` take the place of the link's. */
export interface StreamWatcher extends Pick<StreamLink, "cookie" | "send"> {
  /** Called once the handler has accepted the request. */
  opened?: () => void;
}

export interface EngineOptions extends ServerOptions {
  /** Changes a request's method or URL before it is routed. It returns the URL. */
  rewrite?: (request: IncomingMessage) => string;
  /** Runs before the request is read, and refuses it by throwing. `channel` is given when a stream is asked for. */
  admit?: (
    operation: Operation,
    request: FastifyRequest,
    reply: FastifyReply,
    channel: Channel | undefined,
  ) => void | Promise<void>;
  /** Puts something between each stream's handler and its client. It refuses the stream by throwing. */
  watchStream?: (link: StreamLink) => StreamWatcher;
  /** Words a refusal in place of the dialect's usual body, where it returns one. */
  wordRefusal?: (error: HttpError, operation: Operation) => ErrorResponse | undefined;
  /** Lets a dialect apply rules that come before validation, such as ignoring a field. */
  adapt?: (operation: Operation, submission: Submission) => Submission;
}
