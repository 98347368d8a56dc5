import type { AnyRequestBody, Outcome, ParametersIn, Variant } from "../contract/operation-types.js";
import type { Subscription } from "./subscription.js";

export type HeaderValues = Record<string, string>;

/** As in `fetch`. With `manual`, a declared redirect is the answer. */
export type Redirect = "follow" | "manual" | "error";

export interface ClientOptions {
  /** The server's URL. One with no path gets the contract's base path. */
  baseUrl: string;
  /** Sent with every request. A function is asked again for each, so it can renew a token. */
  headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>);
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
  credentials?: "omit" | "same-origin" | "include";
  /** `follow` by default. A call may have its own. */
  redirect?: Redirect;
  retry?: RetryOptions;
  /** The largest response body. 500 MiB by default. */
  maxResponseBytes?: number;
  /** Reads JSON bodies and events. `JSON.parse` by default, which rounds an integer beyond 2^53. */
  parseJson?: (text: string) => unknown;
  /** Where the WebSocket channels are, if not on the host of `baseUrl`. One with no path gets that of the contract's server. */
  socketUrl?: string;
  /** The `validators` of the generated `messages.ts`. With them, each event is checked, and each message that a WebSocket sends. */
  validators?: Record<string, { schemaName?: string; parse(value: unknown): unknown }>;
  /** The one of the generated `messages.ts`. With it, a body that breaks the contract throws a `ResponseError`. */
  validateResponse?: (operationName: string, answer: AnyAnswer) => string | undefined;
}

/** How a subscription reconnects: the delay doubles with each connection that brings no event. */
export interface RetryOptions {
  /** 250 by default, or at least what the server's `retry:` field says. */
  initialDelayMs?: number;
  /** 30,000 by default. */
  maxDelayMs?: number;
  /** How many such connections in a row end the subscription with an error. No limit by default. */
  maxAttempts?: number;
  /** Told of each lost connection and failed attempt. `error` is undefined when the server just ended the stream. */
  onRetry?: (retry: { error: unknown; delayMs: number }) => void;
}

type Empty = Record<never, never>;
export type Part<Key extends string, Value> = Empty extends Value ? { [K in Key]?: Value } : { [K in Key]: Value };
type BodyPart<Body> = undefined extends Body ? { body?: Body } : { body: Body };
export type Arguments<Input> = Empty extends Input ? [input?: Input] : [input: Input];

type ParameterParts<Op, Selector extends string> = Part<"path", ParametersIn<Op, "path">> &
  Part<"query", Omit<ParametersIn<Op, "query">, Selector>> &
  Part<"headers", ParametersIn<Op, "header"> & Record<string, unknown>> &
  Part<"httpCookies", ParametersIn<Op, "cookie">> & { signal?: AbortSignal; redirect?: Redirect };

export type CallInput<Op, Selector extends string = never> = ParameterParts<Op, Selector> &
  BodyPart<AnyRequestBody<Op>>;

type WithMeta<T> = T extends { status: infer Status extends number; body: infer Body }
  ? { status: Status; body: Body; headers: Headers; ok: `${Status}` extends `2${string}` ? true : false }
  : never;

/** Narrow it by `ok` or `status` to get at the body. */
export type CallResult<Op> = WithMeta<Outcome<Op>>;

/** `Selector` names the query parameters that would turn the answer into a stream. */
export type Call<Op, Selector extends string = never> = (
  ...input: Arguments<CallInput<Op, Selector>>
) => Promise<CallResult<Op>>;

type BodyAt<Op, Status> = Extract<Outcome<Op>, { status: Status; body: unknown }>["body"];
type PageOf<Op> = [BodyAt<Op, 200>] extends [never] ? BodyAt<Op, 201 | 202 | 203 | 206> : BodyAt<Op, 200>;

/** The iterators of a listing whose pages have their records below `Keys`. Both throw a `ResponseError` for a refusal. */
export type Paged<Op, Keys, Selector extends string = never> = {
  /** The body of each page. */
  pages(...input: Arguments<CallInput<Op, Selector>>): AsyncGenerator<PageOf<Op>>;
  /** Each record of each page. */
  all(...input: Arguments<CallInput<Op, Selector>>): AsyncGenerator<Listed<Op, Keys>>;
};

/** As the first release generated it. */
export type PagedCall<Op> = Call<Op> & Paged<Op, ["data"]>;

export type VariantCall<Op, V extends Variant, Selector extends string = never> = ((
  input: CallInput<Op, Selector> & { headers: Record<V["header"], true> },
) => Promise<WithMeta<Exclude<Outcome<Op>, { status: 200 }> | { status: 200; body: V["body"] }>>) &
  Call<Op, Selector>;

export type SubscribeInput<Op, Selector extends string = never> = CallInput<Op, Selector> & {
  /** The id of one record to follow instead of the whole collection. */
  item?: string | number;
  /** Where to resume: the `cookie` of an earlier subscription. */
  cookie?: string;
};

export type Subscribe<Op, Event, Selector extends string = never> = (
  ...input: Arguments<SubscribeInput<Op, Selector>>
) => Subscription<Event>;

declare const recordTypes: unique symbol;
/** Only a type: it tells `createMirror` the record of each collection that a subscription tells of. */
export interface TellsOf<Records> {
  readonly [recordTypes]?: Records;
}

/** The method of a channel whose messages tell of changes to collections. */
export type Bound<Method extends (...input: never) => unknown, Records> = (
  ...input: Parameters<Method>
) => ReturnType<Method> & TellsOf<Records>;

type Inside<Body, Keys> = Keys extends [infer Key, ...infer Rest]
  ? Body extends object
    ? Key extends keyof Body
      ? Inside<Body[Key], Rest>
      : never
    : never
  : Body;
type ElementOf<List> = List extends (infer Item)[] ? Item : never;

/** One record of a listing, whose body has them below these keys. */
export type Listed<Op, Keys> = ElementOf<Inside<PageOf<Op>, Keys>>;

/** The input of any method, as the code behind the types sees it. */
export interface AnyInput {
  path?: Record<string, unknown>;
  query?: Record<string, unknown>;
  headers?: Record<string, unknown>;
  httpCookies?: Record<string, unknown>;
  body?: unknown;
  signal?: AbortSignal;
  redirect?: Redirect;
  item?: string | number;
  cookie?: string;
  parameters?: Record<string, unknown>;
  onOpen?: () => unknown;
}

export interface AnyAnswer {
  status: number;
  ok: boolean;
  headers: Headers;
  body: unknown;
}
