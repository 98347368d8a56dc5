import { preview, unwrap } from "../../base/json.js";
import type { Message } from "../../contract/contract.js";
import type { StreamEvent } from "../../contract/operation-types.js";
import { allFieldsOf, type NamedSchemas, refTo, type Schema, typesOf } from "../../contract/schema.js";
import { correlationKeys, type SocketChannel, socketsOf, withCorrelationId } from "../../contract/sockets.js";
import { textOf } from "../../wire/encode-parameter.js";
import type { ClientContext, NamedMethod } from "../call.js";
import type { AnyInput } from "../client-types.js";
import { subscriber } from "../mirror/origins.js";
import { type Arrival, ResumingSubscription } from "../subscription.js";
import { SocketLink } from "./socket-link.js";
import { type Recognised, SocketMessages } from "./socket-messages.js";
import type { RequestOptions } from "./socket-types.js";

interface Pending {
  isAnsweredBy(reply: Recognised): boolean;
  resolve(reply: StreamEvent): void;
  reject(error: unknown): void;
}

/** The feature for WebSocket channels. */
export function sockets(client: ClientContext): NamedMethod[] {
  return socketsOf(client.contract).map((socket) =>
    subscriber(socket.name, client, socket.channel, (input) => new ChannelSocket(client, socket, input)),
  );
}

/** A subscription that also sends, and waits for replies. */
class ChannelSocket extends ResumingSubscription<unknown> {
  readonly #link: SocketLink;
  readonly #messages: SocketMessages;
  /** Oldest first. */
  readonly #pending = new Set<Pending>();
  #lastNumber = 0;

  constructor(
    private readonly client: ClientContext,
    private readonly socket: SocketChannel,
    input: AnyInput,
  ) {
    super({
      connect: (_cookie, signal) => this.#link.arrivals(signal),
      close: () => this.#link.close(),
      ...{ cookie: input.cookie, signal: input.signal, retry: client.options.retry, isRepeatable: true },
    });
    this.#messages = new SocketMessages(client, socket);
    this.#link = new SocketLink(client, socket, input, {
      read: (text, isFramed) => this.#read(text, isFramed),
      lose: (error) => this.#pending.forEach((each) => each.reject(error)),
    });
  }

  override restart(): void {
    super.restart();
    this.#link.reset();
  }

  async open(): Promise<void> {
    await this.#link.open();
  }

  async send(name: string, payload: unknown): Promise<void> {
    const text = this.#messages.write(this.#called(name).message, payload);
    (await this.#link.open()).send(text);
  }

  async request(
    name: string,
    given: unknown,
    { timeoutMs = 30_000, signal }: RequestOptions = {},
  ): Promise<StreamEvent> {
    signal?.throwIfAborted();
    const { message, replies } = this.#called(name);
    if (replies.length === 0) throw new TypeError(`${this.socket.name} declares no reply to ${preview(name)}`);
    const keys = correlationKeys(message, replies[0]);
    const payload = keys
      ? withCorrelationId(given, keys, this.#newId(message, keys, this.client.contract.schemas))
      : given;
    const id = keys && unwrap(payload, keys);
    const isAnsweredBy = ({ message: reply, data }: Recognised): boolean => {
      if (!replies.includes(reply)) return false;
      const place = correlationKeys(reply, message);
      return id === undefined || !place || textOf(unwrap(data, place) ?? null) === textOf(id);
    };
    let forget = (): void => undefined;
    return new Promise<StreamEvent>((resolve, reject) => {
      const pending = { isAnsweredBy, resolve, reject };
      const abort = (): void => reject(signal?.reason as Error);
      const timer = setTimeout(() => reject(new Error(`${name} got no reply in ${timeoutMs} ms`)), timeoutMs);
      signal?.addEventListener("abort", abort);
      this.#pending.add(pending);
      forget = () => {
        this.#pending.delete(pending);
        clearTimeout(timer);
        signal?.removeEventListener("abort", abort);
      };
      this.send(name, payload).catch(reject);
    }).finally(() => forget());
  }

  #read(text: string, isFramed: boolean): Arrival | undefined {
    const { id, possible } = this.#messages.read(text, isFramed);
    // A reply has no place in the log, and so no id.
    for (const pending of id === undefined ? this.#pending : []) {
      const reply = possible.find((each) => pending.isAnsweredBy(each));
      if (!reply) continue;
      this.#pending.delete(pending);
      pending.resolve({ event: reply.message.event, data: reply.data });
      return undefined;
    }
    const [first] = possible;
    return { id, decoded: first && { event: first.message.event, data: first.data } };
  }

  #called(name: string): SocketChannel["received"][number] {
    const found = this.socket.received.find(({ message }) => message.event === name);
    if (!found) throw new TypeError(`${this.socket.name} takes no message ${preview(name)}`);
    return found;
  }

  #newId({ schemaName }: Message, keys: string[], schemas: NamedSchemas): number | string {
    const schema = keys.reduce<Schema | undefined>(
      (holder, key) => allFieldsOf(holder, schemas).get(key),
      refTo(schemaName),
    );
    if (typesOf(schema, schemas).some((type) => type === "integer" || type === "number")) return ++this.#lastNumber;
    // A page that is not served over HTTPS has no `crypto.randomUUID`.
    return "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replace(/x/g, () => Math.floor(Math.random() * 16).toString(16));
  }
}
