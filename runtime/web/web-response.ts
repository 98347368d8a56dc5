import { completeHeaders, type HttpRequest, type HttpResponse } from "../http/http-message.js";
import { type Connection, lingerMs } from "../streams/event-sink.js";

/** How many bytes may wait for the reader before the writer must. */
const highWaterMark = 16 * 1024;

export function webResponse(response: HttpResponse, request: HttpRequest): Response {
  const { status, body } = response;
  const hasBody = completeHeaders(response, request.method) && request.method !== "HEAD" && status !== 205;
  const headers = new Headers();
  for (const [name, lines] of Object.entries(response.headers))
    for (const line of typeof lines === "string" ? [lines] : lines) headers.append(name, line);
  if (typeof body !== "function") {
    request.disconnect();
    return new Response(hasBody ? (body as string | Uint8Array<ArrayBuffer> | undefined) : null, { status, headers });
  }
  const connection = new WebConnection(request);
  // The body still runs, finds the connection closed, and lets go of what it holds.
  if (!hasBody) connection.end();
  body(connection);
  return new Response(hasBody ? connection.readable : null, { status, headers });
}

class WebConnection implements Connection {
  readonly readable: ReadableStream<Uint8Array>;
  isClosed = false;
  #controller!: ReadableStreamDefaultController<Uint8Array>;
  #isCut = false;
  readonly #waiting: (() => void)[] = [];

  constructor(private readonly request: HttpRequest) {
    this.readable = new ReadableStream<Uint8Array>(
      {
        start: (controller) => void (this.#controller = controller),
        pull: () => (this.#isCut ? this.#failOnceRead() : this.#wake()),
        cancel: () => this.#close(),
      },
      new ByteLengthQueuingStrategy({ highWaterMark }),
    );
    // A server may tell of a client that left by the request's signal alone.
    request.onClose(() => this.cut());
  }

  get isBehind(): boolean {
    return (this.#controller.desiredSize ?? 0) <= 0;
  }

  write(text: string): void {
    if (!this.isClosed) this.#controller.enqueue(Buffer.from(text));
  }

  drained(): Promise<void> {
    if (!this.isBehind || this.isClosed) return Promise.resolve();
    return new Promise((resolve) => this.#waiting.push(resolve));
  }

  end(): void {
    if (this.isClosed) return;
    this.#controller.close();
    this.#close();
  }

  cut(): void {
    if (this.isClosed) return;
    this.#isCut = true;
    this.#close();
    this.#failOnceRead();
    setTimeout(this.#fail, lingerMs).unref();
  }

  /** A stream that fails discards its queue. The turn lets the server send what it has just read. */
  #failOnceRead(): void {
    if (this.#controller.desiredSize === highWaterMark) setTimeout(this.#fail, 0);
  }

  readonly #fail = (): void => this.#controller.error(new Error("The response was cut off"));

  #close(): void {
    this.isClosed = true;
    this.#wake();
    this.request.disconnect();
  }

  #wake(): void {
    for (const resolve of this.#waiting.splice(0)) resolve();
  }
}
