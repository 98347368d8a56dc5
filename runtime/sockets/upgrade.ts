import type { IncomingMessage } from "node:http";
import { missingPackage } from "../base/missing-package.js";
import { resumingSubprotocol } from "../contract/sockets.js";
import { clientLeft, HttpError } from "../wire/http-error.js";
import type { WebSocket, WsLibrary } from "./ws-types.js";

export function offersToResume({ headers }: Pick<IncomingMessage, "headers">): boolean {
  return headers["sec-websocket-protocol"]?.split(",").some((each) => each.trim() === resumingSubprotocol) === true;
}

export function loadWs(): Promise<WsLibrary> {
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-assertion
  return import("ws" as string).catch(missingPackage("ws", "A WebSocket")) as Promise<WsLibrary>;
}

/** Completes a handshake, and pings the client from then on. It refuses with 400 one that is not valid. */
export function upgrade(
  { WebSocketServer }: WsLibrary,
  message: IncomingMessage,
  head: Buffer,
  { maxPayload, keepAliveMs = 15_000 }: { maxPayload: number; keepAliveMs?: number },
): WebSocket {
  const server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload,
    // One message a turn, so that a flood leaves room for other clients.
    allowSynchronousEvents: false,
    handleProtocols: (offered) => (offered.has(resumingSubprotocol) ? resumingSubprotocol : ([...offered][0] ?? false)),
  });
  let outcome = clientLeft("The client left during the handshake") as WebSocket | HttpError;
  server.on("wsClientError", (error) => {
    outcome = new HttpError(400, `The WebSocket handshake is not valid: ${error.message}`, {
      "sec-websocket-version": "13",
    });
  });
  server.handleUpgrade(message, message.socket, head, (webSocket) => (outcome = webSocket));
  if (outcome instanceof HttpError) throw outcome;
  const webSocket = outcome;
  const keepAlive = setInterval(() => webSocket.bufferedAmount === 0 && webSocket.ping(), keepAliveMs).unref();
  message.socket.once("close", () => clearInterval(keepAlive));
  return webSocket;
}
