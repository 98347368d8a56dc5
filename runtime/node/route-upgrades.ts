import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { handshakeResponse } from "./handshake-response.js";

/** What came after the headers of each WebSocket handshake that is on its way through an app. */
export const handshakeHeads = new WeakMap<IncomingMessage, Buffer>();

/** Several contracts may share a server, and must share one listener. */
const claims = new WeakMap<Server, ((url: string) => boolean)[]>();

/** Sends the handshakes for some URLs through an app's hooks and routes, which Node would pass by. */
export function routeUpgrades(
  server: Server,
  isClaimed: (url: string) => boolean,
  route: (message: IncomingMessage, refusal: ServerResponse) => void,
): void {
  const tests = claims.get(server) ?? [];
  claims.set(server, tests);
  if (tests.push(isClaimed) > 1) return;
  server.on("upgrade", (message, _socket, head) => {
    const { method, headers, url = "/" } = message;
    const isHandshake = method === "GET" && headers.upgrade?.toLowerCase() === "websocket";
    if (!isHandshake || !tests.some((test) => test(url))) {
      if (server.listenerCount("upgrade") === 1) serveAsPlain(server, message, head);
      return;
    }
    const refusal = handshakeResponse(message);
    if (!refusal) return;
    handshakeHeads.set(message, head);
    route(message, refusal);
  });
}

/** Java and curl add `Upgrade: h2c` to ordinary requests. The server reads such a one again without that header. */
function serveAsPlain(
  server: Server,
  { method, url, httpVersion, rawHeaders, socket }: IncomingMessage,
  head: Buffer,
): void {
  const lines = rawHeaders.flatMap((name, index) =>
    index % 2 === 1 || name.toLowerCase() === "upgrade" ? [] : `${name}: ${rawHeaders[index + 1]}\r\n`,
  );
  socket.unshift(
    Buffer.concat([Buffer.from(`${method} ${url} HTTP/${httpVersion}\r\n${lines.join("")}\r\n`, "latin1"), head]),
  );
  server.emit("encrypted" in socket ? "secureConnection" : "connection", socket);
}
