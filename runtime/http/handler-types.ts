import type { FastifyRequest } from "fastify";
import type { Outcome, ParametersIn, RequestBody, StreamEvent, Variant } from "../contract/operation-types.js";

/** A request's parameters, validated and converted to their declared types. */
export interface HandlerParameters<Op> {
  path: ParametersIn<Op, "path">;
  query: ParametersIn<Op, "query">;
  headers: ParametersIn<Op, "header">;
  httpCookies: ParametersIn<Op, "cookie">;
  /** For what the contract does not declare. */
  request: FastifyRequest;
}

export interface HandlerInput<Op> extends HandlerParameters<Op> {
  body: RequestBody<Op>;
}

export interface StreamInput<Op> extends HandlerInput<Op> {
  /** The id of the one record to stream, when the request was for an item and not for the listing. */
  item: string | undefined;
  /** The `Last-Event-ID` to resume from. */
  cookie: string | undefined;
  /** Aborted when the client leaves or the server stops. */
  signal: AbortSignal;
  /** Sets a response header. Call it before the first event. */
  setHeader: (name: string, value: string) => void;
}

export type ResponseHeaders = Record<string, string | number | boolean | string[]>;

type WithOptionalBody<T> = T extends { status: infer Status; body: infer Body }
  ? undefined extends Body
    ? { status: Status; body?: Body }
    : T
  : never;

type VariantResult<V> = V extends Variant ? { status: 200; variant: V["header"]; body: V["body"] } : never;

export type HandlerResult<Op, V = never> = (WithOptionalBody<Outcome<Op>> | VariantResult<V>) & {
  headers?: ResponseHeaders;
};

export type Handler<Op, V = never> = (input: HandlerInput<Op>) => HandlerResult<Op, V> | Promise<HandlerResult<Op, V>>;

/** To refuse with a status, throw an `HttpError` before the first event. */
export type StreamHandler<Op, Event> = (input: StreamInput<Op>) => AsyncIterable<Event> | Promise<AsyncIterable<Event>>;

type Fields = Record<string, unknown>;

/** Stands for any operation, in code that serves whatever contract it is given. */
export interface AnyOperation {
  parameters: { path: Fields; query: Fields; header: Fields; cookie: Fields };
  requestBody: { content: { "application/json": unknown } };
}

export interface AnyResult {
  status: number;
  body?: unknown;
  headers?: ResponseHeaders;
  variant?: string;
}

export type AnyHandler = (input: HandlerInput<AnyOperation>) => AnyResult | Promise<AnyResult>;

/** Events that need no waiting for. A dialect yields them together, which spares each its own promises. */
export class EventRun {
  constructor(readonly events: Iterable<StreamEvent>) {}
}

export type AnyStreamHandler = StreamHandler<AnyOperation, StreamEvent | EventRun>;
