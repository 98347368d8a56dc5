import net from "node:net";
import tls from "node:tls";
import { BerWriter } from "../../../common/ber/ber-writer.js";
import { MessageSplitter } from "../../../common/ber/message-splitter.js";
import { messageOf } from "../../../runtime/base/json.js";
import { Deviation } from "../../results/verdicts.js";
import { describeNetworkError } from "../connection.js";
import type { LdapRequest } from "./requests.js";
import { type LdapResponse, type LdapResult, readResponse } from "./responses.js";

/** The checks ask about a handful of entries, so a server that sends more than this has run away. */
const byteLimit = 32 * 2 ** 20;

/** One LDAP connection, bounded in time and size. */
export class LdapConnection {
  readonly #socket: net.Socket;
  readonly #listeners = new Map<number, (response: LdapResponse) => void>();
  readonly #splitter = new MessageSplitter();
  readonly #waiters = new Set<() => void>();
  #end: Deviation | string | undefined;

  constructor(
    url: string,
    private readonly timeout: number,
  ) {
    const { protocol, hostname, port } = new URL(url);
    const isSecure = protocol === "ldaps:";
    const address = { host: hostname.replace(/^\[|\]$/g, ""), port: Number(port || (isSecure ? 636 : 389)) };
    this.#socket = (isSecure ? tls.connect(address) : net.connect(address))
      .setNoDelay()
      .on("data", (chunk: Buffer) => this.#receive(chunk))
      .on("error", (error) => this.close(describeNetworkError(error)))
      .on("close", () => this.close("the server closed the connection"));
  }

  /** Gives the message id. The listener may throw, which ends the connection and is passed on to whoever waits. */
  send(request: LdapRequest, listener: (response: LdapResponse) => void): number {
    const id = this.#listeners.size + 1;
    this.#listeners.set(id, listener);
    const bytes = BerWriter.encode((ber) =>
      ber.sequence(() => {
        ber.integer(id);
        request.write(ber);
      }),
    );
    this.#socket.write(bytes);
    return id;
  }

  call(request: LdapRequest, listener?: (response: LdapResponse) => void): Promise<LdapResult> {
    let result: LdapResult | undefined;
    this.send(request, (response) => (response.kind === "result" ? (result = response) : listener?.(response)));
    return this.until(() => result, `an answer to ${request.summary}`);
  }

  async until<T>(find: () => T | false | undefined, expected: string): Promise<T> {
    const deadline = performance.now() + this.timeout;
    for (;;) {
      const found = find();
      if (found) return found;
      if (this.#end !== undefined)
        throw typeof this.#end === "string" ? new Deviation({ expected, actual: this.#end }) : this.#end;
      const left = deadline - performance.now();
      if (left <= 0)
        throw new Deviation({ expected, actual: `it had not come after ${this.timeout / 1000} s`, stalled: true });
      await new Promise<void>((resolve) => {
        const timer = setTimeout(resolve, left);
        this.#waiters.add(() => {
          clearTimeout(timer);
          resolve();
        });
      });
    }
  }

  close(reason: Deviation | string = "the check closed the connection"): void {
    this.#end ??= reason;
    this.#socket.destroy();
    this.#wake();
  }

  #receive(chunk: Buffer): void {
    try {
      if (this.#socket.bytesRead > byteLimit) throw new Error(`it went on past ${byteLimit / 2 ** 20} MiB`);
      this.#splitter.push(chunk);
      for (let message = this.#splitter.next(); message; message = this.#splitter.next()) {
        this.#listeners.get(message.integer())?.(readResponse(message));
      }
    } catch (error) {
      this.close(error instanceof Deviation ? error : `the answer cannot be read: ${messageOf(error)}`);
    }
    this.#wake();
  }

  #wake(): void {
    for (const wake of this.#waiters) wake();
    this.#waiters.clear();
  }
}
