import { isObject, mapValues } from "../../base/json.js";
import { type Greeting, resumeParameter, resumingSubprotocol, type SocketChannel } from "../../contract/sockets.js";
import { parseJsonOrKeep } from "../../wire/coerce.js";
import { textOf } from "../../wire/encode-parameter.js";
import type { ClientContext } from "../call.js";
import type { AnyInput } from "../client-types.js";
import { ResponseError } from "../read-response.js";
import type { Arrival, Start } from "../subscription.js";
import { openSocket, type RawSocket } from "./open-socket.js";
import { socketUrlOf, withQuery } from "./socket-url.js";

const [maxUnread, maxUnreadLength] = [10_000, 64 * 1024 * 1024];
/** Close codes by which a server refuses what the client has sent. */
const refusals = [1003, 1007, 1008, 1009];

interface Lost {
  error: Error | undefined;
}

export interface LinkListener {
  /** Undefined for a frame that is not the iteration's, such as a reply. */
  read(text: string, isFramed: boolean): Arrival | undefined;
  lose(error: Error): void;
}

/** A channel's successive connections, and what they have brought that nobody has read yet. */
export class SocketLink {
  readonly #url: string;
  #unread: { item: Start | Arrival | Lost; length: number }[] = [];
  #unreadLength = 0;
  #wake = (): void => undefined;
  #current: { opened: Promise<RawSocket>; closing: AbortController } | undefined;
  /** Of the newest message that has come, read or not. */
  #cookie: string | undefined;
  #wasGreeted = false;
  #isIterated = false;
  #isClosed = false;

  constructor(
    private readonly client: ClientContext,
    private readonly socket: SocketChannel,
    private readonly input: AnyInput,
    private readonly listener: LinkListener,
  ) {
    this.#url = socketUrlOf(socket, input, client.options);
    this.#cookie = input.cookie;
    this.#isClosed = input.signal?.aborted === true;
    input.signal?.addEventListener("abort", this.close);
  }

  /** The open socket, after one attempt to connect if there is none. */
  open(): Promise<RawSocket> {
    if (this.#isClosed) return Promise.reject(new Error(`${this.socket.name} is closed`));
    if (this.#current) return this.#current.opened;
    const closing = new AbortController();
    const opened = this.#connect(closing.signal);
    this.#current = { opened, closing };
    opened.catch(() => {
      if (!closing.signal.aborted) this.#current = undefined;
    });
    return opened;
  }

  /** What one connection brings. */
  async *arrivals(signal: AbortSignal): AsyncGenerator<Start | Arrival> {
    this.#isIterated = true;
    if (this.#unread.length === 0) await this.open();
    while (!signal.aborted) {
      const { item, length = 0 } = this.#unread.shift() ?? {};
      this.#unreadLength -= length;
      if (!item) await new Promise<void>((resolve) => (this.#wake = resolve));
      else if (!("error" in item)) yield item;
      else if (item.error) throw item.error;
      else return;
    }
  }

  /** Forgets the connection, the cookie and what is unread. */
  reset(): void {
    this.#drop(undefined);
    this.#forgetUnread();
    this.#cookie = undefined;
  }

  readonly close = (): void => {
    this.#isClosed = true;
    this.input.signal?.removeEventListener("abort", this.close);
    this.reset();
  };

  async #connect(signal: AbortSignal): Promise<RawSocket> {
    const { name } = this.socket;
    const headers = await this.client.transport.headersWith(mapValues(this.input.headers ?? {}, textOf));
    const handshake = { name, headers, signal, onOpen: (raw: RawSocket) => this.#listen(raw, signal) };
    const url = withQuery(this.#url, { [resumeParameter]: this.#cookie });
    try {
      return await openSocket({ ...handshake, url, protocols: [resumingSubprotocol] });
    } catch (error) {
      const mayBeTheOffer = !(error instanceof ResponseError) || [400, 426].includes(error.status);
      if (this.#wasGreeted || !mayBeTheOffer) throw error;
      // A handshake fails when the server picks none of the offered subprotocols.
      return openSocket({ ...handshake, url: this.#url, protocols: [] });
    }
  }

  #listen(raw: RawSocket, signal: AbortSignal): void {
    const { name } = this.socket;
    // Some servers pick whatever is offered, so only a greeting shows that they frame their messages.
    let isFramed = raw.protocol === resumingSubprotocol ? undefined : false;
    let hasStarted = false;
    const start = (isRestarted: boolean): void => {
      if (!hasStarted) this.#add({ isRestarted });
      if (isRestarted) this.#cookie = undefined;
      hasStarted = true;
    };
    const take = (text: string): void => {
      if (isFramed === undefined) {
        const greeting = greetingIn(text);
        isFramed = greeting !== undefined;
        this.#wasGreeted ||= isFramed;
        start(this.#cookie !== undefined && (greeting?.restarted ?? true));
        if (greeting) return this.#arrive({ id: greeting.id }, 0);
      }
      const arrival = this.listener.read(text, isFramed);
      if (arrival) this.#arrive(arrival, text.length);
    };
    if (this.#cookie === undefined || isFramed === false) start(this.#cookie !== undefined);
    raw.addEventListener("message", ({ data }) => {
      try {
        if (!signal.aborted) take(typeof data === "string" ? data : new TextDecoder().decode(data));
      } catch (error) {
        this.#drop(error as Error);
      }
    });
    raw.addEventListener("close", ({ code, reason }) => {
      if (signal.aborted) return;
      const problem = `${name} was closed with the code ${code}${reason && `: ${reason}`}`;
      if (refusals.includes(code)) this.#drop(new ResponseError(problem, 400, reason));
      else this.#drop(code === 1000 && hasStarted ? undefined : new Error(problem));
    });
    Promise.resolve()
      .then(this.input.onOpen)
      .catch((error: unknown) => signal.aborted || this.#drop(error as Error));
  }

  #arrive(arrival: Arrival, length: number): void {
    if (this.#unread.length >= maxUnread || this.#unreadLength > maxUnreadLength) {
      // The reader goes on from the cookie once it has caught up. One who only sends must keep the connection.
      if (this.#isIterated) return this.#drop(new Error(`${this.socket.name} has too many unread messages`));
      this.#forgetUnread();
      this.#add({ isRestarted: true });
    }
    if (arrival.id !== undefined) this.#cookie = arrival.id || undefined;
    this.#add(arrival, length);
  }

  #add(item: Start | Arrival | Lost, length = 0): void {
    this.#unread.push({ item, length });
    this.#unreadLength += length;
    this.#wake();
  }

  #forgetUnread(): void {
    [this.#unread, this.#unreadLength] = [[], 0];
  }

  #drop(error: Error | undefined): void {
    this.#current?.closing.abort();
    this.#current = undefined;
    this.#add({ error });
    this.listener.lose(error ?? new Error(`${this.socket.name} was closed before the reply came`));
  }
}

function greetingIn(text: string): Greeting | undefined {
  const value = parseJsonOrKeep(text);
  const { id, restarted } = isObject(value) ? value : {};
  return typeof id === "string" && typeof restarted === "boolean" ? { id, restarted } : undefined;
}
