import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import { Aedes, type Client, type PublishPacket, type Subscription } from "aedes";
import { maxMessageBytes } from "../../../runtime/brokers/connection.js";
import { channelsAt, isMqttTopicName, mqttTopics } from "../../../runtime/brokers/topics.js";
import type { Channel } from "../../../runtime/contract/contract.js";
import type { RequestLogEntry } from "../../../runtime/http/server-options.js";
import type { EventHub } from "../../world/events/event-hub.js";
import { channelsOn, lastingMessages } from "../../world/events/lasting-messages.js";
import { receiveDelivery } from "../../world/events/receive-delivery.js";
import { TooManyStreams } from "../../world/open-streams.js";
import type { World } from "../../world/world.js";
import { PacketSizes } from "./packet-sizes.js";
import { fitsPacket, maxFilters, packetOf, Subscriber } from "./subscriber.js";

export interface MqttOptions {
  world: World;
  /** Present under `--auth`. It gives nothing for credentials that are wrong. */
  identify?: (name: string, password: string) => Promise<{ expiresAt?: number } | undefined>;
  onRequest: (entry: RequestLogEntry) => void;
  onWarning: (message: string) => void;
  onError: (error: unknown) => void;
}

/** MQTT 3.1.1 can refuse a message only by dropping its sender, so a refused one goes here, and from here to nobody. */
const nowhere = "$livespec/refused";
const [maxSessions, maxTimerMs, badCredentials] = [10_000, 2 ** 31 - 1, 4];
const noVersion5 = "This broker speaks MQTT 3.1.1. For MQTT 5, give the mock a real one with --broker mqtt://HOST:PORT";

/** The embedded broker. It carries clients' messages to each other itself, and a `Subscriber` brings the mock's. */
export class MqttServer {
  readonly #server = createServer({ noDelay: true }, (socket) => this.#accept(socket));
  readonly #sockets = new Set<Socket>();
  readonly #subscribers = new Map<Client, Subscriber>();
  /** By the id of a client that keeps its session. */
  readonly #cookies = new Map<string, string>();
  readonly #closing = new AbortController();
  readonly #broker: Aedes;
  #hasWarnedOfVersion = false;

  constructor(private readonly options: MqttOptions) {
    this.#broker = new Aedes({
      preConnect: (client, { protocolVersion }, done) => {
        if (protocolVersion === 5) this.#refuseVersion(client);
        done(null, protocolVersion !== 5);
      },
      authenticate: (client, name, password, done) =>
        void this.#admits(client, name ?? "", password?.toString() ?? "").then((isAdmitted) => {
          if (isAdmitted) done(null, true);
          else done(Object.assign(new Error("bad user name or password"), { returnCode: badCredentials }), null);
        }, options.onError),
      authorizeSubscribe: (client, subscription, done) =>
        done(null, this.#subscribe(client, subscription) ? subscription : null),
      authorizePublish: (_, packet, done) => {
        if (!this.#receive(packet)) Object.assign(packet, { topic: nowhere, payload: "", retain: false });
        done(null);
      },
      authorizeForward: (_, packet) => (packet.topic === nowhere ? null : packet),
    });
    this.#broker.on("unsubscribe", (topics, client) => {
      const subscriber = this.#subscribers.get(client);
      for (const topic of topics) subscriber?.remove(topic);
      if (subscriber?.isEmpty) this.#forget(client);
    });
  }

  /** Resolves to the port. */
  async listen(host: string, port: number): Promise<number> {
    await this.#broker.listen();
    await once(this.#server.listen(port, host), "listening");
    this.#retain().catch(this.options.onError);
    return (this.#server.address() as AddressInfo).port;
  }

  async close(): Promise<void> {
    this.#closing.abort();
    const closed = new Promise((resolve) => this.#server.close(resolve));
    for (const socket of this.#sockets) socket.destroy();
    await Promise.all([closed, new Promise<void>((resolve) => this.#broker.close(resolve))]);
  }

  #accept(socket: Socket): void {
    const [client, sizes] = [this.#broker.handle(socket), new PacketSizes()];
    this.#sockets.add(socket);
    socket.once("close", () => {
      this.#sockets.delete(socket);
      this.#forget(client);
    });
    socket.on("data", (chunk: Buffer) => {
      if (socket.destroyed || sizes.largestIn(chunk) <= maxMessageBytes) return;
      this.#log("packet", client.connected ? client.id : "", 413, `the packet is over ${maxMessageBytes} bytes`);
      socket.destroy();
    });
  }

  #forget(client: Client): void {
    this.#subscribers.get(client)?.close();
    this.#subscribers.delete(client);
  }

  /** With a CONNACK that an MQTT 5 client can read, and whose reason string it may show. */
  #refuseVersion({ conn }: Client): void {
    const [connack, unsupportedVersion, reasonString] = [0x20, 0x84, 0x1f];
    const properties = [reasonString, 0, noVersion5.length, ...Buffer.from(noVersion5)];
    conn.end(Buffer.from([connack, properties.length + 3, 0, unsupportedVersion, properties.length, ...properties]));
    this.#log("connect", "", 505, noVersion5);
    if (!this.#hasWarnedOfVersion) this.options.onWarning(`An MQTT 5 client was refused. ${noVersion5}.`);
    this.#hasWarnedOfVersion = true;
  }

  async #admits(client: Client, name: string, password: string): Promise<boolean> {
    const { identify } = this.options;
    const caller = identify ? await identify(name, password) : {};
    if (!caller)
      this.#log("connect", client.id, 401, "it needs a user's name and password, or a token as the password");
    else if (client.clean) this.#cookies.delete(client.id);
    if (caller?.expiresAt !== undefined) {
      const timer = setTimeout(() => client.close(), Math.min(caller.expiresAt - Date.now(), maxTimerMs)).unref();
      client.conn.once("close", () => clearTimeout(timer));
    }
    return caller !== undefined;
  }

  #subscribe(client: Client, { topic, qos }: Subscription): boolean {
    if (client.closed) return false;
    try {
      const subscriber = this.#subscribers.get(client) ?? this.#subscriberFor(client);
      this.#subscribers.set(client, subscriber);
      const isAdded = subscriber.add(topic, qos);
      if (isAdded) this.#log("subscribe", topic, 200);
      else this.#log("subscribe", topic, 429, `a client may have ${maxFilters} subscriptions`);
      return isAdded;
    } catch (error) {
      if (error instanceof TooManyStreams) this.#log("subscribe", topic, error.status, error.message);
      else this.options.onError(error);
      return false;
    }
  }

  #subscriberFor(client: Client): Subscriber {
    const [{ world, onError }, cookies] = [this.options, this.#cookies];
    const onCookie = (cookie: string): void => {
      if (client.clean) return;
      cookies.delete(client.id);
      cookies.set(client.id, cookie);
      const [oldest = ""] = cookies.keys();
      if (cookies.size > maxSessions) cookies.delete(oldest);
    };
    // A client that subscribes anew, after it had dropped every subscription, has missed nothing.
    const cookie = client.connected ? undefined : cookies.get(client.id);
    return new Subscriber(client, { world, cookie, onCookie, onError });
  }

  /** Whether to forward it. */
  #receive({ topic: address, payload }: PublishPacket): boolean {
    const { world, onRequest, onError } = this.options;
    try {
      const found = channelsAt(channelsOn("mqtt", world.events), (each) => mqttTopics.match(each.address, address));
      const delivery = { ...found, address, body: Buffer.from(payload) };
      const { isValid, reply } = receiveDelivery(world.events, "MQTT", delivery, onRequest);
      const packet = reply && packetOf(reply, reply.destination);
      if (packet && isMqttTopicName(packet.topic) && fitsPacket(packet.topic))
        // After the request itself has gone to its subscribers.
        setImmediate(() => this.#broker.publish(packet, () => undefined));
      else if (packet) this.#log("reply", packet.topic, 400, "this is no topic that an answer can go to");
      return isValid;
    } catch (error) {
      onError(error);
      return false;
    }
  }

  /** Keeps the last message of each topic whose binding asks for that, for those who subscribe later. */
  async #retain(): Promise<void> {
    const { persistence } = this.#broker as unknown as { persistence: RetainedStore };
    const retained = (hub: EventHub): Channel[] => channelsOn("mqtt", hub).filter(({ mqtt }) => mqtt?.retain);
    const onLost = (): void => this.options.onWarning("Some retained MQTT messages are older than the last write.");
    for await (const outgoing of lastingMessages(this.options.world, retained, this.#closing.signal, onLost)) {
      const packet = packetOf(outgoing);
      if (fitsPacket(packet.topic)) await persistence.storeRetained({ ...packet, retain: true });
    }
  }

  #log(what: string, url: string, status: number, reason?: string): void {
    this.options.onRequest({ method: `MQTT ${what}`, url, status, milliseconds: 0, reason });
  }
}

/** The broker's own types leave it out. */
interface RetainedStore {
  storeRetained(packet: PublishPacket): Promise<void>;
}
