import type { Channel, Contract } from "../contract/contract.js";
import { dialectConventions } from "../dialects/registry.js";
import type { CorsPolicy } from "../http/cors.js";
import { Dispatcher } from "../http/dispatcher.js";
import { type HttpRequest, withoutQuery } from "../http/http-message.js";
import { compose, type Interceptor, type Next } from "../http/interceptor.js";
import { logRequests } from "../http/log-requests.js";
import { parseRequestBody, roundLongIntegers, validateRequest } from "../http/request-reader.js";
import { defaultBodyLimit, type ServerOptions } from "../http/server-options.js";
import { NodeRequest } from "../node/node-request.js";
import { SocketServer } from "../sockets/socket-server.js";
import { HttpError } from "../wire/http-error.js";
import { declaredErrors } from "./declared-errors.js";
import { Guard } from "./guard.js";
import { checkSocketOrigin, corsPolicyOf, originRefused, serveCors } from "./server-cors.js";

export const switchingProtocols = 101;

/** Generated code types `authenticate` by its contract. */
export type ServiceOptions = ServerOptions & { authenticate?: object };

/** A generated server, less its framework: plain requests in, plain responses out. */
export class ContractService {
  readonly serve: Next<HttpRequest>;
  readonly bodyLimit: number;
  readonly sockets: SocketServer;
  readonly report: (error: unknown) => void;
  readonly #dispatcher: Dispatcher;
  readonly #guard: Guard | undefined;
  readonly #cors: CorsPolicy | undefined;

  constructor(contract: Contract, handlers: object, options: ServiceOptions) {
    const { authenticate, cors } = options;
    const conventions = dialectConventions[contract.dialect];
    this.#guard = authenticate === undefined ? undefined : new Guard(contract, authenticate);
    this.#cors = cors
      ? corsPolicyOf(cors, (origin, request) => this.#dispatcher.refuse(originRefused(origin), request))
      : undefined;
    this.bodyLimit = options.bodyLimit ?? defaultBodyLimit;
    this.#dispatcher = new Dispatcher(contract, handlers, {
      ...conventions,
      ...options,
      formatError: options.formatError ?? conventions?.formatError ?? declaredErrors(contract),
      interceptors: [this.#guard?.intercept, parseRequestBody, validateRequest, roundLongIntegers],
    });
    this.report = this.#dispatcher.report;
    this.sockets = new SocketServer(contract, handlers, { ...options, onError: this.report });
    this.serve = compose(
      [
        options.onRequest && logRequests((entry) => options.onRequest?.(entry)),
        this.#cors && serveCors(contract, this.#cors),
        this.sockets.paths.length > 0 ? this.#acceptSockets : undefined,
      ],
      this.#dispatcher.dispatch,
    );
  }

  /** Whether the contract has the request's path, with any method. */
  hasPathOf(request: HttpRequest): boolean {
    return this.#dispatcher.hasPathOf(request) || this.sockets.has(urlBelowMount(request));
  }

  readonly endStreams = (): void => {
    this.#dispatcher.endStreams();
    this.sockets.stop();
  };

  readonly #acceptSockets: Interceptor<HttpRequest> = async (request, next) => {
    const url = urlBelowMount(request);
    if (!this.sockets.has(url)) return next(request);
    const handshake = request instanceof NodeRequest ? request.handshake : undefined;
    if (!handshake && this.#dispatcher.hasOperationFor(request)) return next(request);
    try {
      // An app's hook may have refused the request, which shows when its body is read.
      await request.readBody(this.bodyLimit);
      if (!handshake) throw noHandshake(request);
      const guard = this.#guard;
      if (guard || this.#cors) checkSocketOrigin(request, this.#cors);
      const admit =
        guard && (({ security }: Channel) => guard.admit(security ?? { requirements: [], schemes: {} }, request, true));
      await this.sockets.accept(url, handshake, request.native, admit);
      return { status: switchingProtocols, headers: {} };
    } catch (error) {
      return this.#dispatcher.refuse(error, request);
    }
  };
}

function urlBelowMount({ url, mountPath }: HttpRequest): string {
  return url.slice(mountPath.length).replace(/^(?!\/)/, "/");
}

function noHandshake({ url, method, headers }: HttpRequest): HttpError {
  const what = `${withoutQuery(url)} is a WebSocket`;
  return method === "GET" && headers.upgrade?.toLowerCase() === "websocket"
    ? new HttpError(501, `${what}, and this server has not been set up to accept any`)
    : new HttpError(426, what, { upgrade: "websocket" });
}
