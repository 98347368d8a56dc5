import type { IncomingMessage, Server, ServerResponse } from "node:http";
import type { Contract } from "../contract/contract.js";
import { yieldToHost } from "../http/stream-response.js";
import { MountedRequest } from "../node/mounted-request.js";
import { routeUpgrades } from "../node/route-upgrades.js";
import { writeResponse } from "../node/write-response.js";
import { ContractService, type ServiceOptions, switchingProtocols } from "./contract-service.js";

export interface Middleware {
  /** With `next`, a path that is not the contract's goes there. Without, it gets 404. */
  (request: IncomingMessage, response: ServerResponse, next?: () => void): void;
  /** Sends a server's WebSocket handshakes to the middleware, through whatever comes before it. */
  acceptWebSockets: (server: Server, mountPath?: string) => void;
  /** Ends the open streams and WebSockets, for which a server that is closing would wait. */
  endStreams: () => void;
}

/** The contract as a listener for `node:http`, which is also a middleware for Express. */
export function contractMiddleware(contract: Contract, handlers: object, options: ServiceOptions = {}): Middleware {
  const service = new ContractService(contract, handlers, options);
  const handle = (message: IncomingMessage, response: ServerResponse, next?: () => void): void => {
    const request = new MountedRequest(message, response);
    if (next && !service.hasPathOf(request)) return next();
    service
      .serve(request)
      .then((answer) => {
        if (answer.status === switchingProtocols && request.handshake) return;
        yieldToHost(answer, (name) => response.hasHeader(name));
        for (const name of ["set-cookie", "vary"]) {
          const [earlier, own] = [response.getHeader(name), answer.headers[name]];
          if (earlier !== undefined && own !== undefined) answer.headers[name] = [earlier, own].flat().map(String);
        }
        writeResponse(answer, response);
      })
      .catch((error: unknown) => {
        // An `onRequest` threw, or a header is none that Node can send.
        request.disconnect();
        service.report(error);
      });
  };
  const acceptWebSockets = (server: Server, mountPath = ""): void => {
    const mount = mountPath.replace(/\/$/, "");
    routeUpgrades(
      server,
      (url) => url.startsWith(mount) && service.sockets.has(url.slice(mount.length).replace(/^(?!\/)/, "/")),
      (message, refusal) => server.emit("request", message, refusal),
    );
  };
  return Object.assign(handle, { acceptWebSockets, endStreams: service.endStreams });
}
