import type { ErrorFormat } from "./error-response.js";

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

export interface CorsOptions {
  /** Such as `https://app.example.org`, or `*` for any. */
  origins: readonly string[] | ((origin: string) => boolean);
  /** Whether their pages may send cookies. False by default. */
  credentials?: boolean;
  /** Response headers that pages may read, beside those of the contract. */
  exposedHeaders?: readonly string[];
}

export interface ServerOptions {
  /** Replaces the base path of the contract's server URL. */
  basePath?: string;
  /** The largest request body, in bytes. 10 MiB by default. */
  bodyLimit?: number;
  /** Which pages of other origins may call it. `true` allows any, without cookies. */
  cors?: boolean | CorsOptions;
  /** Words each refusal, in place of the contract's error bodies. `problemDetails` is one such function. */
  formatError?: ErrorFormat;
  /** How long a stream may be silent before it gets a keep-alive. 15 seconds, unless the dialect differs. */
  keepAliveMs?: number;
  /** Gets what a handler threw, and each response or event that broke the contract. `console.error` by default. */
  onError?: (error: unknown) => void;
  onRequest?: (entry: RequestLogEntry) => void;
  /** A PEM certificate and its key, for `createServer` to serve HTTPS. */
  https?: { cert: string; key: string };
}
