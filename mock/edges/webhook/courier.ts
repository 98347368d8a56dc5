import { request as plainRequest } from "node:http";
import { request as secureRequest } from "node:https";
import type { LookupFunction } from "node:net";
import { messageOf } from "../../../runtime/base/json.js";
import { Backoff } from "../../../runtime/client/backoff.js";
import type { RequestLogEntry } from "../../../runtime/http/server-options.js";
import type { EventSink } from "../../../runtime/streams/event-sink.js";
import { disorderedSink } from "../../world/disordered-sink.js";
import type { Outgoing } from "../../world/events/outgoing.js";
import { withoutSecrets } from "../../world/request-log.js";
import type { World } from "../../world/world.js";
import { type WebhookRequest, webhookRequest } from "./webhook-request.js";

export interface CourierOptions {
  webhookSecret?: string;
  onRequest: (entry: RequestLogEntry) => void;
  onWarning?: (message: string) => void;
}

/** A lookup fails with it for a host that must not be called. No further attempt is made. */
export class ForbiddenHost extends Error {}

const timeoutMs = 15_000;
const pace = { initialDelayMs: 100, maxDelayMs: 5000 };
/** What a proxy or tunnel answers while the receiver behind it is away. */
const awayStatuses = [502, 503, 504];

const attemptsFor = (status: number): number => (status >= 500 || status === 408 || status === 429 ? 8 : 3);

/** Delivers messages to one URL, one at a time and in order, until its signal aborts. */
export class Courier {
  readonly #sink: EventSink;
  readonly #shownUrl: string;
  #last = Promise.resolve();
  #isAway = false;
  /** How many messages are yet to be delivered. */
  waiting = 0;

  constructor(
    private readonly url: URL,
    private readonly world: World,
    private readonly options: CourierOptions & { signal: AbortSignal; lookup?: LookupFunction; onIdle?: () => void },
  ) {
    this.#shownUrl = withoutSecrets(url.origin + url.pathname + url.search);
    const nothing = (): void => undefined;
    const queue: EventSink = {
      send: (event) => this.#enqueue(event as Outgoing),
      ...{ flush: nothing, end: nothing, cut: nothing },
    };
    const subject = {
      get names() {
        return world.events.channels.map(({ name }) => name);
      },
    };
    this.#sink = disorderedSink(queue, world.faults, subject, options.signal);
  }

  /** Resolves when all so far have been delivered or given up. It never rejects. */
  send(outgoing: Outgoing): Promise<void> {
    void this.#sink.send(outgoing, outgoing.text);
    return this.#last;
  }

  #enqueue(outgoing: Outgoing): undefined {
    this.waiting++;
    this.#last = this.#last
      .then(() => this.#deliver(outgoing))
      .catch((error: unknown) => this.#warn(`${outgoing.event} was not sent to ${this.#shownUrl}: ${messageOf(error)}`))
      .then(() => {
        if (--this.waiting === 0) this.options.onIdle?.();
      });
  }

  async #deliver(outgoing: Outgoing): Promise<void> {
    const { signal, webhookSecret, onRequest } = this.options;
    const backoff = new Backoff(pace);
    for (let refusals = 0; !signal.aborted; await backoff.wait(undefined, signal)) {
      const request = await webhookRequest(outgoing, this.world.events.contract.schemas, webhookSecret);
      const started = performance.now();
      const { status, failure } = await this.#attempt(request);
      if (signal.aborted as boolean) return;
      if (failure instanceof ForbiddenHost) throw failure;
      const isTaken = status >= 200 && status < 300;
      const cause = failure ? (failure.code ?? failure.message) : `it answered ${status}`;
      const isAway = failure !== undefined || awayStatuses.includes(status);
      // An outage is told once, however long it lasts.
      if (isAway && this.#isAway) continue;
      const note = status >= 300 && status < 400 ? ", and redirects are not followed" : "";
      const reason = isTaken ? undefined : `${outgoing.event} was not delivered: ${cause}${note}`;
      const milliseconds = performance.now() - started;
      onRequest({ method: `Webhook ${request.method}`, url: this.#shownUrl, status, milliseconds, reason });
      if (isAway) this.#warn(`${this.#shownUrl} cannot be reached (${cause}). It gets its messages when it is back.`);
      this.#isAway = isAway;
      if (isTaken) return;
      if (!isAway && ++refusals >= attemptsFor(status))
        return this.#warn(
          `${this.#shownUrl} refused ${outgoing.event} ${refusals} times (${cause}${note}), so that message is dropped.`,
        );
    }
  }

  /** The status is 0 when there was no answer. */
  #attempt({ method, headers, body }: WebhookRequest): Promise<{ status: number; failure?: NodeJS.ErrnoException }> {
    const { signal, lookup } = this.options;
    const start = this.url.protocol === "https:" ? secureRequest : plainRequest;
    return new Promise((resolve) => {
      // A pooled connection would have skipped the lookup, and with it the check of the address.
      const request = start(this.url, { method, headers, signal, lookup, agent: false });
      const timer = setTimeout(() => request.destroy(new Error(`no answer in ${timeoutMs / 1000} s`)), timeoutMs);
      request
        .on("response", (response) => resolve({ status: response.resume().statusCode ?? 0 }))
        .on("error", (failure) => resolve({ status: 0, failure }))
        .on("close", () => {
          clearTimeout(timer);
          resolve({ status: 0, failure: new Error("the connection closed") });
        })
        .end(body);
    });
  }

  #warn(message: string): void {
    this.options.onWarning?.(message);
  }
}
