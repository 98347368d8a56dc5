import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { TLSSocket } from "node:tls";
import { resultCodes } from "../../state/ldap/codec/ldap-error.js";
import { Connection, type ConnectionOptions } from "./connection.js";

const tlsHandshakeByte = 0x16;

/** The LDAP listener. With a certificate, its one port takes LDAPS as well as plain LDAP and StartTLS. */
export class LdapServer {
  readonly #server = createServer({ noDelay: true }, (socket) => this.#accept(socket));
  readonly #connections = new Map<Socket, Connection | undefined>();

  constructor(private readonly options: ConnectionOptions) {}

  /** Resolves to the port. */
  async listen(host: string, port: number): Promise<number> {
    await once(this.#server.listen(port, host), "listening");
    return (this.#server.address() as AddressInfo).port;
  }

  async close(): Promise<void> {
    const closed = new Promise((resolve) => this.#server.close(resolve));
    for (const [socket, connection] of this.#connections) {
      connection?.disconnect(resultCodes.unavailable, "the mock is stopping");
      socket.destroy();
    }
    await closed;
  }

  #accept(socket: Socket): void {
    this.#connections.set(socket, undefined);
    socket.on("error", () => socket.destroy()).once("close", () => this.#connections.delete(socket));
    socket.once("data", (first: Buffer) => {
      socket.pause().unshift(first);
      this.#serve(socket, first[0] === tlsHandshakeByte).catch((error: unknown) => {
        socket.destroy();
        this.options.onError(error);
      });
    });
  }

  async #serve(socket: Socket, startsWithTls: boolean): Promise<void> {
    // Most mocks never see an LDAP client, and start sooner without these.
    const [{ Connection }, { Wire }] = await Promise.all([import("./connection.js"), import("./wire.js")]);
    if (socket.destroyed) return;
    const { tls } = this.options;
    const connection = new Connection(
      new Wire(tls && startsWithTls ? new TLSSocket(socket, { isServer: true, secureContext: tls }) : socket),
      this.options,
    );
    this.#connections.set(socket, connection);
    await connection.serve();
  }
}
