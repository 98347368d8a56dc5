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
  /** How long a stream may be silent before it gets a keep-alive. 15 seconds, unless the dialect differs. */
  keepAliveMs?: number;
  /** Gets what a handler threw, and each response or event that broke the contract. `console.error` by default. */
  onError?: (error: unknown) => void;
  onRequest?: (entry: RequestLogEntry) => void;
  /** A PEM certificate and its key, to serve HTTPS. A plugin uses its app's. */
  https?: { cert: string; key: string };
}
