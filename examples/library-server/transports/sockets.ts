import type { Server } from "node:http";
import { WebSocketServer } from "ws";
import { admits } from "../core/access.js";
import { stringify } from "../core/json.js";
import type { Feed } from "./feed.js";

/** Serves each member's loans. Returns the function that drops every connection. */
export function serveSockets(server: Server, feed: Feed): () => void {
  const sockets = new WebSocketServer({ noServer: true });
  server.on("upgrade", (request, socket, head) => {
    socket.on("error", () => socket.destroy());
    const refuse = (status: string): void => void socket.end(`HTTP/1.1 ${status}\r\nconnection: close\r\n\r\n`);
    const memberId = /^\/ws\/members\/([^/?]+)\/loans(\?|$)/.exec(request.url ?? "")?.[1];
    if (memberId === undefined) return refuse("404 Not Found");
    if (!admits("bearer", request.headers)) return refuse("401 Unauthorized");
    sockets.handleUpgrade(request, socket, head, (client) => {
      const stop = feed({ transport: "websocket", table: "loans", scope: { memberId } }, ({ kind, record }) =>
        client.send(stringify({ event: `loan.${kind}`, sentAt: new Date(), loan: record })),
      );
      client.on("close", stop).on("error", stop);
    });
  });
  return () => sockets.clients.forEach((client) => client.terminate());
}
