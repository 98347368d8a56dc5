import type { Dispatcher } from "../../../runtime/http/dispatcher.js";
import { type HttpRequest, type HttpResponse, originOf, withoutQuery } from "../../../runtime/http/http-message.js";
import type { Interceptor } from "../../../runtime/http/interceptor.js";
import { defaultBodyLimit } from "../../../runtime/http/server-options.js";
import { streamHeaders } from "../../../runtime/http/stream-response.js";
import type { Candidate, ChannelRouter } from "../../../runtime/sockets/channel-router.js";
import { asJson } from "../../../runtime/sockets/socket-sink.js";
import type { Connection, EventSink } from "../../../runtime/streams/event-sink.js";
import { jsonLinesSink } from "../../../runtime/streams/json-lines-sink.js";
import { HttpError } from "../../../runtime/wire/http-error.js";
import type { World } from "../../world/world.js";
import { Handshake } from "../http/handshake.js";
import { strikeRequest } from "../http/inject-faults.js";
import { ChannelStream } from "./channel-stream.js";
import type { SocketOptions } from "./open-socket.js";
import { scopeOf } from "./scope.js";

export interface ChannelOptions extends SocketOptions {
  allowsOrigin: (origin: string) => boolean;
  /** Present when authentication is enforced. It refuses with 401. */
  authenticate: ((request: HttpRequest) => Promise<void>) | undefined;
}

const linesType = "application/x-ndjson";

/** Serves the channels that have paths on the HTTP port, as WebSockets and JSON lines. Operations keep their requests. */
export function serveChannels(
  router: ChannelRouter,
  world: World,
  dispatcher: Dispatcher,
  options: ChannelOptions,
): Interceptor<HttpRequest> | undefined {
  if (router.isEmpty) return undefined;

  return (request, next) => {
    const { method, url } = request;
    const refuse = (error: unknown): HttpResponse => dispatcher.refuse(error, request);
    const sockets = method === "GET" ? router.find("websocket", url) : [];
    if (request instanceof Handshake && sockets.length > 0) return serveSocket(request, sockets).catch(refuse);
    const lines = method === "GET" || method === "POST" ? router.find("lines", url) : [];
    if (lines.length + sockets.length === 0 || dispatcher.hasOperationFor(request)) return next(request);
    if (lines.length > 0) return serveLines(request, lines).catch(refuse);
    const advice = `${withoutQuery(url)} is a WebSocket. Connect to ${originOf(request).replace("http", "ws")}${withoutQuery(url)}`;
    return Promise.resolve(refuse(new HttpError(426, advice, { upgrade: "websocket", connection: "upgrade" })));
  };

  async function admit(request: HttpRequest, candidates: Candidate[]): Promise<ChannelStream> {
    const hub = world.events;
    await strikeRequest(world.faults, { names: candidates.map(({ channel }) => channel.name) }, request);
    if (candidates.some(({ channel }) => channel.isSecured)) await options.authenticate?.(request);
    return new ChannelStream(scopeOf(candidates, request.url, hub), hub, request, world.streams);
  }

  async function serveSocket(handshake: Handshake, candidates: Candidate[]): Promise<HttpResponse> {
    // A browser asks no permission for a WebSocket, so the server must refuse. Some libraries send the server's origin.
    const { origin } = handshake.headers;
    if (origin !== undefined && origin !== originOf(handshake) && !options.allowsOrigin(origin))
      throw new HttpError(403, `Start the mock with --cors-origin ${origin}`);
    const { openSocket } = await import("./open-socket.js");
    await openSocket(handshake, await admit(handshake, candidates), options);
    return { status: 101, headers: {} };
  }

  async function serveLines(request: HttpRequest, candidates: Candidate[]): Promise<HttpResponse> {
    await request.readBody(defaultBodyLimit);
    const stream = await admit(request, candidates);
    const { messages } = await stream.open();
    return {
      status: 200,
      headers: { "content-type": linesType, ...streamHeaders },
      body: (connection) => void stream.start(messages, linesSink(connection), options.onError),
    };
  }
}

function linesSink(connection: Connection): EventSink {
  const sink = jsonLinesSink(connection, linesType);
  return { ...sink, send: (event, payload) => sink.send(event, asJson(event, payload)) };
}
