import type { ServerResponse } from "node:http";
import type { HttpResponse } from "../http/http-message.js";
import type { Connection } from "../streams/event-sink.js";

/** How long a cut waits for a reader that is behind. */
export const lingerMs = 1000;

export function writeResponse({ status, headers, body }: HttpResponse, response: ServerResponse): void {
  if (typeof body === "function") {
    response.writeHead(status, headers).flushHeaders();
    const connection = new NodeConnection(response);
    // The body still runs, finds the connection closed, and lets go of what it holds.
    if (response.req.method === "HEAD") connection.end();
    body(connection);
    return;
  }
  const type = headers["content-type"];
  if (typeof body === "string" && typeof type === "string" && type.includes("json") && !type.includes("charset"))
    headers["content-type"] = `${type}; charset=utf-8`;
  const isBodiless = status === 204 || status === 304 || (body === undefined && response.req.method === "HEAD");
  if (!isBodiless) headers["content-length"] = String(body === undefined ? 0 : Buffer.byteLength(body));
  response.writeHead(status, headers).end(isBodiless ? undefined : body);
}

class NodeConnection implements Connection {
  constructor(private readonly response: ServerResponse) {}

  get isBehind(): boolean {
    return this.response.writableNeedDrain;
  }

  get isClosed(): boolean {
    return this.response.destroyed || this.response.writableEnded;
  }

  write(text: string): void {
    if (this.isClosed) return;
    // Left to itself Node sends in a later tick, so no reader of a write could start before all had been served.
    this.response.cork();
    this.response.write(text);
    this.response.uncork();
  }

  drained(): Promise<void> {
    const { response } = this;
    if (!this.isBehind || this.isClosed) return Promise.resolve();
    return new Promise((resolve) => {
      const done = (): void => {
        response.off("drain", done).off("close", done);
        resolve();
      };
      response.on("drain", done).on("close", done);
    });
  }

  end(): void {
    this.response.end();
  }

  /** Ends without the last chunk. */
  cut(): void {
    if (this.isClosed) return;
    this.response.socket?.destroySoon();
    setTimeout(() => this.response.destroy(), lingerMs).unref();
  }
}
