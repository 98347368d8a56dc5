import type { IncomingMessage } from "node:http";
import type { Channel, Contract } from "../contract/contract.js";
import { socketsOf } from "../contract/sockets.js";
import type { ServerOptions } from "../http/server-options.js";
import { EventEncoder } from "../streams/event-encoder.js";
import { HttpError } from "../wire/http-error.js";
import { ChannelRouter, readCandidate } from "./channel-router.js";
import { type ServedChannel, SocketSession } from "./socket-session.js";
import type { AnySocketHandler } from "./socket-handlers.js";

/** Serves the WebSocket channels that have a handler. */
export class SocketServer {
  readonly #served = new Map<Channel, ServedChannel>();
  readonly #router: ChannelRouter;
  readonly #sessions = new Set<SocketSession>();

  constructor(
    private readonly contract: Contract,
    handlers: object,
    private readonly options: ServerOptions & Required<Pick<ServerOptions, "onError">>,
  ) {
    for (const socket of socketsOf(contract)) {
      const handler = Reflect.get(handlers, socket.name) as AnySocketHandler | undefined;
      const { name, channel, sent, received } = socket;
      const messages = [...sent, ...received.flatMap(({ replies }) => replies)];
      const encoder = new EventEncoder({ ...channel, name, messages, stream: undefined }, contract.schemas);
      if (handler) this.#served.set(channel, { ...socket, handler, encoder });
    }
    this.#router = new ChannelRouter({
      channels: [...this.#served.keys()],
      basePath: options.basePath ?? contract.basePath,
    });
  }

  get paths(): string[] {
    const base = this.options.basePath ?? this.contract.basePath;
    return [...this.#served.keys()].flatMap(({ paths = [] }) => paths.flatMap((path) => [path, base + path]));
  }

  has(url: string): boolean {
    return this.#router.find("websocket", url).length > 0;
  }

  /** Takes over a handshake's connection. It rejects only while an error status can still be sent. `admit` authenticates. */
  async accept(
    url: string,
    { message, head }: { message: IncomingMessage; head: Buffer },
    request: unknown,
    admit?: (channel: Channel) => Promise<object>,
  ): Promise<void> {
    const { schemas } = this.contract;
    const readings = [];
    for (const candidate of this.#router.find("websocket", url)) {
      const { channel } = candidate;
      const admitted = admit && { auth: await admit(channel) };
      readings.push({ served: this.#served.get(channel), admitted, ...readCandidate(candidate, url, schemas) });
    }
    const channels = readings.flatMap(({ served, problem, ...values }) =>
      served && !problem ? { ...served, ...values } : [],
    );
    if (channels.length === 0) throw new HttpError(400, readings[0]?.problem ?? "No channel is here");
    const session = new SocketSession(channels, schemas, this.options);
    const { socket } = message;
    if (socket.destroyed) return;
    this.#sessions.add(session);
    socket.once("close", () => {
      this.#sessions.delete(session);
      session.stop();
    });
    await session.open(url, message, head, request);
  }

  stop(): void {
    for (const session of this.#sessions) session.stop();
  }
}
