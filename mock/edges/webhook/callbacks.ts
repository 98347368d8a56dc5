import { setImmediate as nextTurn } from "node:timers/promises";
import { preview } from "../../../runtime/base/json.js";
import type { Channel } from "../../../runtime/contract/contract.js";
import type { RoutedCall } from "../../../runtime/http/call.js";
import { type HttpResponse, requestLineOf, withoutQuery } from "../../../runtime/http/http-message.js";
import type { Next } from "../../../runtime/http/interceptor.js";
import { parseJsonOrKeep } from "../../../runtime/wire/coerce.js";
import type { Csn } from "../../state/directory/entry.js";
import { withoutSecrets } from "../../world/request-log.js";
import type { World } from "../../world/world.js";
import { CallbackOutbox, type OutboxOptions } from "./callback-outbox.js";
import { callbackPayload } from "./callback-payload.js";
import { followMessages } from "./follow-messages.js";
import { evaluateUrl, type Exchange } from "./runtime-expression.js";
import { Subscriptions } from "./subscriptions.js";
import { writtenRecord } from "./written-record.js";

export interface CallbackOptions extends OutboxOptions {
  onError: (error: unknown) => void;
}

const isCallback = ({ webhook }: Channel): boolean => webhook?.operation !== undefined;

/** Calls the URLs that requests name, from its start until it is closed. */
export class Callbacks {
  readonly #controller = new AbortController();
  readonly #outbox: CallbackOutbox;
  readonly #subscriptions: Subscriptions;
  /** Calls that may yet subscribe. The message of their own write waits for them. */
  readonly #calls = new Set<Promise<unknown>>();

  constructor(
    private readonly world: World,
    private readonly options: CallbackOptions,
  ) {
    this.#outbox = new CallbackOutbox(world, options);
    this.#subscriptions = new Subscriptions(options.onWarning);
    const stopListening = world.backend.store.directory.onCommit((changes) => {
      this.#subscriptions.update(changes, world.backend.store.tree);
      if (changes.some(({ after }) => !after)) void this.#dropEnded();
    });
    this.#controller.signal.addEventListener("abort", stopListening);
    this.#giveOut().catch(options.onError);
  }

  /** Runs a call, and then the callbacks that its operation declares. */
  around(call: RoutedCall, next: Next<RoutedCall>, channels: Channel[]): Promise<HttpResponse> {
    const { head } = this.world.backend.store.directory.log;
    const answered = next(call);
    const done: Promise<unknown> = answered
      .then(
        (response) => response.status < 400 && this.#afterSuccess(call, response, channels, head),
        () => undefined,
      )
      .catch(this.options.onError)
      .finally(() => this.#calls.delete(done));
    this.#calls.add(done);
    return answered;
  }

  close(): void {
    this.#controller.abort();
    this.#outbox.close();
  }

  #afterSuccess(call: RoutedCall, response: HttpResponse, channels: Channel[], since: Csn): void {
    const { events: hub, backend } = this.world;
    const exchange = exchangeOf(call, response);
    for (const channel of channels) {
      const [url, [message]] = [this.#urlOf(channel, exchange, call), channel.messages];
      if (!url || !message) continue;
      if (!message.bindings) {
        const outgoing = hub.composer.compose(channel, message, { payload: callbackPayload(message, exchange, hub) });
        // The client should have its answer first.
        if (call.stream) this.#outbox.send(url, outgoing);
        else call.request.onClose(() => this.#outbox.send(url, outgoing));
        continue;
      }
      const { address, located } = writtenRecord(call, response, backend.store, since) ?? {};
      const isOwn = message.bindings.some(({ collection }) => collection === address?.resource.collection.path);
      if (address && !located) continue;
      const subjects = address && isOwn ? new Set([address.path]) : undefined;
      this.#subscriptions.add({ channel: channel.name, url, node: located?.entry.node, subjects });
    }
  }

  #urlOf({ name, webhook }: Channel, exchange: Exchange, { request }: RoutedCall): URL | undefined {
    const { url: template = "", method = "POST" } = webhook ?? {};
    const text = evaluateUrl(template, exchange);
    const checked = text === undefined ? undefined : this.#outbox.check(text, template, request.localPort);
    if (typeof checked !== "string") return checked;
    const url = withoutSecrets(text ?? "").replace(/(?<=^\w+:\/\/)[^/]*@/, "");
    const reason = `The callback ${name} is not sent to ${preview(url)}: ${checked}`;
    this.options.onRequest({ method: `Webhook ${method}`, url, status: 0, milliseconds: 0, reason });
    this.options.onWarning?.(reason);
    return undefined;
  }

  async #giveOut(): Promise<void> {
    const { signal } = this.#controller;
    const onLost = (): void => this.options.onWarning?.("The log has moved on without some callbacks.");
    for await (const outgoing of followMessages(this.world, { isWanted: isCallback, signal, onLost })) {
      if (this.#calls.size > 0) await Promise.all(this.#calls);
      for (const url of this.#subscriptions.urlsFor(outgoing)) this.#outbox.send(url, outgoing);
    }
  }

  /** Giving out waits for nothing but the calls, so it has caught up a turn after them. */
  async #dropEnded(): Promise<void> {
    await Promise.all(this.#calls);
    await nextTurn();
    this.#subscriptions.dropEnded();
  }
}

function exchangeOf({ request, input, responseHeaders }: RoutedCall, response: HttpResponse): Exchange {
  const { method, uri } = requestLineOf(request);
  // A document may name a parameter in an expression that it does not declare.
  const given = Object.fromEntries(new URLSearchParams(request.url.slice(withoutQuery(request.url).length)));
  return {
    ...{ url: uri, method, statusCode: response.status },
    request: { header: request.headers, query: { ...given, ...input?.query }, path: input?.path, body: input?.body },
    response: {
      header: { ...responseHeaders, ...response.headers },
      body: typeof response.body === "string" ? parseJsonOrKeep(response.body) : undefined,
    },
  };
}
