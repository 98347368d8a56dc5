import type { IncomingMessage } from "node:http";
import { type WebSocket, WebSocketServer } from "ws";
import { resumingSubprotocol } from "../contract/sockets.js";
import { clientLeft, HttpError } from "../wire/http-error.js";

export function offersToResume({ headers }: Pick<IncomingMessage, "headers">): boolean {
  return headers["sec-websocket-protocol"]?.split(",").some((each) => each.trim() === resumingSubprotocol) === true;
}

/** Completes a handshake, and pings the client from then on. It refuses with 400 one that is not valid. */
export function upgrade(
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
