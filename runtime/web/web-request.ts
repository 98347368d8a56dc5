import type { HttpRequest } from "../http/http-message.js";
import { bodyTooLarge, leftEarly } from "../wire/http-error.js";

/** The Web's `Request` as a plain one. */
export class WebRequest implements HttpRequest {
  method: string;
  url: string;
  originalUrl: string;
  mountPath = "";
  protocol: "http" | "https";
  host: string;
  readonly localPort: number;
  headers: Record<string, string> = {};
  #isClosed = false;
  #listeners: (() => void)[] | undefined;

  constructor(readonly native: Request) {
    const { protocol, host, port, pathname, search } = new URL(native.url);
    this.method = native.method;
    this.url = this.originalUrl = pathname + search;
    this.protocol = protocol === "https:" ? "https" : "http";
    this.host = host;
    this.localPort = Number(port) || (this.protocol === "https" ? 443 : 80);
    native.headers.forEach((value, name) => (this.headers[name] = value));
  }

  async readBody(limit: number): Promise<Buffer | undefined> {
    if (Number(this.headers["content-length"] ?? 0) > limit) throw bodyTooLarge(limit);
    if (this.method === "GET" || this.method === "HEAD") return undefined;
    if (this.native.bodyUsed)
      throw new TypeError("The request's body has been read already. Let whatever reads it first use request.clone()");
    // It is never cancelled: some servers would then drop the connection, and with it the 413.
    const reader = (this.native.body as ReadableStream<Uint8Array> | null)?.getReader();
    if (!reader) return undefined;
    const chunks: Uint8Array[] = [];
    let length = 0;
    for (;;) {
      const { done, value } = await reader.read().catch(() => {
        throw leftEarly();
      });
      if (done) return length === 0 ? undefined : Buffer.concat(chunks);
      if ((length += value.length) > limit) throw bodyTooLarge(limit);
      chunks.push(value);
    }
  }

  onClose(listener: () => void): void {
    const { signal } = this.native;
    if (this.#isClosed || signal.aborted) return listener();
    if (!this.#listeners) signal.addEventListener("abort", () => this.disconnect(), { once: true });
    (this.#listeners ??= []).push(listener);
  }

  /** Also for when the response is over. */
  disconnect(): void {
    this.#isClosed = true;
    for (const listener of this.#listeners?.splice(0) ?? []) listener();
  }
}
