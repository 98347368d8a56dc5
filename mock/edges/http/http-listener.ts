import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { createServer as createSecureServer } from "node:https";
import type { AddressInfo, Socket } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import type { Next } from "../../../runtime/http/interceptor.js";
import { handshakeResponse } from "../../../runtime/node/handshake-response.js";
import { NodeRequest } from "../../../runtime/node/node-request.js";
import { refuseUnparsable } from "../../../runtime/node/refuse-unparsable.js";
import { writeResponse } from "../../../runtime/node/write-response.js";
import { Handshake, upgradingOnlyAt } from "./handshake.js";

/** Longer than the idle time of common proxies, which would otherwise send on a connection that is being closed. */
const keepAliveTimeout = 72_000;

export interface HttpService {
  serve: Next<HttpRequest>;
  /** Whether a WebSocket can be opened at a URL. `serve` then gets a `Handshake`. */
  hasSocketAt: (url: string) => boolean;
}

/** Serves the HTTP core on `node:http`. */
export class HttpListener {
  readonly #servers: Server[] = [];
  /** Node's server no longer closes these, but waits for them. */
  readonly #upgraded = new Set<Socket>();
  #endOfTurn: Promise<void> | undefined;

  constructor(
    private readonly service: HttpService,
    private readonly onError: (error: unknown) => void,
    private readonly certificate?: { cert: string; key: string },
  ) {}

  /** Resolves to the port. */
  async listen(host: string, wanted: number): Promise<number> {
    const { address, port } = await this.#listenAt(host, wanted);
    // Clients disagree on whether localhost is IPv4 or IPv6, and a machine may lack either.
    for (const other of host === "localhost" ? await lookup(host, { all: true }) : [])
      if (other.address !== address) await this.#listenAt(other.address, port).catch(() => undefined);
    return port;
  }

  async close(): Promise<void> {
    const closing = this.#servers.splice(0).map((server) => {
      server.close().closeAllConnections();
      return once(server, "close");
    });
    for (const socket of this.#upgraded) socket.destroy();
    await Promise.all(closing);
  }

  async #listenAt(host: string, port: number): Promise<AddressInfo> {
    const { serve, hasSocketAt } = this.service;
    // A large dump may take any time to upload.
    const options = {
      keepAliveTimeout,
      requestTimeout: 0,
      headersTimeout: 60_000,
      IncomingMessage: upgradingOnlyAt(hasSocketAt),
    };
    const server: Server = this.certificate
      ? createSecureServer({ ...options, ...this.certificate })
      : createServer(options);
    server.on("request", (incoming, response) => void this.#answer(new NodeRequest(incoming, response), response));
    server.on("upgrade", (incoming, _socket, head) => this.#upgrade(incoming, head));
    server.on("clientError", (error, socket) => void refuseUnparsable(error, socket, serve).catch(this.onError));
    await once(server.listen(port, host), "listening");
    this.#servers.push(server);
    return server.address() as AddressInfo;
  }

  #upgrade(incoming: IncomingMessage, head: Buffer): void {
    const { socket } = incoming;
    this.#upgraded.add(socket);
    socket.on("close", () => this.#upgraded.delete(socket));
    const refusal = handshakeResponse(incoming);
    if (refusal) void this.#answer(new Handshake(incoming, head, refusal), refusal);
  }

  async #waitForEndOfTurn(): Promise<void> {
    await nextTurn();
    this.#endOfTurn = undefined;
  }

  async #answer(request: HttpRequest, response: ServerResponse): Promise<void> {
    try {
      const answer = await this.service.serve(request);
      // Waking a client costs more than an answer, so the answers of one turn of the event loop go out together.
      if (typeof answer.body === "string") await (this.#endOfTurn ??= this.#waitForEndOfTurn());
      if (!(request instanceof Handshake && answer.status === 101)) writeResponse(answer, response);
    } catch (error) {
      this.onError(error);
      if (response.headersSent) response.destroy();
      else response.writeHead(500, "Internal Server Error").end();
    }
  }
}
