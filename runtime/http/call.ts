import type { Operation } from "../contract/contract.js";
import type { Schema } from "../contract/schema.js";
import type { EventStream } from "../streams/event-stream.js";
import type { RawQuery } from "../wire/raw-query.js";
import type { Endpoint } from "./endpoint.js";
import type { AnyHandlerInput } from "./handler-types.js";
import type { HeaderLines, HttpRequest } from "./http-message.js";

/** A request whose operation is known. Interceptors fill it in and may change it, on its way to the handler. */
export interface RoutedCall {
  readonly request: HttpRequest;
  readonly operation: Operation;
  readonly endpoint: Endpoint;
  /** Present when the request asks for the operation's stream. */
  readonly stream: EventStream | undefined;
  /** Still percent-encoded, in the template's order. */
  readonly pathValues: string[];
  /** The body as it came. Undefined when it is empty. */
  readonly bytes: Buffer | undefined;
  /** They go on the answer, even if that is a refusal. */
  readonly responseHeaders: HeaderLines;
  query: RawQuery;
  /** Set by `parseRequestBody`, with its declared media type and that type's schema. */
  body: unknown;
  bodySchema: Schema | undefined;
  mediaType: string | undefined;
  /** Whether the body may be absent, or lack required fields. */
  isPartial: boolean;
  /** The callers by security scheme, where a generated server has authenticated the request. */
  auth?: Record<string, unknown>;
  /** Set by `validateRequest`. */
  input: AnyHandlerInput | undefined;
}
