import { once } from "node:events";
import { createServer, type IncomingMessage } from "node:http";
import { type AddressInfo, isIPv6, type Socket } from "node:net";
import { InputError } from "../common/input/input-error.js";
import type { PlacedContract } from "../generator/load/load-with-places.js";
import { corsPolicy } from "../mock/edges/http/cors.js";
import { upgradingOnlyAt } from "../mock/edges/http/handshake.js";
import { isLoopback } from "../mock/edges/http/loopback.js";
import { listenOn } from "../mock/server/listen-on.js";
import { allowOrigins } from "../runtime/http/cors.js";
import { Routes } from "./checks/routes.js";
import { Tally } from "./checks/tally.js";
import { handshakeResponse } from "../runtime/node/handshake-response.js";
import { Exchange, type ProxyParts } from "./exchange.js";
import { Upstream } from "./relay/upstream.js";

export interface ProxyOptions
  extends
    Pick<PlacedContract, "contract" | "placeOf">,
    Pick<ProxyParts, "onRequest" | "onViolation" | "onError">,
    Partial<Pick<ProxyParts, "errors" | "recorder">> {
  /** The upstream's. */
  url: string;
  port?: number;
  host?: string;
  /** How long the upstream may be silent, in milliseconds, until an answer is on its way to the client. */
  timeout?: number;
  /** Lets the pages of every origin use the proxy. */
  cors?: boolean;
}

export interface RunningProxy {
  url: string;
  /** Drops all connections, and gives the lines of the summary. */
  stop(): Promise<string[]>;
}

/** Node's timers take no more. */
const maxTimeout = 2 ** 31 - 1;

export async function startProxy(options: ProxyOptions): Promise<RunningProxy> {
  const { contract, host = "127.0.0.1", port = 0, timeout = 60_000, errors = false, recorder } = options;
  const upstream = new Upstream(options.url, Math.min(timeout, maxTimeout));
  refuseLoop(upstream.url, host, port);
  const parts: ProxyParts = {
    ...{ ...options, errors, recorder, upstream },
    routes: new Routes(contract, upstream.prefix),
    tally: new Tally(contract, options.placeOf),
    cors: options.cors ? allowOrigins(contract, corsPolicy(["*"])) : undefined,
  };
  const sockets = new Set<Socket>();
  const server = createServer({
    requestTimeout: 0,
    headersTimeout: 60_000,
    IncomingMessage: upgradingOnlyAt(() => true),
  });
  server.on("connection", (socket) => sockets.add(socket.on("close", () => sockets.delete(socket))));
  server.on("request", (incoming, response) => void new Exchange(parts, incoming, response).run());
  server.on("upgrade", (incoming, _socket, head) => void handshake(parts, incoming, head)?.run());
  await listenOn(host, [port], (wanted) => once(server.listen(wanted, host), "listening"));
  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    async stop() {
      const closed = once(server.close(), "close");
      for (const socket of sockets) socket.destroy();
      await closed;
      upstream.close();
      return parts.tally.summary();
    },
  };
}

function refuseLoop({ hostname, port, protocol }: URL, host: string, ownPort: number): void {
  const isHere = hostname === host || (isLoopback(hostname) && (isLoopback(host) || /^(0\.0\.0\.0|::)$/.test(host)));
  if (isHere && Number(port || (protocol === "https:" ? 443 : 80)) === ownPort)
    throw new InputError(`The proxy would be its own upstream on port ${ownPort}. Give it another with --port.`);
}

function handshake(parts: ProxyParts, incoming: IncomingMessage, head: Buffer): Exchange | undefined {
  incoming.socket.unshift(head);
  const response = handshakeResponse(incoming);
  return response && new Exchange(parts, incoming, response, true);
}
