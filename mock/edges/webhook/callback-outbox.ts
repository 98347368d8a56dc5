import { setMaxListeners } from "node:events";
import type { Outgoing } from "../../world/events/outgoing.js";
import type { World } from "../../world/world.js";
import { isLoopback } from "../http/loopback.js";
import { Courier, type CourierOptions } from "./courier.js";
import { adviceFor, isListed, lookUpLoopback } from "./host-guard.js";
import { httpUrlOf } from "./send-webhooks.js";

export interface OutboxOptions extends CourierOptions {
  callbackHosts?: string[];
}

const limits = { urlLength: 8192, urls: 1000, messages: 1000, characters: 64 * 2 ** 20 };

/** Decides which URLs from requests may be called, and queues the messages for each. */
export class CallbackOutbox {
  /** Only those with messages waiting. */
  readonly #couriers = new Map<string, Courier>();
  readonly #controller = new AbortController();
  #characters = 0;
  #isDropping = false;

  constructor(
    private readonly world: World,
    private readonly options: OutboxOptions,
  ) {
    setMaxListeners(0, this.#controller.signal);
  }

  /** The URL, or else why it is not called. No name is resolved to decide that. */
  check(text: string, template: string, ownPort: number): URL | string {
    const url = text.length > limits.urlLength ? undefined : httpUrlOf(text);
    if (!url) return `it is no http or https URL of at most ${limits.urlLength} characters`;
    const { hostname, port } = url;
    // It could write, and so call itself again, for ever.
    if (isLoopback(hostname) && port === String(ownPort)) return "it is the mock itself";
    if (isListed(url, this.options.callbackHosts ?? [])) return url;
    if (!isLoopback(hostname)) return `${hostname} is not this machine. ${adviceFor(hostname)}`;
    const isInContract = /^https?:\/\/[^{/?]+([/?]|$)/i.test(template);
    return isInContract ? `the contract names ${hostname}, and no request did. ${adviceFor(hostname)}` : url;
  }

  /** The URL must have passed `check`. */
  send(url: URL, outgoing: Outgoing): void {
    const known = this.#couriers.get(url.href);
    const isFull = known ? known.waiting >= limits.messages : this.#couriers.size >= limits.urls;
    if (isFull || this.#characters > limits.characters) {
      if (!this.#isDropping)
        this.options.onWarning?.(`Too many callbacks are waiting, so new ones to ${url.origin} are dropped.`);
      this.#isDropping = true;
      return;
    }
    const { length } = outgoing.text;
    this.#characters += length;
    void (known ?? this.#courierFor(url)).send(outgoing).then(() => (this.#characters -= length));
  }

  /** Drops what is waiting. */
  close(): void {
    this.#controller.abort();
  }

  #courierFor(url: URL): Courier {
    const courier: Courier = new Courier(url, this.world, {
      ...this.options,
      signal: this.#controller.signal,
      lookup: isListed(url, this.options.callbackHosts ?? []) ? undefined : lookUpLoopback,
      onIdle: () => {
        if (this.#couriers.get(url.href) === courier) this.#couriers.delete(url.href);
        this.#isDropping = false;
      },
    });
    this.#couriers.set(url.href, courier);
    return courier;
  }
}
