import { type RawData, type WebSocket, WebSocketServer } from "ws";
import { toJson } from "../../../runtime/base/exact-json.js";
import { withoutQuery } from "../../../runtime/http/http-message.js";
import { defaultBodyLimit, type RequestLogEntry } from "../../../runtime/http/server-options.js";
import { clientLeft, HttpError } from "../../../runtime/wire/http-error.js";
import { queryValue } from "../http/credentials.js";
import type { Handshake } from "../http/handshake.js";
import { resumeParameter } from "./channel-router.js";
import type { ChannelStream } from "./channel-stream.js";
import { socketSink } from "./socket-sink.js";

export interface SocketOptions {
  keepAliveMs?: number;
  onError: (error: unknown) => void;
  onRequest: (entry: RequestLogEntry) => void;
}

/** A client that offers it gets each payload with its name and cookie, and can resume. */
const resumable = "livespec.v1";
const protocol = "WebSocket";

/** Completes a handshake, and then carries a stream's messages out and the client's in. */
export async function openSocket(handshake: Handshake, stream: ChannelStream, options: SocketOptions): Promise<void> {
  const { keepAliveMs = 15_000, onError, onRequest } = options;
  const { url, headers, message } = handshake;
  const isWrapped = headers["sec-websocket-protocol"]?.split(",").some((each) => each.trim() === resumable) === true;
  // Before the client hears of it, so that it gets whatever it causes next.
  const { cookie, isRestarted, messages } = await stream.open(
    (isWrapped && queryValue(url, resumeParameter)) || undefined,
  );
  const webSocket = upgrade(handshake);
  if (isWrapped) webSocket.send(toJson({ id: cookie, restarted: isRestarted }));
  const sink = stream.start(messages, socketSink(webSocket, message.socket, isWrapped), onError);
  const address = withoutQuery(url);

  webSocket.on("message", (data: RawData) => {
    try {
      const { reply } = stream.hub.receive({ ...stream.scope, protocol, address, text: (data as Buffer).toString() });
      const pause = reply && sink.send(reply, reply.text);
      if (!pause) return;
      // A client that asks and does not read must not fill the memory with replies.
      webSocket.pause();
      void pause.then(() => webSocket.resume());
    } catch (error) {
      onError(error);
    }
  });
  // The library closes the connection itself, with the code that fits.
  webSocket.on("error", (error: NodeJS.ErrnoException) => {
    const isTooLarge = error.code === "WS_ERR_UNSUPPORTED_MESSAGE_LENGTH";
    const [status, reason] = isTooLarge ? [413, `message is over ${defaultBodyLimit} bytes`] : [400, error.message];
    onRequest({ method: `${protocol} message`, url: address, status, milliseconds: 0, reason });
  });
  const keepAlive = setInterval(() => webSocket.bufferedAmount === 0 && webSocket.ping(), keepAliveMs).unref();
  handshake.onClose(() => clearInterval(keepAlive));
}

function upgrade({ message, head }: Handshake): WebSocket {
  const server = new WebSocketServer({
    noServer: true,
    clientTracking: false,
    maxPayload: defaultBodyLimit,
    // One message a turn, so that a flood leaves room for other clients.
    allowSynchronousEvents: false,
    handleProtocols: (offered) => (offered.has(resumable) ? resumable : ([...offered][0] ?? false)),
  });
  let outcome = clientLeft("The client left during the handshake") as WebSocket | HttpError;
  server.on("wsClientError", (error) => {
    outcome = new HttpError(400, `The WebSocket handshake is not valid: ${error.message}`, {
      "sec-websocket-version": "13",
    });
  });
  server.handleUpgrade(message, message.socket, head, (webSocket) => (outcome = webSocket));
  if (outcome instanceof HttpError) throw outcome;
  return outcome;
}
