import { once, setMaxListeners } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { messageOf } from "../base/json.js";
import { Backoff } from "../client/backoff.js";
import type { Channel } from "../contract/contract.js";
import type { BrokerUrl } from "./broker-url.js";
import type { Connect, Connection, ConnectOptions, Publication } from "./connection.js";
import { isMqttTopicName } from "./topics.js";

export interface LinkOptions extends Pick<ConnectOptions, "onDelivery" | "group" | "mockId"> {
  /** Asked at each connection. */
  consumed: () => Channel[];
  onUp: () => void;
  /** Called once for each outage, however many attempts it takes. */
  onDown: (reason: string) => void;
}

/** One connection's life. */
interface Attempt {
  connection?: Connection;
  /** Its reason is the error that ended it, or `onPurpose`. */
  over: AbortController;
}

const [maxTries, goodbyeMs, maxDelayMs] = [3, 500, 5000];
const onPurpose = new Error("the connection was closed");

/** Keeps a connection to a broker, and makes a new one whenever that is lost. */
export class BrokerLink {
  readonly #closing = new AbortController();
  readonly #changes = new EventTarget();
  readonly #running: Promise<void>;
  #attempt: Attempt | undefined;
  #published: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly broker: BrokerUrl,
    private readonly connect: Connect,
    private readonly options: LinkOptions,
  ) {
    this.#running = this.#run();
  }

  /** Publishes in the order of the calls, and waits out an outage. It rejects for a message that the broker refuses. */
  publish(publication: Publication): Promise<void> {
    const published = this.#published.then(() => this.#publish(publication));
    this.#published = published.catch(() => undefined);
    return published;
  }

  reconnect(): void {
    this.#attempt?.over.abort(onPurpose);
  }

  async close(): Promise<void> {
    this.#closing.abort(onPurpose);
    this.reconnect();
    await this.#running;
  }

  async #publish(publication: Publication): Promise<void> {
    const { destination } = publication;
    if (destination !== undefined && !isDestination[this.broker.protocol](destination))
      throw new Error(`${JSON.stringify(destination.slice(0, 100))} is no name that an answer can go to`);
    // A refusal and an outage look alike, but only a refusal comes again on each new connection.
    for (let tries = 1; ; tries++) {
      const { connection, over } = await this.#connected();
      try {
        return await unlessAborted(connection.publish(publication), over.signal);
      } catch (error) {
        if (error === onPurpose) tries--;
        over.abort(onPurpose);
        if (tries === maxTries) throw error;
      }
    }
  }

  async #connected(): Promise<Required<Attempt>> {
    for (;;) {
      this.#closing.signal.throwIfAborted();
      const { connection, over } = this.#attempt ?? {};
      if (connection && over && !over.signal.aborted) return { connection, over };
      await once(this.#changes, "up", { signal: this.#closing.signal }).catch(() => undefined);
    }
  }

  async #run(): Promise<void> {
    const { consumed, onUp, onDown } = this.options;
    const backoff = new Backoff({ initialDelayMs: 100, maxDelayMs });
    let isDown = false;
    while (!this.#closing.signal.aborted) {
      const [over, sockets] = [new AbortController(), new AbortController()];
      const attempt: Attempt = (this.#attempt = { over });
      setMaxListeners(0, sockets.signal);
      const onLost = (error: unknown): void => over.abort(error);
      try {
        const options = { ...this.options, consumed: consumed(), signal: sockets.signal, onLost };
        attempt.connection = await unlessAborted(this.connect(this.broker.url, options), over.signal);
        isDown = false;
        const since = performance.now();
        onUp();
        this.#changes.dispatchEvent(new Event("up"));
        if (!over.signal.aborted) await once(over.signal, "abort");
        // A broker that drops each new connection must not be asked, and reported, ten times a second.
        if (performance.now() - since > maxDelayMs) backoff.reset();
      } catch (error) {
        onLost(error);
      }
      const reason: unknown = over.signal.reason;
      if (reason === onPurpose && attempt.connection) {
        const patience = delay(goodbyeMs, undefined, { signal: sockets.signal });
        await Promise.race([attempt.connection.close(), patience]).catch(() => undefined);
      }
      sockets.abort();
      if (reason === onPurpose) continue;
      if (!isDown) onDown(describe(reason));
      isDown = true;
      await backoff.wait(reason, this.#closing.signal);
    }
  }
}

const isDestination = {
  mqtt: isMqttTopicName,
  amqp: (queue: string) => queue !== "" && Buffer.byteLength(queue) <= 255,
  kafka: (topic: string) => /^[\w.-]{1,249}$/.test(topic),
};

/** A client may never settle what was under way when its socket went. */
function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const onAbort = (): void => reject(signal.reason as Error);
    signal.addEventListener("abort", onAbort);
    void promise.then(resolve, reject).finally(() => signal.removeEventListener("abort", onAbort));
  });
}

/** A host with several addresses fails with an error that has no message of its own. */
function describe(error: unknown): string {
  return messageOf(error instanceof AggregateError ? error.errors[0] : error).replace(/\.$/, "");
}
