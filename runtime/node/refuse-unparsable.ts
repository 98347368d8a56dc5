import { maxHeaderSize, STATUS_CODES } from "node:http";
import { Socket } from "node:net";
import type { Duplex } from "node:stream";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { HttpRequest } from "../http/http-message.js";
import type { Next } from "../http/interceptor.js";
import { lingerMs } from "../streams/event-sink.js";
import { HttpError } from "../wire/http-error.js";
import { protocolOf } from "./node-request.js";

export type ParserError = Error & { code?: string; rawPacket?: unknown };

/** Node's parser gave up, so there is only a socket. The refusal takes the usual way, as a body that cannot be read. */
export async function refuseUnparsable(error: ParserError, socket: Duplex, serve: Next<HttpRequest>): Promise<void> {
  // The parser complains again of each further packet, which must not cut the answer off.
  if (refused.has(socket)) return;
  if (!(socket instanceof Socket) || !socket.writable || !/^HPE_(?!INVALID_EOF_STATE)/.test(error.code ?? ""))
    return void socket.destroy();
  refused.add(socket);
  // A valid request in the same packet gets its answer first.
  await nextTurn();
  const refusal =
    error.code === "HPE_HEADER_OVERFLOW"
      ? new HttpError(431, `The URL and headers are too long: over ${maxHeaderSize} bytes`)
      : new HttpError(400, `The request is not valid HTTP: ${error.message.replace("Parse Error: ", "")}`);
  const start = Buffer.isBuffer(error.rawPacket) ? error.rawPacket.toString("latin1", 0, 200) : "";
  const [, method = "", originalUrl = ""] = /^([A-Z]+) (\/[!-~]*)/.exec(start) ?? [];
  const { localPort = 80 } = socket;
  const { status, headers, body } = await serve({
    ...{ method, url: "", originalUrl, mountPath: "", headers: {} },
    protocol: protocolOf(socket),
    host: `localhost:${localPort}`,
    localPort,
    readBody: () => Promise.reject(refusal),
    onClose: (listener) => void socket.once("close", listener),
    disconnect: () => void socket.destroy(),
  });
  const text = typeof body === "string" ? body : "";
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ""}`,
    `Content-Type: ${String(headers["content-type"])}`,
    `Content-Length: ${Buffer.byteLength(text)}`,
    "Connection: close",
  ];
  socket.end(`${head.join("\r\n")}\r\n\r\n${text}`);
  setTimeout(() => socket.destroy(), lingerMs).unref();
}

const refused = new WeakSet<Duplex>();
