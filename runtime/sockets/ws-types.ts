import type { IncomingMessage } from "node:http";
import type { Duplex } from "node:stream";

/** What is used of the package `ws`, which standalone code must compile without. */
export interface WsLibrary {
  WebSocketServer: new (options: {
    noServer: true;
    clientTracking: boolean;
    maxPayload: number;
    allowSynchronousEvents: boolean;
    handleProtocols: (offered: Set<string>) => string | false;
  }) => {
    on(event: "wsClientError", listener: (error: Error) => void): void;
    handleUpgrade(message: IncomingMessage, socket: Duplex, head: Buffer, done: (webSocket: WebSocket) => void): void;
  };
}

export interface WebSocket {
  readonly bufferedAmount: number;
  on(event: "message", listener: (data: Buffer) => void): void;
  on(event: "error", listener: (error: Error) => void): void;
  send(frame: string, done?: (error?: Error) => void): void;
  ping(): void;
  pause(): void;
  resume(): void;
  close(code: number, reason: string | Buffer): void;
  terminate(): void;
}
