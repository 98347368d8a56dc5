// The schemas of `specs/control/openapi.yaml` as the methods take them: here a fault's kind decides its fields.

interface FaultTarget<Name> {
  /** The name of an operation or channel, a route such as `GET /pets/{id}`, or `syncrepl`. All by default. */
  on?: Name | "syncrepl" | `${Uppercase<string>} /${string}`;
  /** Clears the fault when it has struck. */
  once?: boolean;
}

type RequestFault =
  | { kind: "delay"; ms: number }
  | { kind: "error"; status: number; message?: string }
  /** With `handled`, the request takes effect and only its answer is lost. */
  | { kind: "drop"; handled?: boolean };

type StreamFault = (
  | { kind: "cut"; afterEvents?: number }
  /** An event waits for the next to pass it, for at most `ms`: 1000 by default. */
  | { kind: "reorder"; ms?: number }
  | { kind: "duplicate" | "cutRename" | "withholdReady" | "expireCookies" }
) & {
  /** The id of one open stream. */
  stream?: number;
};

export type Fault<Name extends string = string> = FaultTarget<Name> & (RequestFault | StreamFault);
export type SetFault = Fault & { id: number };

export interface LoggedRequest {
  id: number;
  time: string;
  /** Such as `GET` or `LDAP search`. */
  method: string;
  /** Or the DN. */
  url: string;
  /** Or the LDAP result code. */
  status: number;
  milliseconds: number;
  /** Why it was refused. */
  reason?: string;
  /** The name of the operation that it reached. */
  operation?: string;
  /** By their names in lower case, with credentials masked. */
  headers?: Record<string, string>;
  /** JSON is parsed, and anything else is text. One over 64 KiB is replaced by a note. */
  body?: unknown;
  /** Likewise. A stream has none. */
  responseBody?: unknown;
}

export interface OpenStream {
  id: number;
  /** The channel's name, or `syncrepl`. */
  name: string;
  /** Or the base DN. */
  url: string;
  opened: string;
  /** How many it has been sent. */
  events: number;
}

/** A call of an operation that does something to an object, in a dialect that has those. */
export interface ActionCall {
  /** Such as `clearStats`. */
  action: string;
  /** The path of its object within the API, or `/`. */
  object: string;
  arguments: Record<string, unknown>;
}

declare const isDump: unique symbol;

/** Records by the path of their collection, and entries outside any collection as texts under `ldif`. */
export type Dump = Record<string, (object | string)[]> & { readonly [isDump]: true };
