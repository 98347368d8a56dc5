import type { IncomingMessage, ServerResponse } from "node:http";
import { messageOf } from "../runtime/base/json.js";
import type { Channel, Contract } from "../runtime/contract/contract.js";
import { resumingSubprotocol } from "../runtime/contract/sockets.js";
import type { RoutedCall } from "../runtime/http/call.js";
import { errorResponse, problemDetails } from "../runtime/http/error-response.js";
import type { HeaderLines, HttpRequest, HttpResponse } from "../runtime/http/http-message.js";
import type { Interceptor } from "../runtime/http/interceptor.js";
import type { RequestLogEntry } from "../runtime/http/server-options.js";
import { NodeRequest } from "../runtime/node/node-request.js";
import { writeResponse } from "../runtime/node/write-response.js";
import { readCandidate } from "../runtime/sockets/channel-router.js";
import { lingerMs } from "../runtime/streams/event-sink.js";
import { HttpError } from "../runtime/wire/http-error.js";
import { checkRequest } from "./checks/check-request.js";
import { checkHead, checkResponseBody, hasBody } from "./checks/check-response.js";
import { maskedUrl } from "./checks/credentials.js";
import { type Finding, finding } from "./checks/finding.js";
import type { Routes } from "./checks/routes.js";
import { socketTap } from "./checks/socket-tap.js";
import { channelOf, isEventStream, type StreamJudge, streamTap } from "./checks/stream-tap.js";
import type { Tally, Target } from "./checks/tally.js";
import { formatViolations, inPrismShape, violationsHeader } from "./checks/violations-header.js";
import type { Recorder } from "./record/recorder.js";
import { type HeldBody, holdBody, notHeld } from "./relay/body.js";
import { endToEndHeaders, type Header, pairsOf, upgradeHeaders } from "./relay/headers.js";
import { passOn, type Tap } from "./relay/pass-on.js";
import type { Upstream } from "./relay/upstream.js";

/** What all exchanges share. */
export interface ProxyParts {
  contract: Contract;
  routes: Routes;
  upstream: Upstream;
  tally: Tally;
  recorder: Recorder | undefined;
  cors: Interceptor<HttpRequest> | undefined;
  /** Whether an error is refused, and not only reported. */
  errors: boolean;
  onRequest: (entry: RequestLogEntry) => void;
  onViolation: (line: string) => void;
  onError: (error: unknown) => void;
}

/** One request and its answer, on their way through the proxy. */
export class Exchange {
  readonly #request: NodeRequest;
  readonly #started = performance.now();
  readonly #left = new AbortController();
  readonly #findings: Finding[] = [];
  #call: RoutedCall | undefined;
  /** Those whose messages it carries. */
  #channels: Channel[] = [];
  #corsHeaders: HeaderLines = {};

  constructor(
    private readonly parts: ProxyParts,
    private readonly incoming: IncomingMessage,
    private readonly response: ServerResponse,
    private readonly isHandshake = false,
  ) {
    this.#request = new NodeRequest(incoming, response);
    if (this.#request.url.startsWith("/")) this.#request.url = parts.upstream.prefix + this.#request.url;
    response.on("close", () => response.writableFinished || this.#left.abort());
  }

  /** It never rejects. */
  async run(): Promise<void> {
    const { socket } = this.incoming;
    try {
      if (await this.#answerPreflight()) return;
      const body = await this.#admit();
      const answer = await this.#forward(body);
      await (answer.statusCode === 101 ? this.#tunnel(answer) : this.#relay(answer));
    } catch (error) {
      if (this.#left.signal.aborted || socket.destroyed) this.#log(499, "The client left");
      else this.#refuse(error);
      this.#left.abort();
    }
  }

  get #target(): Target | undefined {
    return this.#call?.operation ?? this.#channels[0];
  }

  /** Under `--cors`. For any other request it keeps the headers that the answer gets. */
  async #answerPreflight(): Promise<boolean> {
    const passed: HttpResponse = { status: 200, headers: {} };
    const answer = (await this.parts.cors?.(this.#request, () => Promise.resolve(passed))) ?? passed;
    this.#corsHeaders = passed.headers;
    if (answer !== passed) writeResponse(answer, this.response);
    return answer !== passed;
  }

  /** Checks the request, and gives what had to be read of its body for that. */
  async #admit(): Promise<HeldBody> {
    const { routes, contract, errors } = this.parts;
    const request = this.#request;
    const unread = this.isHandshake ? { ...notHeld, isWhole: true } : notHeld;
    // A browser sends it by itself, and no contract lists it.
    if (request.method === "OPTIONS" && request.headers["access-control-request-method"]) return unread;
    const routed = routes.operationOf(request);
    const mayBeChannel = this.isHandshake || (routed instanceof HttpError && request.method === "GET");
    const candidates = mayBeChannel ? routes.channelsAt(this.isHandshake ? "websocket" : "lines", request.url) : [];
    let body = unread;
    if (candidates.length > 0) {
      this.#channels = candidates.map(({ channel }) => channel);
      const problems = candidates.map((each) => readCandidate(each, request.url, contract.schemas).problem);
      if (!problems.includes(undefined)) this.#findings.push(finding(["request"], `request ${String(problems[0])}`));
    } else if (routed instanceof HttpError) {
      this.#findings.push(finding(["request"], routed.message, { severity: "Warning", code: routed.status }));
      if (errors) throw routed;
    } else {
      if (!this.isHandshake) body = await holdBody(this.incoming);
      const { call, findings } = await checkRequest(request, routed, body, contract);
      this.#call = call;
      this.#findings.push(...findings);
    }
    const refused = this.#findings.find(this.#isRefused);
    if (refused)
      throw new HttpError(refused.code === 401 || refused.code === 400 ? refused.code : 422, refused.message);
    return body;
  }

  #forward(body: HeldBody): Promise<IncomingMessage> {
    const { incoming, isHandshake } = this;
    // Node has answered `Expect`. Compressed frames could not be checked, so the two ends do not get to agree on them.
    const dropped = ["host", "expect", ...(this.#channels.length > 0 ? ["sec-websocket-extensions"] : [])];
    const headers = [...endToEndHeaders(incoming, dropped), ...(isHandshake ? upgradeHeaders : [])];
    return this.parts.upstream.send({ incoming, path: this.#request.url, headers, body, signal: this.#left.signal });
  }

  async #relay(answer: IncomingMessage): Promise<void> {
    const { response } = this;
    const { body, tap } = await this.#checkAnswer(answer);
    try {
      response.sendDate = false;
      response.writeHead(answer.statusCode ?? 0, answer.statusMessage, this.#headersFor(answer).flat());
    } catch (error) {
      throw new HttpError(502, `The upstream's answer is not valid HTTP: ${messageOf(error)}`);
    }
    this.#log(response.statusCode);
    if (body.bytes.length > 0) response.write(body.bytes);
    if (!body.isWhole) {
      response.flushHeaders();
      // Its reader may be slow, or its events rare.
      if (!answer.complete) answer.socket.setTimeout(0);
      const hasEnded = await passOn(answer, response, this.#left.signal, tap).catch(() => false);
      if (!hasEnded) return this.#cut();
    }
    response.addTrailers(pairsOf(answer.rawTrailers));
    response.end();
  }

  /** Gives what had to be read of the body, or for a stream what checks it on its way. */
  async #checkAnswer(answer: IncomingMessage): Promise<{ body: HeldBody; tap?: Tap }> {
    const { contract, upstream, recorder } = this.parts;
    const call = this.#call;
    let body = notHeld;
    if (call) {
      const channel = channelOf(call, answer, contract);
      this.#channels = channel ? [channel] : [];
      const { findings, expected } = checkHead(call, answer, channel !== undefined, contract);
      this.#findings.push(...findings);
      let value: unknown;
      if (expected && !isEventStream(answer)) {
        body = await upstream.hold(answer);
        const checked = await checkResponseBody(body, answer, expected, contract);
        this.#findings.push(...checked.findings);
        ({ value } = checked);
      }
      const refused = this.#findings.find(this.#isRefused);
      if (refused) throw new HttpError(500, refused.message);
      if (!channel) recorder?.observe(call, answer, value, expected?.schema);
    }
    const hasEvents = this.#channels.length > 0 && answer.statusCode === 200 && hasBody(this.#request.method, answer);
    return { body, tap: hasEvents ? streamTap(answer, this.#channels, contract.schemas, this.#judge) : undefined };
  }

  /** Joins the two sockets of a WebSocket, until either ends. */
  async #tunnel(answer: IncomingMessage): Promise<void> {
    const [client, server] = [this.incoming.socket, answer.socket];
    if (!this.isHandshake) {
      server.destroy();
      throw new HttpError(502, "The upstream switched protocols unasked");
    }
    const lines = [...this.#headersFor(answer), ...upgradeHeaders].map(([name, value]) => `${name}: ${value}\r\n`);
    client.write(`HTTP/1.1 101 Switching Protocols\r\n${lines.join("")}\r\n`, "latin1");
    this.#log(101);
    // That subprotocol wraps each message in a frame of livespec's own.
    const isChecked = this.#channels.length > 0 && answer.headers["sec-websocket-protocol"] !== resumingSubprotocol;
    const tapOf = (side: "request" | "response"): Tap | undefined =>
      isChecked ? socketTap(side, this.#channels, this.parts.contract, this.#judge) : undefined;
    await Promise.race([
      passOn(client, server, this.#left.signal, tapOf("request")),
      passOn(server, client, this.#left.signal, tapOf("response")),
    ]).catch(() => undefined);
    for (const socket of [client, server]) {
      socket.destroySoon();
      setTimeout(() => socket.destroy(), lingerMs).unref();
    }
  }

  #headersFor(answer: IncomingMessage): Header[] {
    const own = this.#ownHeaders();
    const replaced = Object.keys(own).filter((name) => name !== "vary");
    return [
      ...endToEndHeaders(answer, replaced),
      ...Object.entries(own).map(([name, value]): Header => [name, String(value)]),
    ];
  }

  #ownHeaders(): HeaderLines {
    const headers = { ...this.#corsHeaders };
    if (this.#findings.length > 0) headers[violationsHeader] = formatViolations(this.#findings);
    const exposed = headers["access-control-expose-headers"];
    if (exposed !== undefined) headers["access-control-expose-headers"] = `${String(exposed)}, ${violationsHeader}`;
    return headers;
  }

  #refuse(error: unknown): void {
    if (!(error instanceof HttpError)) this.parts.onError(error);
    if (this.response.headersSent) return this.#cut();
    const refusal = error instanceof HttpError ? error : new HttpError(500, "The proxy failed");
    const problem = problemDetails(refusal);
    const validation = this.#findings.length > 0 ? this.#findings.map(inPrismShape) : undefined;
    const answer = errorResponse(refusal, { ...problem, body: { ...(problem.body as object), validation } });
    // What is left from an upstream's head that could not be written.
    this.response.statusMessage = "";
    writeResponse({ ...answer, headers: { ...this.#ownHeaders(), ...answer.headers } }, this.response);
    this.incoming.resume();
    this.#log(refusal.status, refusal.status > 500 ? refusal.message : "Refused by the proxy");
  }

  /** Ends without the last chunk, so that the client knows that something is missing. */
  #cut(): void {
    this.response.socket?.destroySoon();
    setTimeout(() => this.response.destroy(), lingerMs).unref();
    this.#left.abort();
  }

  readonly #isRefused = ({ severity }: Finding): boolean => this.parts.errors && severity === "Error";

  readonly #judge: StreamJudge = (found) => {
    this.#report(found);
    return this.#isRefused(found);
  };

  #log(status: number, reason?: string): void {
    const { contract, tally, onRequest } = this.parts;
    const { method, originalUrl } = this.#request;
    const milliseconds = performance.now() - this.#started;
    onRequest({ method, url: maskedUrl(originalUrl, contract), status, milliseconds, reason });
    if (this.#target) tally.countAnswer(this.#target, status);
    for (const found of this.#findings) this.#report(found);
  }

  #report(found: Finding): void {
    this.parts.onViolation(this.parts.tally.countFinding(found, this.#target));
  }
}
