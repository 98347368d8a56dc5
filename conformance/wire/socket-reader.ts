import { eventLimit } from "../../common/events/sse-parser.js";
import { type Connection, describeNetworkError } from "./connection.js";
import type { Listener } from "./listener.js";

/** Opens a WebSocket at a path of the server's origin. It gives the status of the handshake, or why there was none. */
export async function readSocket(
  { server, timeout }: Connection,
  path: string,
  { onEvent, onEnd, signal }: Listener,
): Promise<number | string> {
  const { WebSocket } = await import("ws");
  const url = new URL(server.base).origin.replace(/^http/, "ws") + path;
  const socket = new WebSocket(url, { headers: server.headers, handshakeTimeout: timeout, maxPayload: eventLimit });
  signal.addEventListener("abort", () => socket.terminate());
  socket.on("message", (data: Buffer) => onEvent({ text: data.toString() }));
  return new Promise((resolve) => {
    socket.on("error", (error) => resolve(describeNetworkError(error)));
    socket.on("unexpected-response", (_, { statusCode = 0 }) => {
      resolve(statusCode);
      socket.terminate();
    });
    socket.on("open", () => {
      socket.on("close", (code) => onEnd(`the socket closed with ${code}`));
      resolve(101);
    });
  });
}
