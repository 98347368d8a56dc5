import { setMaxListeners } from "node:events";
import type { IncomingMessage } from "node:http";
import { roundIntegers, toJson } from "../base/exact-json.js";
import { getOwn, unwrap } from "../base/json.js";
import type { StreamEvent } from "../contract/operation-types.js";
import type { NamedSchemas } from "../contract/schema.js";
import {
  correlationKeys,
  type Greeting,
  resumeParameter,
  type SocketChannel,
  withCorrelationId,
} from "../contract/sockets.js";
import { defaultBodyLimit, type ServerOptions } from "../http/server-options.js";
import { started } from "../http/stream-response.js";
import type { EventEncoder } from "../streams/event-encoder.js";
import { type EventSink, lingerMs } from "../streams/event-sink.js";
import { recognise } from "../streams/incoming.js";
import { ContractViolation } from "../validation/contract-violation.js";
import { clientLeft, HttpError, notImplemented } from "../wire/http-error.js";
import { searchOf } from "./channel-router.js";
import type { AnySocketHandler } from "./socket-handlers.js";
import { socketSink } from "./socket-sink.js";
import { loadWs, offersToResume, upgrade } from "./upgrade.js";
import type { WebSocket } from "./ws-types.js";

export interface ServedChannel extends SocketChannel {
  handler: AnySocketHandler;
  encoder: EventEncoder;
}

type OpenChannel = ServedChannel & { parameters: object; query: object; admitted: { auth: object } | undefined };

const [normalClosure, goingAway, policyViolation, serverError] = [1000, 1001, 1008, 1011];
const maxReasonBytes = 123;

/** One client's connection to the channels at a path. */
export class SocketSession {
  readonly #closing = new AbortController();
  #webSocket: WebSocket | undefined;

  constructor(
    private readonly channels: OpenChannel[],
    private readonly schemas: NamedSchemas,
    private readonly options: ServerOptions & Required<Pick<ServerOptions, "onError">>,
  ) {
    setMaxListeners(0, this.#closing.signal);
  }

  stop(): void {
    this.#close(goingAway, "The server is stopping");
  }

  async open(url: string, message: IncomingMessage, head: Buffer, request: unknown): Promise<void> {
    const { signal } = this.#closing;
    const { bodyLimit = defaultBodyLimit, keepAliveMs } = this.options;
    const ws = await loadWs();
    const isWrapped = offersToResume(message);
    const cookie = (isWrapped && searchOf(url).get(resumeParameter)) || undefined;
    const greeting: Greeting = { id: cookie ?? "", restarted: false };
    const streams = await Promise.all(this.channels.map((each) => this.#startStream(each, request, cookie, greeting)));
    if (signal.aborted) throw clientLeft("The connection was closed before it began");
    const webSocket = (this.#webSocket = upgrade(ws, message, head, { maxPayload: bodyLimit, keepAliveMs }));
    if (isWrapped) webSocket.send(toJson(greeting));
    const sink = socketSink(webSocket, message.socket, isWrapped);

    // One at a time, so that replies keep their order and a fast client waits for a slow handler.
    let [turn, waiting] = [Promise.resolve(), 0];
    webSocket.on("message", (data: Buffer) => {
      if (waiting++ > 0) webSocket.pause();
      turn = turn
        .then(() => (signal.aborted ? undefined : this.#answer(data.toString(), request, sink)))
        .catch(this.#fail)
        .finally(() => --waiting === 0 && webSocket.resume());
    });
    // The library closes the connection itself, with the code that fits.
    webSocket.on("error", () => undefined);
    const takesMessages = this.channels.some(({ handler }) => handler.on);
    Promise.all(streams.map(async (send) => send?.(sink))).then(
      () => takesMessages || this.#close(normalClosure, ""),
      this.#fail,
    );
  }

  /** Resolves, once the handler has accepted the client, to a function that sends its events. */
  async #startStream(
    { handler, parameters, query, admitted, encoder }: OpenChannel,
    request: unknown,
    cookie: string | undefined,
    greeting: Greeting,
  ): Promise<((sink: EventSink) => Promise<void>) | undefined> {
    const { signal } = this.#closing;
    const accepting = new AbortController();
    const start = ({ cookie: id, restarted = false }: { cookie?: string; restarted?: boolean } = {}): void => {
      Object.assign(greeting, { id: id ?? (restarted ? "" : greeting.id), restarted: greeting.restarted || restarted });
      accepting.abort();
    };
    const returned = handler.stream?.({ ...admitted, parameters, query, request, signal, cookie, start });
    const given = await returned;
    if (!given) return undefined;
    const events = given === returned ? await started(given, { signal: accepting.signal, encoder }) : given;
    return async (sink) => {
      for await (const event of events as AsyncIterable<StreamEvent>) {
        if (signal.aborted) return;
        await sink.send(event, encoder.encode(event));
      }
    };
  }

  async #answer(text: string, request: unknown, sink: EventSink): Promise<void> {
    const channels = this.channels.map(({ channel }) => channel);
    const found = recognise({ channels, text }, this.schemas);
    if (typeof found === "string") throw new HttpError(400, found);
    const { message, data } = found;
    const open = this.channels.find(({ channel }) => channel === found.channel);
    const handle = getOwn(open?.handler.on ?? {}, message.event);
    if (!open || !handle) throw notImplemented(message.event);
    const { name, parameters, query, admitted, received, encoder } = open;
    const replies = received.find((each) => each.message === message)?.replies ?? [];
    const reply = await handle(roundIntegers(data), {
      ...admitted,
      parameters,
      query,
      request,
      signal: this.#closing.signal,
    });
    if (replies.length === 0) return;
    const declared = replies.find(({ event }) => event === reply?.event);
    if (!reply || !declared)
      throw new ContractViolation(
        `${name} must answer ${message.event} with ${replies.map(({ event }) => event).join(" or ")}`,
      );
    const [from, to] = [correlationKeys(message, declared), correlationKeys(declared, message)];
    const id = from && unwrap(data, from);
    const event = {
      event: reply.event,
      data: to && id !== undefined ? withCorrelationId(reply.data, to, id) : reply.data,
    };
    await sink.send(event, encoder.encode(event));
  }

  readonly #fail = (error: unknown): void => {
    if (this.#closing.signal.aborted) return;
    if (error instanceof HttpError) {
      const isRefusal = error.status < 500 || error.status === 501;
      return this.#close(isRefusal ? policyViolation : serverError, error.message);
    }
    this.options.onError(error);
    this.#close(serverError, error instanceof ContractViolation ? error.publicMessage : "The server failed");
  };

  #close(code: number, reason: string): void {
    const webSocket = this.#webSocket;
    if (this.#closing.signal.aborted) return;
    this.#closing.abort();
    const bytes = new Uint8Array(maxReasonBytes);
    webSocket?.close(code, Buffer.from(bytes.subarray(0, new TextEncoder().encodeInto(reason, bytes).written)));
    // A client that never answers must not keep the server from stopping.
    setTimeout(() => webSocket?.terminate(), lingerMs).unref();
  }
}
