import { maxHeaderSize, METHODS, STATUS_CODES } from "node:http";
import type { Socket } from "node:net";
import { fastify, type FastifyInstance, type FastifyServerOptions } from "fastify";
import type { Contract, DialectName } from "../contract/contract.js";
import { Dispatcher } from "../http/dispatcher.js";
import { errorResponse } from "../http/error-response.js";
import { HttpError } from "../http/http-error.js";
import { defaultBodyLimit, type EngineOptions, type ServerOptions } from "../http/server-options.js";
import { asRefusal, deferToDispatcher, mountDispatcher } from "./contract-plugin.js";

/** A Fastify app that serves the contract, and words every refusal as its dialect does. */
export function contractServer(contract: Contract, handlers: object, options: ServerOptions = {}): FastifyInstance {
  return dialectServer(contract, handlers, options);
}

/** The same, with the hooks that only the mock's dialects use. */
export function dialectServer(
  contract: Contract,
  handlers: object,
  options: EngineOptions,
  setup?: Pick<FastifyServerOptions, "schemaController">,
): FastifyInstance {
  const dispatcher = new Dispatcher(contract, handlers, options);
  const { bodyLimit = defaultBodyLimit, basePath = contract.basePath } = options;
  const app = fastify({
    ...(options.https && { https: options.https }),
    ...setup,
    bodyLimit,
    rewriteUrl: options.rewrite,
    forceCloseConnections: true,
    frameworkErrors: (error, _request, reply) => dispatcher.refuse(asRefusal(error, bodyLimit), reply),
    clientErrorHandler: (error, socket) => refuseUnparsable(error, socket, contract.dialect),
  });
  for (const method of new Set(contract.operations.map((operation) => operation.method))) {
    if (METHODS.includes(method) && !app.supportedMethods.includes(method))
      app.addHttpMethod(method, { hasBody: true });
  }
  if (contract.operations.some(({ method, body }) => method === "GET" && body))
    app.addHttpMethod("GET", { hasBody: true, overrideExisting: true });
  void app.register(mountDispatcher(dispatcher, contract, options));
  void app.register((fallback, _options, done) => {
    deferToDispatcher(fallback, dispatcher, bodyLimit);
    fallback.setNotFoundHandler(({ url }, reply) => {
      const hint = url.startsWith(basePath) ? "" : `. Its paths start with ${basePath}`;
      dispatcher.refuse(new HttpError(404, `The contract has no path ${url.replace(/\?.*/, "")}${hint}`), reply);
    });
    done();
  });
  return app;
}

/** Node's parser gave up, so there is no reply object, only the socket. */
function refuseUnparsable(error: Error & { code?: string }, socket: Socket, dialect: DialectName): void {
  if (!socket.writable || !error.code?.startsWith("HPE_")) {
    socket.destroy();
    return;
  }
  const refusal =
    error.code === "HPE_HEADER_OVERFLOW"
      ? new HttpError(431, `The URL and headers are too long: over ${maxHeaderSize} bytes`)
      : new HttpError(400, `The request is not valid HTTP: ${error.message.replace("Parse Error: ", "")}`);
  const { status, contentType, body } = errorResponse(dialect, refusal);
  const text = JSON.stringify(body);
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ""}`,
    `Content-Type: ${contentType}`,
    `Content-Length: ${Buffer.byteLength(text)}`,
    "Connection: close",
  ];
  socket.end(`${head.join("\r\n")}\r\n\r\n${text}`);
}
