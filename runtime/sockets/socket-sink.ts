import type { Socket } from "node:net";
import { setImmediate as nextTurn } from "node:timers/promises";
import { toJson } from "../base/exact-json.js";
import type { StreamEvent } from "../contract/operation-types.js";
import { type EventSink, lingerMs } from "../streams/event-sink.js";
import type { WebSocket } from "./ws-types.js";

const lengthBetweenPauses = 64 * 1024;
const goingAway = 1001;

/** One text frame a message. With `isWrapped`, the frame also has the message's name and its cookie. */
export function socketSink(webSocket: WebSocket, socket: Socket, isWrapped: boolean): EventSink {
  let length = 0;
  let isOver = false;
  return {
    send: (event, payload) => {
      if (isOver) return undefined;
      const frame = isWrapped ? wrapped(event, payload) : payload;
      if ((length += frame.length) < lengthBetweenPauses) {
        webSocket.send(frame);
        return undefined;
      }
      length = 0;
      // The callback comes when the system has taken the frame, or the connection is gone.
      return new Promise((resolve) => webSocket.send(frame, resolve)).then(() => nextTurn());
    },
    flush: () => undefined,
    end: () => {
      isOver = true;
      webSocket.close(goingAway, "The server is stopping");
    },
    cut: () => {
      isOver = true;
      if (socket.destroyed) return;
      socket.destroySoon();
      setTimeout(() => socket.destroy(), lingerMs).unref();
    },
  };
}

function wrapped(event: StreamEvent, payload: string): string {
  return `${toJson({ id: event.id, event: event.event }).slice(0, -1)},"data":${asJson(event, payload)}}`;
}

/** A payload that the contract declares as text comes unquoted. */
export function asJson({ data }: StreamEvent, payload: string): string {
  return typeof data === "string" ? toJson(data) : payload;
}
