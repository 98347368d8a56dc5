import type { Channel, Contract, Operation } from "../contract/contract.js";
import { endsInPointer } from "../contract/parameter-style.js";
import { EventStream } from "../streams/event-stream.js";
import type { SseFraming } from "../streams/sse-sink.js";
import { ContractViolation } from "../validation/contract-violation.js";
import type { RoutedCall } from "./call.js";
import { encodeResult } from "./encode-result.js";
import { Endpoint } from "./endpoint.js";
import { type ErrorFormat, errorResponse, problemDetails } from "./error-response.js";
import type { AnyHandler, AnyStreamHandler } from "./handler-types.js";
import { HttpError, notImplemented } from "./http-error.js";
import { type HttpRequest, type HttpResponse, withoutQuery } from "./http-message.js";
import { compose, type Interceptor, type Next } from "./interceptor.js";
import { queryOf } from "./raw-query.js";
import { Router } from "./router.js";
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

/** The HTTP core: it takes a plain request through its interceptors and its handler, to a checked, plain response. */
export class Dispatcher {
  readonly #router = new Router<{ operation: Operation; endpoint?: Endpoint }>();
  readonly #streams = new Set<EventStream>();
  readonly #serve: Next<RoutedCall>;
  readonly #basePath: string;
  readonly #bodyLimit: number;

  constructor(
    private readonly contract: Contract,
    private readonly handlers: object,
    private readonly options: DispatcherOptions,
  ) {
    for (const operation of contract.operations)
      this.#router.add(operation.method, operation.path, { operation }, endsInPointer(operation));
    this.#serve = compose(options.interceptors, (call) => this.#callHandler(call));
    this.#basePath = (options.basePath ?? contract.basePath).replace(/\/$/, "");
    this.#bodyLimit = options.bodyLimit ?? defaultBodyLimit;
  }

  /** It never rejects: whatever goes wrong becomes a response. */
  readonly dispatch: Next<HttpRequest> = async (request) => {
    let call: RoutedCall | undefined;
    let response: HttpResponse;
    try {
      // Before any interceptor can wait, during which the client might leave with its body unread.
      const bytes = await request.readBody(this.#bodyLimit);
      response = await this.#serve((call = this.#route(request, bytes)));
    } catch (error) {
      call?.stream?.stop();
      response = this.refuse(error, request, call?.operation);
    }
    if (call) response.headers = Object.assign(call.responseHeaders, response.headers);
    return response;
  };

  refuse(error: unknown, request: HttpRequest, operation?: Operation): HttpResponse {
    if (!(error instanceof HttpError)) this.#report(error);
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

  #route(request: HttpRequest, bytes: Buffer | undefined): RoutedCall {
    const { method, url, headers } = request;
    const base = request.mountPath + this.#basePath;
    const path = withoutQuery(url);
    const isInside = path.startsWith(base) && (path[base.length] ?? "/") === "/";
    const match = isInside ? this.#router.match(method, path.slice(base.length)) : undefined;
    if (!match) {
      const hint = path.startsWith(base) ? "" : `. Its paths start with ${base}`;
      throw new HttpError(404, `The contract has no path ${path}${hint}`);
    }
    const route = match.methods.get(method) ?? (method === "HEAD" ? match.methods.get("GET") : undefined);
    if (!route) {
      const allow = [...match.methods.keys()].join(", ");
      throw new HttpError(405, `${path} takes ${allow}, not ${method}`, { allow });
    }
    const endpoint = (route.endpoint ??= new Endpoint(route.operation, this.contract, this.#bodyLimit));
    const query = queryOf(url);
    const asked = method === "HEAD" ? undefined : endpoint.streamFor(query, headers.accept);
    return {
      request,
      operation: route.operation,
      endpoint,
      stream: asked && this.#track(new EventStream(asked.channel, asked.encoder, resumeCookie(request)), request),
      pathValues: match.values,
      bytes,
      responseHeaders: {},
      query,
      body: undefined,
      bodySchema: undefined,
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
      return encodeResult(result, operation, this.contract.schemas, this.#report);
    }
    const { framingOf, keepAliveMs } = this.options;
    return streamResponse({ ...call, stream, input }, (handler as AnyStreamHandler).bind(this.handlers), {
      framing: framingOf?.(stream.channel),
      keepAliveMs,
      onError: this.#report,
    });
  }

  readonly #report = (error: unknown): void => {
    if (this.options.onError) this.options.onError(error);
    else console.error(error instanceof ContractViolation ? error.message : error);
  };
}
