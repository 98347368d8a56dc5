import { once } from "node:events";
import type { Socket } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { type SecureContext, TLSSocket } from "node:tls";
import type { BerReader } from "../../../common/ber/ber-reader.js";
import { BerWriter } from "../../../common/ber/ber-writer.js";
import { MessageSplitter } from "../../../common/ber/message-splitter.js";

const batchBytes = 64 * 1024;
const lingerMs = 1000;

/** One client's socket as whole messages in and batched bytes out, with neither side able to outrun the other. */
export class Wire {
  readonly closed: AbortSignal;
  readonly #writer = new BerWriter();
  #splitter = new MessageSplitter();
  #bytesSincePause = 0;
  #drained: Promise<unknown> | undefined;
  #onInput: (() => void) | undefined;

  constructor(private socket: Socket) {
    const closing = new AbortController();
    this.closed = closing.signal;
    socket.once("close", () => {
      closing.abort();
      this.#onInput?.();
    });
    this.#listen();
  }

  get isEncrypted(): boolean {
    return this.socket instanceof TLSSocket;
  }

  get isClogged(): boolean {
    return this.socket.writableNeedDrain;
  }

  /** Undefined once the connection is closed. It throws on bytes that are no message. */
  async read(): Promise<BerReader | undefined> {
    for (;;) {
      const message = this.#splitter.next();
      if (message || this.closed.aborted) return message;
      this.socket.resume();
      await new Promise<void>((resolve) => (this.#onInput = resolve));
    }
  }

  /** Returns a promise when the sender must pause: for a slow reader, or to let other work run. */
  write(encode: (writer: BerWriter) => void): Promise<void> | undefined {
    const before = this.#writer.length;
    if (before === 0) process.nextTick(this.#flush);
    encode(this.#writer);
    this.#bytesSincePause += this.#writer.length - before;
    return this.#bytesSincePause < batchBytes && !this.#drained ? undefined : this.#pause();
  }

  /** Whatever the client sent ahead of the handshake is dropped: it was not protected. */
  startTls(secureContext: SecureContext): void {
    this.#flush();
    this.socket.off("data", this.#receive);
    this.#splitter = new MessageSplitter();
    this.socket = new TLSSocket(this.socket, { isServer: true, secureContext });
    this.#listen();
  }

  /** Closing with input unread would reset the connection, and the client could lose our last message. */
  end(): void {
    this.#flush();
    const { socket } = this;
    socket.off("data", this.#receive).resume().end();
    setTimeout(() => socket.destroy(), lingerMs).unref();
  }

  #listen(): void {
    const { socket } = this;
    socket.on("data", this.#receive).on("error", () => socket.destroy());
  }

  async #pause(): Promise<void> {
    this.#flush();
    this.#bytesSincePause = 0;
    if (this.socket.writableNeedDrain) {
      await (this.#drained ??= once(this.socket, "drain", { signal: this.closed }).catch(() => undefined));
      this.#drained = undefined;
    }
    await nextTurn();
  }

  readonly #receive = (chunk: Buffer): void => {
    this.#splitter.push(chunk);
    this.socket.pause();
    this.#onInput?.();
  };

  readonly #flush = (): void => {
    const bytes = this.#writer.take();
    if (bytes.length > 0 && this.socket.writable) this.socket.write(bytes);
  };
}
