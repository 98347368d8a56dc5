import { IncomingMessage, type ServerResponse } from "node:http";
import { NodeRequest } from "../../../runtime/node/node-request.js";

/** A request to open a WebSocket. Whoever answers it with 101 has taken its socket over. */
export class Handshake extends NodeRequest {
  constructor(
    readonly message: IncomingMessage,
    /** What came after the headers. */
    readonly head: Buffer,
    refusal: ServerResponse,
  ) {
    super(message, refusal);
  }

  override readBody(): Promise<undefined> {
    return Promise.resolve(undefined);
  }

  override onClose(listener: () => void): void {
    const { socket } = this.message;
    if (socket.destroyed) listener();
    else socket.once("close", listener);
  }

  override disconnect(): void {
    this.message.socket.destroy();
  }
}

/**
 * A server that listens for upgrades gets every request with an `Upgrade` header that way, such as the `h2c` that Java
 * and curl add to ordinary requests. With this class it gets only WebSockets at the URLs that have one. Node 22.21 has
 * `shouldUpgradeCallback` for the same.
 */
export function upgradingOnlyAt(hasSocketAt: (url: string) => boolean): typeof IncomingMessage {
  return class extends IncomingMessage {
    /** Not a field, since the base's constructor already sets it. */
    declare asksToUpgrade: boolean;

    get upgrade(): boolean {
      if (!this.asksToUpgrade || this.method === "CONNECT") return this.asksToUpgrade;
      return (
        this.method === "GET" && this.headers.upgrade?.toLowerCase() === "websocket" && hasSocketAt(this.url ?? "")
      );
    }

    set upgrade(value: boolean) {
      this.asksToUpgrade = value;
    }
  };
}
