import http, { type ClientRequest, type IncomingMessage } from "node:http";
import https from "node:https";
import { InputError } from "../../common/input/input-error.js";
import { messageOf } from "../../runtime/base/json.js";
import { HttpError } from "../../runtime/wire/http-error.js";
import { type HeldBody, holdBody } from "./body.js";
import { type Header, pairsOf } from "./headers.js";

export interface Outgoing {
  incoming: IncomingMessage;
  /** With its query, as the client spelled it. */
  path: string;
  headers: Header[];
  body: HeldBody;
  /** Aborted when the client has left. */
  signal: AbortSignal;
}

/** Shorter than the time after which common servers close an idle connection. */
const idleMs = 2000;
const bodilessMethods = /^(GET|HEAD|DELETE|OPTIONS|TRACE)$/;

/** The one server that the proxy connects to. A request chooses only the path. */
export class Upstream {
  readonly url: URL;
  /** What goes before each request's path. */
  readonly prefix: string;
  readonly #client: typeof http | typeof https;
  readonly #agent: http.Agent;

  constructor(
    text: string,
    private readonly timeoutMs: number,
  ) {
    const url = URL.parse(text);
    // The text may hold a password, so it is not repeated.
    if (!url || !/^https?:$/.test(url.protocol) || url.search + url.hash + url.username + url.password !== "")
      throw new InputError("The upstream's URL must start with http:// or https://, and have no query or password.");
    this.url = url;
    this.prefix = url.pathname.replace(/\/+$/, "");
    this.#client = url.protocol === "https:" ? https : http;
    this.#agent = new this.#client.Agent({ keepAlive: true, timeout: idleMs });
  }

  /** Resolves with the head of the answer. After a 101, its socket is the caller's. It refuses with 502 or 504. */
  send(outgoing: Outgoing): Promise<IncomingMessage> {
    return new Promise((resolve, reject) => {
      const request = this.#open(outgoing);
      const onSilence = (): void => void request.destroy(this.#silence());
      let isAnswered = false;
      const onAnswer = (answer: IncomingMessage): void => {
        isAnswered = true;
        answer.socket.off("timeout", onSilence).setTimeout(0);
        resolve(answer);
      };
      request.on("socket", (socket) => socket.setTimeout(this.timeoutMs).on("timeout", onSilence));
      request.on("response", onAnswer).on("upgrade", (answer, socket, head) => {
        socket.on("error", () => socket.destroy()).unshift(head);
        onAnswer(answer);
      });
      request.on("error", (error: NodeJS.ErrnoException) => {
        if (isAnswered) return;
        // The upstream may have closed an idle connection just as it was taken.
        const isStale = request.reusedSocket && error.code === "ECONNRESET";
        if (isStale && outgoing.body.isWhole && /^(GET|HEAD)$/.test(request.method)) resolve(this.send(outgoing));
        else reject(this.#failure(error));
      });
    });
  }

  /** Reads an answer's body for checking. It refuses with 502 or 504. */
  async hold(answer: IncomingMessage): Promise<HeldBody> {
    const { socket } = answer;
    if (answer.complete) return holdBody(answer);
    const onSilence = (): void => void answer.destroy(this.#silence());
    socket.setTimeout(this.timeoutMs).on("timeout", onSilence);
    try {
      return await holdBody(answer);
    } catch (error) {
      throw this.#failure(error);
    } finally {
      socket.off("timeout", onSilence);
    }
  }

  close(): void {
    this.#agent.destroy();
  }

  #open({ incoming, path, headers, body, signal }: Outgoing): ClientRequest {
    const request = this.#client.request(this.url, {
      ...{ method: incoming.method, path, agent: this.#agent, signal },
      // A flat list keeps order, spelling and repeats.
      headers: [["Host", this.url.host], ...headers, ...framingOf(incoming)].flat(),
    });
    const end = (): void => {
      request.addTrailers(pairsOf(incoming.rawTrailers));
      request.end();
    };
    if (body.bytes.length > 0) request.write(body.bytes);
    if (body.isWhole || incoming.readableEnded) end();
    else {
      incoming.on("end", end).pipe(request, { end: false });
      // A client that is still sending would not get to read an early answer.
      request.on("close", () => incoming.unpipe(request).resume());
    }
    return request;
  }

  #silence(): HttpError {
    return new HttpError(504, `The upstream ${this.url.origin} was silent for ${this.timeoutMs / 1000} s`);
  }

  #failure(error: unknown): HttpError {
    if (error instanceof HttpError) return error;
    const cause = messageOf(error) || (error as NodeJS.ErrnoException).code;
    return new HttpError(502, `The upstream ${this.url.origin} failed: ${String(cause)}`);
  }
}

/** Left to itself, Node would send chunks for a POST with no body, and none for a DELETE that has one. */
function framingOf({ headers, method = "" }: IncomingMessage): Header[] {
  const coding = headers["transfer-encoding"];
  if (coding !== undefined) return [["Transfer-Encoding", coding]];
  return headers["content-length"] !== undefined || bodilessMethods.test(method) ? [] : [["Content-Length", "0"]];
}
