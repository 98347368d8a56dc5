import type { FastifyError, FastifyInstance, FastifyReply, FastifyRequest } from "fastify";
import { type HeaderLines, varyBy, withoutQuery } from "../http/http-message.js";
import { yieldToHost } from "../http/stream-response.js";
import { NodeRequest } from "../node/node-request.js";
import { writeResponse } from "../node/write-response.js";
import { ContractService, switchingProtocols } from "../server/contract-service.js";
import { bodyTooLarge, HttpError } from "../wire/http-error.js";

/** Joins Fastify's requests and replies to the HTTP core. */
export class FastifyAdapter extends ContractService {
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

  #send(request: FromFastify, reply: FastifyReply): void {
    this.serve(request)
      .then((answer) => {
        const { status, headers, body } = answer;
        if (status === switchingProtocols && request.handshake) return void reply.hijack();
        yieldToHost(answer, (name) => reply.hasHeader(name));
        const earlier = headers.vary === undefined ? undefined : reply.getHeader("vary");
        if (earlier !== undefined) varyBy(answer, String(earlier));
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
