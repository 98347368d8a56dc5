import type { IncomingMessage, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import type { HttpRequest } from "../http/http-message.js";
import { bodyTooLarge, leftEarly } from "../wire/http-error.js";
import { handshakeHeads } from "./route-upgrades.js";

/** A request of `node:http` as a plain one. */
export class NodeRequest implements HttpRequest {
  method: string;
  url: string;
  originalUrl: string;
  mountPath = "";
  protocol: "http" | "https";
  host: string;
  headers: IncomingMessage["headers"];
  native: unknown;

  constructor(
    private readonly incoming: IncomingMessage,
    private readonly response: ServerResponse,
  ) {
    const { method = "GET", url = "/", headers, socket } = incoming;
    this.method = method;
    // A request may name its whole URL, whose host then counts (RFC 9112, 3.2.2).
    const [origin = "", host] = url.startsWith("/") ? [] : (/^https?:\/\/(?:[^/?@]*@)?([^/?]*)/i.exec(url) ?? []);
    this.url = this.originalUrl = origin === "" ? url : url.slice(origin.length).replace(/^(?!\/)/, "/");
    this.headers = headers;
    this.protocol = protocolOf(socket);
    this.host = host || headers.host || `localhost:${this.localPort}`;
  }

  get localPort(): number {
    return this.incoming.socket.localPort ?? 80;
  }

  /** Present when `routeUpgrades` has sent it here. */
  get handshake(): { message: IncomingMessage; head: Buffer } | undefined {
    const head = handshakeHeads.get(this.incoming);
    return head && { message: this.incoming, head };
  }

  async readBody(limit: number): Promise<Buffer | undefined> {
    const { incoming, headers } = this;
    const declared = Number(headers["content-length"] ?? 0);
    if (declared > limit) throw bodyTooLarge(limit);
    if (declared === 0 && headers["transfer-encoding"] === undefined) return undefined;
    // It may have left while an app's own middleware ran, and no event would tell of that now.
    if (incoming.destroyed) throw leftEarly();
    return new Promise((resolve, reject) => {
      const chunks: Buffer[] = [];
      let length = 0;
      const collect = (chunk: Buffer): void => {
        if ((length += chunk.length) <= limit) return void chunks.push(chunk);
        chunks.length = 0;
        incoming.off("data", collect);
        reject(bodyTooLarge(limit));
      };
      incoming.on("data", collect);
      incoming.on("end", () => resolve(length === 0 ? undefined : Buffer.concat(chunks.splice(0))));
      incoming.on("error", () => reject(leftEarly()));
      incoming.resume();
    });
  }

  onClose(listener: () => void): void {
    if (this.response.closed || this.incoming.socket.destroyed) listener();
    else this.response.once("close", listener);
  }

  disconnect(): void {
    this.response.destroy();
  }
}

export function protocolOf(socket: Socket): "http" | "https" {
  return "encrypted" in socket ? "https" : "http";
}
