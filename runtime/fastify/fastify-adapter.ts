import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import type { Contract } from "../contract/contract.js";
import { dialectConventions } from "../dialects/registry.js";
import { Dispatcher } from "../http/dispatcher.js";
import { type HeaderLines, type HttpRequest, withoutQuery } from "../http/http-message.js";
import { compose, type Interceptor, type Next } from "../http/interceptor.js";
import { logRequests } from "../http/log-requests.js";
import { parseRequestBody, roundLongIntegers, validateRequest } from "../http/request-reader.js";
import { defaultBodyLimit, type ServerOptions } from "../http/server-options.js";
import { streamHeaders } from "../http/stream-response.js";
import { NodeRequest } from "../node/node-request.js";
import { writeResponse } from "../node/write-response.js";
import { SocketServer } from "../sockets/socket-server.js";
import { bodyTooLarge, HttpError } from "../wire/http-error.js";
import { handshakeHeads } from "./route-upgrades.js";

const switchingProtocols = 101;

/** Joins Fastify's requests and replies to the HTTP core. */
export class FastifyAdapter {
  readonly serve: Next<HttpRequest>;
  readonly bodyLimit: number;
  readonly sockets: SocketServer;
  readonly #dispatcher: Dispatcher;

  constructor(contract: Contract, handlers: object, options: ServerOptions) {
    this.bodyLimit = options.bodyLimit ?? defaultBodyLimit;
    this.#dispatcher = new Dispatcher(contract, handlers, {
      ...dialectConventions[contract.dialect],
      ...options,
      interceptors: [parseRequestBody, validateRequest, roundLongIntegers],
    });
    this.sockets = new SocketServer(contract, handlers, { ...options, onError: this.#dispatcher.report });
    this.serve = compose(
      [
        options.onRequest && logRequests((entry) => options.onRequest?.(entry)),
        this.sockets.paths.length > 0 ? this.#acceptSockets : undefined,
      ],
      this.#dispatcher.dispatch,
    );
  }

  /** The core words errors and the operation decides how a body is read, so Fastify only collects the bytes. */
  takeOver(app: FastifyInstance): void {
    app.setErrorHandler(this.refuse);
    app.removeAllContentTypeParsers();
    app.addContentTypeParser("*", { parseAs: "buffer" }, (_request, bytes, done) => done(null, bytes));
  }

  /** `mountDepth` is the number of segments in the prefix that the app has routed by. */
  answer(request: FastifyRequest, reply: FastifyReply, mountDepth = 0): void {
    const plain = new FromFastify(request, reply);
    plain.mountPath = withoutQuery(plain.url)
      .split("/", mountDepth + 1)
      .join("/");
    this.#send(plain, reply);
  }

  /** For what Fastify or one of the app's hooks has thrown. */
  readonly refuse = (error: FastifyError, request: FastifyRequest, reply: FastifyReply): void => {
    const { code, statusCode = 500, message } = error;
    const plain = new FromFastify(request, reply);
    if (code === "FST_ERR_CTP_BODY_TOO_LARGE") plain.failure = bodyTooLarge(this.bodyLimit);
    else plain.failure = statusCode < 500 ? new HttpError(statusCode, message) : error;
    this.#send(plain, reply);
  };

  endStreams(): void {
    this.#dispatcher.endStreams();
    this.sockets.stop();
  }

  readonly #acceptSockets: Interceptor<HttpRequest> = async (request, next) => {
    const url = request.url.slice(request.mountPath.length).replace(/^(?!\/)/, "/");
    if (!(request instanceof FromFastify) || request.failure || !this.sockets.has(url)) return next(request);
    const { raw } = request.native as FastifyRequest;
    const head = handshakeHeads.get(raw);
    if (!head && this.#dispatcher.hasOperationFor(request)) return next(request);
    try {
      if (!head) throw new HttpError(426, `${withoutQuery(request.url)} is a WebSocket`, { upgrade: "websocket" });
      await this.sockets.accept(url, raw, head, request.native);
      return { status: switchingProtocols, headers: {} };
    } catch (error) {
      return this.#dispatcher.refuse(error, request);
    }
  };

  #send(request: HttpRequest, reply: FastifyReply): void {
    this.serve(request)
      .then(({ status, headers, body }) => {
        if (status === switchingProtocols && handshakeHeads.has(reply.request.raw)) return void reply.hijack();
        for (const [name, usual] of Object.entries(streamHeaders))
          if (typeof body === "function" && headers[name] === usual && reply.hasHeader(name))
            Reflect.deleteProperty(headers, name);
        void reply.code(status).headers(headers);
        if (typeof body !== "function") return void reply.send(body);
        reply.hijack();
        writeResponse({ status, headers: reply.getHeaders() as HeaderLines, body }, reply.raw);
      })
      .catch((error: unknown) => {
        // An `onRequest` threw, or a header is none that Node can send.
        console.error(error);
        request.disconnect();
      });
  }
}

class FromFastify extends NodeRequest {
  failure: Error | undefined;
  readonly #body: unknown;

  constructor(request: FastifyRequest, reply: FastifyReply) {
    super(request.raw, reply.raw);
    this.native = request;
    // A hook may have replaced them, as one that authenticates does.
    this.headers = request.headers;
    if (request.originalUrl.startsWith("/")) this.originalUrl = request.originalUrl;
    // With `trustProxy` these are the proxy's.
    this.protocol = request.protocol;
    this.host = request.host || this.host;
    this.#body = request.body;
  }

  override readBody(): Promise<Buffer | undefined> {
    if (this.failure) return Promise.reject(this.failure);
    return Promise.resolve(Buffer.isBuffer(this.#body) && this.#body.length > 0 ? this.#body : undefined);
  }
}
