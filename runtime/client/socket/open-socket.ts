import { maxEventLength } from "../read-events.js";
import { ResponseError } from "../read-response.js";

/** What `ws` and a browser's WebSocket share. */
export interface RawSocket {
  readonly protocol: string;
  binaryType: string;
  send(text: string): void;
  close(): void;
  addEventListener(type: "open", listener: () => void): void;
  addEventListener(type: "error", listener: (event: { message?: string }) => void): void;
  addEventListener(type: "message", listener: (event: { data: string | ArrayBuffer }) => void): void;
  addEventListener(type: "close", listener: (event: { code: number; reason: string }) => void): void;
}

/** Spelled out, since the package's own types would bring Node's into a browser's project. */
type WsClass = new (
  url: string,
  protocols: string[],
  options: object,
) => RawSocket & {
  on(event: "unexpected-response", listener: (request: unknown, response: { statusCode?: number }) => void): void;
};

export interface Handshake {
  name: string;
  url: string;
  protocols: string[];
  headers: Headers;
  /** Closes the socket, whenever it aborts. */
  signal: AbortSignal;
  /** Called as the socket opens, before any frame can come. */
  onOpen: (socket: RawSocket) => void;
}

/** It rejects with a `ResponseError` where the platform shows the status of a refusal. */
export async function openSocket({ name, url, protocols, headers, signal, onOpen }: Handshake): Promise<RawSocket> {
  const platform = globalThis as unknown as {
    process?: { versions?: { node?: string } };
    WebSocket?: new (url: string, protocols: string[]) => RawSocket;
  };
  const Standard = platform.WebSocket;
  // Node's own WebSocket, where it has one, hides the status of a refusal.
  const FromWs = platform.process?.versions?.node === undefined ? undefined : await loadWs();
  signal.throwIfAborted();
  const ws = FromWs && new FromWs(url, protocols, { headers: Object.fromEntries(headers), maxPayload: maxEventLength });
  const socket = ws ?? (Standard && new Standard(url, protocols));
  if (!socket) throw new ResponseError(`${name} needs a global WebSocket, or the package "ws"`, 0, undefined);
  socket.binaryType = "arraybuffer";
  const close = (): void => socket.close();
  signal.addEventListener("abort", close);
  socket.addEventListener("close", () => signal.removeEventListener("abort", close));
  return new Promise((resolve, reject) => {
    ws?.on("unexpected-response", (_request, { statusCode = 500 }) => {
      reject(new ResponseError(`${name} got the status ${statusCode}`, statusCode, undefined));
      close();
    });
    socket.addEventListener("error", ({ message }) =>
      reject(new Error(`${name} could not connect${message ? `: ${message}` : ""}`)),
    );
    socket.addEventListener("open", () => {
      onOpen(socket);
      resolve(socket);
    });
  });
}

/** The name is in a variable, so that no bundler takes the package along to a browser. */
async function loadWs(name = "ws"): Promise<WsClass | undefined> {
  try {
    return ((await import(/* webpackIgnore: true */ /* @vite-ignore */ name)) as { WebSocket: WsClass }).WebSocket;
  } catch {
    return undefined;
  }
}
