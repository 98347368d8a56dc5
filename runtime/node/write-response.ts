import type { ServerResponse } from "node:http";
import { completeHeaders, type HttpResponse } from "../http/http-message.js";
import { type Connection, lingerMs } from "../streams/event-sink.js";

export function writeResponse(answer: HttpResponse, response: ServerResponse): void {
  const { status, headers, body } = answer;
  if (typeof body === "function") {
    response.writeHead(status, headers).flushHeaders();
    const connection = new NodeConnection(response);
    // The body still runs, finds the connection closed, and lets go of what it holds.
    if (response.req.method === "HEAD") connection.end();
    body(connection);
    return;
  }
  const hasBody = completeHeaders(answer, response.req.method);
  response.writeHead(status, headers).end(hasBody ? body : undefined);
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
