import { Readable } from "node:stream";
import type { FastifyReply, FastifyRequest } from "fastify";
import type { Contract, Operation } from "../contract/contract.js";
import { endsInPointer } from "../contract/parameter-style.js";
import { encodeResult } from "./encode-result.js";
import { Endpoint, type EndpointStream } from "./endpoint.js";
import { errorResponse } from "./error-response.js";
import type { AnyHandler, AnyOperation, AnyResult, AnyStreamHandler, HandlerInput } from "./handler-types.js";
import { ContractViolation, HttpError, notImplemented } from "./http-error.js";
import { queryOf } from "./raw-query.js";
import { requestLineOf } from "./request-line.js";
import { Router } from "./router.js";
import { serveStream } from "./serve-stream.js";
import type { EngineOptions } from "./server-options.js";

/** Takes each request from its URL, through validation and its handler, to a checked response. */
export class Dispatcher {
  readonly #router = new Router<{ operation: Operation; endpoint?: Endpoint }>();
  readonly #streams = new Set<AbortController>();

  constructor(
    private readonly contract: Contract,
    private readonly handlers: object,
    private readonly options: EngineOptions,
  ) {
    for (const operation of contract.operations)
      this.#router.add(operation.method, operation.path, { operation }, endsInPointer(operation));
  }

  /** `base` is the part of the URL that comes before the contract's paths. */
  async dispatch(request: FastifyRequest, reply: FastifyReply, base: string): Promise<void> {
    const startedAt = performance.now();
    let operation: Operation | undefined;
    try {
      const queryAt = request.url.indexOf("?");
      const path = request.url.slice(base.length, queryAt < 0 ? undefined : queryAt);
      const query = queryOf(request.url);
      const { endpoint, values } = this.#route(request.method, path, base);
      operation = endpoint.operation;
      const stream = request.method === "HEAD" ? undefined : endpoint.streamFor(query, request.headers.accept);
      const admission = this.options.admit?.(operation, request, reply, stream?.channel);
      if (admission) await admission;
      const parsing = endpoint.reader.readBody(request);
      const input = endpoint.reader.read(request, values, query, parsing && (await parsing));

      if (stream) return await this.#stream(stream, operation, input, reply, startedAt);
      const answer = (this.#handler(operation.name) as AnyHandler).call(this.handlers, input);
      const result = "then" in Object(answer) ? await answer : (answer as AnyResult);
      const { status, headers, payload } = encodeResult(result, operation, this.contract.schemas);
      if (payload instanceof Readable) payload.on("error", (error) => this.#report(error));
      void reply.code(status).headers(headers).send(payload);
      this.#log(request, status, startedAt);
    } catch (error) {
      this.refuse(error, reply, operation, startedAt);
    }
  }

  refuse(error: unknown, reply: FastifyReply, operation?: Operation, startedAt = performance.now()): void {
    const refusal = error instanceof HttpError ? error : this.#internalError(error);
    const { status, contentType, body } =
      (operation && this.options.wordRefusal?.(refusal, operation)) ??
      errorResponse(this.contract.dialect, refusal, operation, requestLineOf(reply.request));
    void reply.code(status).headers(refusal.headers).type(contentType).send(JSON.stringify(body));
    this.#log(reply.request, status, startedAt, refusal.message);
  }

  endStreams(): void {
    for (const controller of this.#streams) controller.abort();
  }

  #route(method: string, path: string, base: string): { endpoint: Endpoint; values: string[] } {
    const match = this.#router.match(method, path);
    if (!match) throw new HttpError(404, `The contract has no path ${base}${path}`);
    const route = match.methods.get(method) ?? (method === "HEAD" ? match.methods.get("GET") : undefined);
    if (!route) {
      const allow = [...match.methods.keys()].join(", ");
      throw new HttpError(405, `${base}${path} takes ${allow}, not ${method}`, { allow });
    }
    route.endpoint ??= new Endpoint(route.operation, this.contract, this.options);
    return { endpoint: route.endpoint, values: match.values };
  }

  #handler(name: string): unknown {
    const handler: unknown = Reflect.get(this.handlers, name);
    if (typeof handler !== "function") throw notImplemented(name);
    return handler;
  }

  async #stream(
    { channel, encoder, itemParameter }: EndpointStream,
    operation: Operation,
    input: HandlerInput<AnyOperation>,
    reply: FastifyReply,
    startedAt: number,
  ): Promise<void> {
    const handler = (this.#handler(channel.name) as AnyStreamHandler).bind(this.handlers);
    // The client may have left while the request was being admitted.
    if (reply.raw.closed || input.request.socket.destroyed) return void reply.hijack();
    const controller = new AbortController();
    this.#streams.add(controller);
    reply.raw.once("close", () => {
      this.#streams.delete(controller);
      controller.abort();
    });
    await serveStream({
      handler,
      input,
      encoder,
      channel,
      operation,
      watch: this.options.watchStream,
      reply,
      controller,
      item: itemParameter === undefined ? undefined : String(input.path[itemParameter]),
      keepAliveMs: this.options.keepAliveMs,
      onOpen: () => this.#log(input.request, 200, startedAt),
      onError: (error) => this.#report(error),
    });
  }

  #internalError(error: unknown): HttpError {
    this.#report(error);
    return new HttpError(500, error instanceof ContractViolation ? error.publicMessage : "The server failed");
  }

  #report(error: unknown): void {
    if (this.options.onError) this.options.onError(error);
    else console.error(error instanceof ContractViolation ? error.message : error);
  }

  #log({ method, originalUrl: url }: FastifyRequest, status: number, startedAt: number, reason?: string): void {
    this.options.onRequest?.({ method, url, status, reason, milliseconds: performance.now() - startedAt });
  }
}
