import type { IncomingMessage } from "node:http";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { Operation } from "../contract/contract.js";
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

export interface EngineOptions extends ServerOptions {
  /** Changes a request's method or URL before it is routed. It returns the URL. */
  rewrite?: (request: IncomingMessage) => string;
  /** Runs before the request is read, and refuses it by throwing. */
  admit?: (operation: Operation, request: FastifyRequest, reply: FastifyReply) => void | Promise<void>;
  /** Words a refusal in place of the dialect's usual body, where it returns one. */
  wordRefusal?: (error: HttpError, operation: Operation) => ErrorResponse | undefined;
  /** Lets a dialect apply rules that come before validation, such as ignoring a field. */
  adapt?: (operation: Operation, submission: Submission) => Submission;
}
