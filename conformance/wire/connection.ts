import http, { type ClientRequest, type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import https from "node:https";
import { gunzipSync, gzipSync } from "node:zlib";
import { toJson } from "../../runtime/base/exact-json.js";
import { filterKeys, messageOf } from "../../runtime/base/json.js";
import { isNestedOver, maxSafeDepth } from "../../runtime/base/json-limits.js";
import type { Rule } from "../results/report.js";
import { Deviation } from "../results/verdicts.js";
import type { ServerAddress } from "./server-address.js";

export interface Request {
  method: string;
  /** Below the server's base, already encoded, with any query. */
  path: string;
  /** With names in lower case. `undefined` leaves out a header that the user gave. */
  headers?: Record<string, string | undefined>;
  /** Sent as JSON. */
  body?: unknown;
  /** Sent as it is, in place of `body`, and still labelled JSON. */
  rawBody?: string | Buffer;
  /** Compresses the body. */
  gzip?: boolean;
  /** The addresses that a write could change. Its own path by default, and none where the server picks a new id. */
  touches?: string[];
  /** The name of the contract's operation that it calls, for the coverage. */
  operation?: string;
}

export interface Reply {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

export const answersRule: Rule = { id: "HTTP", text: "A request gets a complete answer.", stated: true };

const decoder = new TextDecoder();
const replyLimit = 64 * 2 ** 20;
const networkErrors: Record<string, string> = {
  ECONNREFUSED: "the connection was refused",
  ECONNRESET: "the connection was cut",
  ENOTFOUND: "the host name is unknown",
  EPROTO: "the TLS handshake failed",
};

export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300;
}

/** The body as text, for traces and comparisons. Bytes that are not UTF-8 are lost in it. */
export function contentOf({ body, rawBody }: Request): string | undefined {
  return rawBody?.toString() ?? (body === undefined ? undefined : toJson(body));
}

export function describeNetworkError(error: unknown): string {
  return networkErrors[(error as NodeJS.ErrnoException).code ?? ""] ?? messageOf(error);
}

/** HTTP to the one server under test, bounded in time and size. It follows no redirect and repeats no request. */
export class Connection {
  /** Told of the status of each answer. */
  onStatus: ((request: Request, status: number) => void) | undefined;
  readonly #transport: typeof http | typeof https;
  readonly #agent: http.Agent;

  constructor(
    readonly server: ServerAddress,
    readonly timeout: number,
  ) {
    this.#transport = server.base.startsWith("https:") ? https : http;
    // Idle sockets are dropped early, lest a request go out on one that the server is just closing.
    this.#agent = new this.#transport.Agent({ keepAlive: true, timeout: 500 });
  }

  /** Resolves with the head of the response, and leaves its body and the time limit to the caller. */
  open(given: Request, signal: AbortSignal): Promise<IncomingMessage> {
    // Node's own `signal` option can raise its error on a socket that has gone back to the pool, with no listener.
    return this.#open(given, (request) => signal.addEventListener("abort", () => request.destroy()));
  }

  #open(given: Request, onStart: (request: ClientRequest) => void): Promise<IncomingMessage> {
    const { method, path, headers } = given;
    const content = given.rawBody ?? contentOf(given);
    const type = content === undefined ? {} : { "content-type": "application/json" };
    const packed = given.gzip ? gzipSync(content ?? "") : undefined;
    const bytes = packed ?? content;
    // Node gives the body of a GET or a DELETE no length, so a server would read it as the next request.
    const needsLength = bytes !== undefined && headers?.["transfer-encoding"] === undefined;
    const allHeaders = filterKeys<string | undefined>(
      {
        accept: "application/json",
        ...this.server.headers,
        ...type,
        ...(packed && { "content-encoding": "gzip" }),
        ...headers,
        ...(needsLength && { "content-length": String(Buffer.byteLength(bytes)) }),
      },
      (_, value) => value !== undefined,
    );
    return new Promise((resolve, reject) => {
      const options = { method, headers: allHeaders, agent: this.#agent };
      const request = this.#transport.request(this.server.base + path, options, (response) => {
        this.onStatus?.(given, response.statusCode ?? 0);
        resolve(response);
      });
      onStart(request);
      request.on("error", reject).end(bytes);
    });
  }

  async send(request: Request): Promise<Reply> {
    const deadline: { timer?: NodeJS.Timeout; hasPassed: boolean } = { hasPassed: false };
    try {
      const response = await this.#open(request, (outgoing) => {
        deadline.timer = setTimeout(() => ((deadline.hasPassed = true), outgoing.destroy()), this.timeout);
      });
      const text = await readText(response);
      if (deadline.hasPassed) throw new Error("the body was cut short");
      return { status: response.statusCode ?? 0, headers: response.headers, text };
    } catch (error) {
      const stalled = deadline.hasPassed;
      const actual = stalled ? `no complete answer came within ${this.timeout / 1000} s` : describeNetworkError(error);
      throw new Deviation({
        rule: answersRule,
        expected: `an answer to ${request.method} ${request.path}`,
        actual,
        stalled,
      });
    } finally {
      clearTimeout(deadline.timer);
    }
  }

  close(): void {
    this.#agent.destroy();
  }
}

async function readText(response: IncomingMessage): Promise<string> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response as AsyncIterable<Buffer>) {
    if ((size += chunk.length) > replyLimit) throw new Error(`the body went on past ${replyLimit / 2 ** 20} MiB`);
    chunks.push(chunk);
  }
  const bytes = Buffer.concat(chunks);
  const isPacked = size > 0 && response.headers["content-encoding"] === "gzip";
  const text = decoder.decode(isPacked ? unpack(bytes) : bytes);
  checkNesting(text, "the body");
  return text;
}

function unpack(bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: replyLimit });
  } catch (error) {
    throw error instanceof RangeError ? new Error(`the body is over ${replyLimit / 2 ** 20} MiB when unpacked`) : error;
  }
}

export function checkNesting(json: string, subject: string): void {
  if (isNestedOver(json, maxSafeDepth)) throw new Error(`${subject} is nested over ${maxSafeDepth} levels deep`);
}
