import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { createServer, type IncomingMessage, type Server, type ServerResponse } from "node:http";
import { createServer as createSecureServer } from "node:https";
import type { AddressInfo } from "node:net";
import type { HttpRequest } from "../../../runtime/http/http-message.js";
import type { Next } from "../../../runtime/http/interceptor.js";
import { NodeRequest } from "../../../runtime/node/node-request.js";
import { refuseUnparsable } from "../../../runtime/node/refuse-unparsable.js";
import { writeResponse } from "../../../runtime/node/write-response.js";

/** Longer than the idle time of common proxies, which would otherwise send on a connection that is being closed. */
const keepAliveTimeout = 72_000;

/** Serves the HTTP core on `node:http`. */
export class HttpListener {
  readonly #servers: Server[] = [];

  constructor(
    private readonly serve: Next<HttpRequest>,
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
    await Promise.all(closing);
  }

  async #listenAt(host: string, port: number): Promise<AddressInfo> {
    // A large dump may take any time to upload.
    const options = { keepAliveTimeout, requestTimeout: 0, headersTimeout: 60_000 };
    const server: Server = this.certificate
      ? createSecureServer({ ...options, ...this.certificate })
      : createServer(options);
    server.on("request", (incoming, response) => void this.#answer(incoming, response));
    server.on("clientError", (error, socket) => void refuseUnparsable(error, socket, this.serve).catch(this.onError));
    await once(server.listen(port, host), "listening");
    this.#servers.push(server);
    return server.address() as AddressInfo;
  }

  async #answer(incoming: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      writeResponse(await this.serve(new NodeRequest(incoming, response)), response);
    } catch (error) {
      this.onError(error);
      if (response.headersSent) response.destroy();
      else response.writeHead(500, "Internal Server Error").end();
    }
  }
}
