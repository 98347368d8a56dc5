import { WebSocketServer } from "ws";
import { toJson } from "../../../runtime/base/exact-json.js";
import { resumeParameter } from "../../../runtime/contract/sockets.js";
import { queryValue } from "../../../runtime/http/credentials.js";
import { withoutQuery } from "../../../runtime/http/http-message.js";
import { defaultBodyLimit, type RequestLogEntry } from "../../../runtime/http/server-options.js";
import { socketSink } from "../../../runtime/sockets/socket-sink.js";
import { offersToResume, upgrade } from "../../../runtime/sockets/upgrade.js";
import type { Handshake } from "../http/handshake.js";
import type { ChannelStream } from "./channel-stream.js";

export interface SocketOptions {
  keepAliveMs?: number;
  onError: (error: unknown) => void;
  onRequest: (entry: RequestLogEntry) => void;
}

const protocol = "WebSocket";

/** Completes a handshake, and then carries a stream's messages out and the client's in. */
export async function openSocket(handshake: Handshake, stream: ChannelStream, options: SocketOptions): Promise<void> {
  const { keepAliveMs, onError, onRequest } = options;
  const { url, message, head } = handshake;
  const isWrapped = offersToResume(handshake);
  // Before the client hears of it, so that it gets whatever it causes next.
  const { cookie, isRestarted, messages } = await stream.open(
    (isWrapped && queryValue(url, resumeParameter)) || undefined,
  );
  const webSocket = upgrade({ WebSocketServer }, message, head, { maxPayload: defaultBodyLimit, keepAliveMs });
  if (isWrapped) webSocket.send(toJson({ id: cookie, restarted: isRestarted }));
  const sink = stream.start(messages, socketSink(webSocket, message.socket, isWrapped), onError);
  const address = withoutQuery(url);

  webSocket.on("message", (data) => {
    try {
      const { reply } = stream.hub.receive({ ...stream.scope, protocol, address, text: data.toString() });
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
}
