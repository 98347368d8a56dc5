import type { IncomingHttpHeaders } from "node:http";
import type { Fields } from "./json.js";

/** A request that fits its operation's schemas. */
export interface Call {
  path: Record<string, string | undefined>;
  query: Fields;
  headers: IncomingHttpHeaders;
  body: Fields;
}

export interface Answer {
  status: number;
  location?: string;
  body?: unknown;
}

export type Handlers = Record<string, (call: Call) => Answer>;

export class Refusal extends Error {
  constructor(
    readonly status: number,
    detail: string,
  ) {
    super(detail);
  }
}
