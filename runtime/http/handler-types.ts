import type { AnyOutcome, ParametersIn, RequestBody, RequestContent, Variant } from "../contract/operation-types.js";
import type { EventProducer } from "../streams/event-stream.js";
import type { HttpRequest } from "./http-message.js";

/** A request's parameters, validated and converted to their declared types. */
export interface HandlerParameters<Op, Request = HttpRequest> {
  path: ParametersIn<Op, "path">;
  query: ParametersIn<Op, "query">;
  headers: ParametersIn<Op, "header">;
  httpCookies: ParametersIn<Op, "cookie">;
  /** For what the contract does not declare. */
  request: Request;
}

export interface HandlerInput<Op, Request = HttpRequest> extends HandlerParameters<Op, Request> {
  /** Typed for the preferred media type. Where a request has several, narrow `content` instead. */
  body: RequestBody<Op>;
  /** The same body, with the declared media type that it came in. Absent when there is none. */
  content?: RequestContent<Op>;
}

export interface StreamInput<Op, Request = HttpRequest> extends HandlerInput<Op, Request> {
  /** The id of the one record to stream, when the request was for an item and not for the listing. */
  item: string | undefined;
  /** The `Last-Event-ID` to resume from. */
  cookie: string | undefined;
  /** Aborted when the client leaves or the server stops. */
  signal: AbortSignal;
  /** Sets a response header. Call it before the first event. */
  setHeader: (name: string, value: string) => void;
}

export type ResponseHeaders<Structured = never> = Record<string, string | number | boolean | string[] | Structured>;

type Named<Headers> = { [Name in keyof Headers as string extends Name ? never : Name]: Headers[Name] };
type HeadersOf<Response> = Response extends { headers: infer Headers } ? Named<Headers>[keyof Named<Headers>] : never;
/** The lists and objects among an operation's declared headers, which are written in their style. */
type StructuredHeaders<Op> = Op extends { responses: infer All } ? Extract<HeadersOf<All[keyof All]>, object> : never;

type WithOptionalBody<T> = T extends { status: infer Status; body: infer Body }
  ? undefined extends Body
    ? { status: Status; body?: Body }
    : T
  : never;

type VariantResult<V> = V extends Variant ? { status: 200; variant: V["header"]; body: V["body"] } : never;

export type HandlerResult<Op, V = never> = (WithOptionalBody<AnyOutcome<Op>> | VariantResult<V>) & {
  headers?: ResponseHeaders<StructuredHeaders<Op>>;
};

export type Handler<Op, V, Request, More = unknown> = (
  input: HandlerInput<Op, Request> & More,
) => HandlerResult<Op, V> | Promise<HandlerResult<Op, V>>;

/** To refuse with a status, throw an `HttpError` before the first event. */
export type StreamHandler<Op, Event, Request, More = unknown> = (
  input: StreamInput<Op, Request> & More,
) => AsyncIterable<Event> | Promise<AsyncIterable<Event>>;

type Fields = Record<string, unknown>;

/** Stands for any operation, in code that serves whatever contract it is given. */
export interface AnyOperation {
  parameters: { path: Fields; query: Fields; header: Fields; cookie: Fields };
  requestBody: { content: { "application/json": unknown } };
}

export interface AnyResult {
  status: number;
  body?: unknown;
  headers?: ResponseHeaders<object>;
  variant?: string;
}

export type AnyHandlerInput = HandlerInput<AnyOperation>;

export type AnyHandler = (input: AnyHandlerInput) => AnyResult | Promise<AnyResult>;

export type AnyStreamHandler = (input: StreamInput<AnyOperation>) => EventProducer | Promise<EventProducer>;
