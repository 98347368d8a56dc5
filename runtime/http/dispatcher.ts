import { memoizeByObject } from "../base/memoize.js";
import type { Channel, Contract, Operation } from "../contract/contract.js";
import { EventStream } from "../streams/event-stream.js";
import type { SseFraming } from "../streams/sse-sink.js";
import { ContractViolation } from "../validation/contract-violation.js";
import { HttpError, notImplemented } from "../wire/http-error.js";
import { queryOf, type RawQuery } from "../wire/raw-query.js";
import type { RoutedCall } from "./call.js";
import { encodeResult } from "./encode-result.js";
import type { EndpointStream } from "./endpoint.js";
import { type ErrorFormat, errorResponse, problemDetails } from "./error-response.js";
import type { AnyHandler, AnyStreamHandler } from "./handler-types.js";
import type { HttpRequest, HttpResponse } from "./http-message.js";
import { compose, type Interceptor, type Next } from "./interceptor.js";
import { OperationRouter, type Routed } from "./operation-router.js";
import { defaultBodyLimit, type ServerOptions } from "./server-options.js";
import { resumeCookie, streamResponse } from "./stream-response.js";

/** What an API family's servers do in their own way. */
export interface Conventions {
  formatError?: ErrorFormat;
  framingOf?: (channel: Channel) => SseFraming;
}

export interface DispatcherOptions extends ServerOptions, Conventions {
  /** Between routing and the handler. `parseRequestBody` and `validateRequest` must be among them. */
  interceptors: readonly (Interceptor<RoutedCall> | undefined)[];
}

/** It keeps nothing of a request, so the sandboxes of a mock share it, with all that it has planned. */
const usualRouterOf = memoizeByObject(
  (contract: Contract) => new OperationRouter(contract, { bodyLimit: defaultBodyLimit }),
);

/** The HTTP core: it takes a plain request through its interceptors and its handler, to a checked, plain response. */
export class Dispatcher {
  readonly #router: OperationRouter;
  readonly #streams = new Set<EventStream>();
  readonly #serve: Next<RoutedCall>;
  readonly #bodyLimit: number;

  constructor(
    private readonly contract: Contract,
    private readonly handlers: object,
    private readonly options: DispatcherOptions,
  ) {
    this.#serve = compose(options.interceptors, (call) => this.#callHandler(call));
    this.#bodyLimit = options.bodyLimit ?? defaultBodyLimit;
    const { basePath, bodyLimit } = options;
    this.#router =
      (basePath ?? bodyLimit) === undefined
        ? usualRouterOf(contract)
        : new OperationRouter(contract, { basePath, bodyLimit: this.#bodyLimit });
  }

  /** It never rejects: whatever goes wrong becomes a response. */
  readonly dispatch: Next<HttpRequest> = async (request) => {
    let call: RoutedCall | undefined;
    let response: HttpResponse;
    try {
      // Before any interceptor can wait, during which the client might leave with its body unread.
      const bytes = await request.readBody(this.#bodyLimit);
      const query = queryOf(request.url);
      const routed = this.#router.route(request, query);
      const { endpoint } = routed;
      const body = bytes && endpoint.isSwitchedByBody ? await endpoint.reader.peekBody(bytes, request) : undefined;
      const asked = endpoint.streamFor(request, query, body, this.#isHandled);
      response = await this.#serve((call = this.#callOf(request, routed, query, bytes, asked)));
    } catch (error) {
      call?.stream?.stop();
      response = this.refuse(error, request, call?.operation);
    }
    if (call) response.headers = Object.assign(call.responseHeaders, response.headers);
    response.call = call;
    return response;
  };

  hasPathOf(request: HttpRequest): boolean {
    return this.#router.hasPathOf(request);
  }

  hasOperationFor(request: HttpRequest): boolean {
    try {
      return Boolean(this.#router.route(request, queryOf(request.url)));
    } catch {
      return false;
    }
  }

  refuse(error: unknown, request: HttpRequest, operation?: Operation): HttpResponse {
    if (!(error instanceof HttpError)) this.report(error);
    const refusal =
      error instanceof HttpError
        ? error
        : new HttpError(500, error instanceof ContractViolation ? error.publicMessage : "The server failed");
    const { formatError = problemDetails } = this.options;
    return errorResponse(refusal, formatError(refusal, operation, request));
  }

  endStreams(): void {
    for (const stream of this.#streams) stream.stop();
  }

  readonly #isHandled = ({ name }: Channel): boolean => typeof Reflect.get(this.handlers, name) === "function";

  #callOf(
    request: HttpRequest,
    { endpoint, pathValues }: Routed,
    query: RawQuery,
    bytes: Buffer | undefined,
    asked: EndpointStream | undefined,
  ): RoutedCall {
    return {
      request,
      operation: endpoint.operation,
      endpoint,
      stream: asked && this.#track(new EventStream(asked.channel, asked.encoder, resumeCookie(request)), request),
      pathValues,
      bytes,
      responseHeaders: {},
      query,
      body: undefined,
      bodySchema: undefined,
      mediaType: undefined,
      isPartial: false,
      input: undefined,
    };
  }

  #track(stream: EventStream, request: HttpRequest): EventStream {
    this.#streams.add(stream);
    request.onClose(() => {
      this.#streams.delete(stream);
      stream.stop();
    });
    return stream;
  }

  async #callHandler(call: RoutedCall): Promise<HttpResponse> {
    const { operation, stream, input } = call;
    if (!input) throw new TypeError("No interceptor has validated the request");
    const { name } = stream?.channel ?? operation;
    const handler: unknown = Reflect.get(this.handlers, name);
    if (typeof handler !== "function") throw notImplemented(name);
    if (!stream) {
      const result = await (handler as AnyHandler).call(this.handlers, input);
      return encodeResult(result, call, this.contract.schemas, this.report);
    }
    const { framingOf, keepAliveMs } = this.options;
    return streamResponse({ ...call, stream, input }, (handler as AnyStreamHandler).bind(this.handlers), {
      framing: framingOf?.(stream.channel),
      keepAliveMs,
      onError: this.report,
    });
  }

  readonly report = (error: unknown): void => {
    if (this.options.onError) this.options.onError(error);
    else console.error(error instanceof ContractViolation ? error.message : error);
  };
}
