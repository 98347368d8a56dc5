import { randomUUID } from "node:crypto";
import { setMaxListeners } from "node:events";
import type { Client, PublishPacket } from "aedes";
import { mqttTopics } from "../../../runtime/brokers/topics.js";
import type { Channel } from "../../../runtime/contract/contract.js";
import type { EventSink } from "../../../runtime/streams/event-sink.js";
import type { EventHub } from "../../world/events/event-hub.js";
import { channelsOn } from "../../world/events/lasting-messages.js";
import type { Outgoing } from "../../world/events/outgoing.js";
import { orderedSink } from "../../world/ordered-sink.js";
import { tappedSink } from "../../world/tapped-sink.js";
import type { World } from "../../world/world.js";

type Qos = PublishPacket["qos"];

interface Filter {
  qos: Qos;
  /** The channels that it selects topics of, with the values that it fixes. */
  selected: Map<Channel, Record<string, string>>;
  samples: AbortController;
}

export interface SubscriberOptions {
  world: World;
  /** Where the client's last connection stopped. */
  cookie: string | undefined;
  onCookie: (cookie: string) => void;
  onError: (error: unknown) => void;
}

export const maxFilters = 1000;
const maxTopicBytes = 65_535;

export function packetOf(outgoing: Outgoing, topic = topicOf(outgoing)): PublishPacket {
  const { qos = 0 } = outgoing.channel.mqtt ?? {};
  return { cmd: "publish", topic, payload: Buffer.from(outgoing.text), qos, retain: false, dup: false };
}

export const topicOf = ({ channel, parameters }: Outgoing): string => mqttTopics.fill(channel.address, parameters);
export const fitsPacket = (topic: string): boolean => Buffer.byteLength(topic) <= maxTopicBytes;

/** One client's subscriptions. They share a stream, which keeps the messages of all its topics in order. */
export class Subscriber {
  readonly #filters = new Map<string, Filter>();
  readonly #closing = new AbortController();
  readonly #names: [string, ...string[]] = ["mqtt"];
  readonly #hub: EventHub;
  readonly #sink: EventSink;
  /** A session's subscriptions are restored before the client has had its CONNACK. */
  readonly #connected: Promise<unknown>;
  readonly #source = randomUUID();
  #sent = 0;

  /** It throws `TooManyStreams`. */
  constructor(
    private readonly client: Client,
    private readonly options: SubscriberOptions,
  ) {
    const { world, cookie, onCookie, onError } = options;
    const [{ signal }, filters] = [this.#closing, this.#filters];
    setMaxListeners(0, signal);
    this.#hub = world.events;
    this.#connected = new Promise<void>((resolve) =>
      client.connected ? resolve() : client.once("connected", resolve),
    );
    const sink = orderedSink(
      (outgoing) => this.#deliver(outgoing),
      () => client.close(),
    );
    const cut = (): void => {
      this.close();
      void this.#connected.then(() => sink.cut());
    };
    const tap = world.streams.open({
      ...{ names: this.#names, signal, cut },
      get url() {
        return [...filters.keys()].join(" ");
      },
    });
    this.#sink = tappedSink(sink, tap);
    const pump = async (): Promise<void> => {
      const opened = await this.#hub.open({
        ...{ channels: channelsOn("mqtt", this.#hub), signal, onLost: () => client.close() },
        cookie: cookie !== undefined && tap.expiresCookie() ? undefined : cookie,
      });
      onCookie(opened.cookie);
      await this.#send(opened.messages, signal, () => true);
    };
    pump().catch(onError);
  }

  /** False when the client has too many. */
  add(topic: string, qos: Qos): boolean {
    this.#filters.get(topic)?.samples.abort();
    if (!this.#filters.has(topic) && this.#filters.size >= maxFilters) return false;
    const selected = new Map(
      channelsOn("mqtt", this.#hub).flatMap((channel) => {
        const parameters = mqttTopics.match(channel.address, topic);
        return parameters ? [[channel, parameters] as const] : [];
      }),
    );
    const filter = { qos, selected, samples: new AbortController() };
    this.#filters.set(topic, filter);
    this.#rename();
    for (const [channel, parameters] of selected)
      this.#sendSamples(channel, parameters, filter.samples.signal).catch(this.options.onError);
    return true;
  }

  remove(topic: string): void {
    this.#filters.get(topic)?.samples.abort();
    this.#filters.delete(topic);
    this.#rename();
  }

  get isEmpty(): boolean {
    return this.#filters.size === 0;
  }

  close(): void {
    this.#closing.abort();
    for (const { samples } of this.#filters.values()) samples.abort();
  }

  /** A fault may name any channel that it is subscribed to. */
  #rename(): void {
    const names = [...this.#filters.values()].flatMap(({ selected }) => [...selected.keys()].map(({ name }) => name));
    this.#names.splice(0, Infinity, ...new Set(names), "mqtt");
  }

  async #sendSamples(channel: Channel, parameters: Record<string, string>, signal: AbortSignal): Promise<void> {
    const { composer, isLive } = this.#hub;
    const isRefused = Object.entries(parameters).some(([name, text]) =>
      composer.problemWithParameter(channel, name, text),
    );
    if (isLive || isRefused || this.#closing.signal.aborted) return;
    const wanted = { channels: [channel], parameters, signal, takesSamples: true, takesChanges: false };
    // The emitted ones, which have an id, come through the shared stream.
    await this.#send((await this.#hub.open(wanted)).messages, signal, ({ id }) => id === undefined);
  }

  async #send(
    messages: AsyncIterable<Outgoing>,
    signal: AbortSignal,
    isOwn: (each: Outgoing) => boolean,
  ): Promise<void> {
    await this.#connected;
    for await (const outgoing of messages) {
      if (signal.aborted) return;
      if (isOwn(outgoing) && this.#grantedFor(outgoing) !== undefined) await this.#sink.send(outgoing, outgoing.text);
    }
  }

  /** The highest QoS among the filters that select it. */
  #grantedFor(outgoing: Outgoing): Qos | undefined {
    const topic = topicOf(outgoing);
    const granted = [...this.#filters].flatMap(([filter, { qos, selected }]) =>
      selected.has(outgoing.channel) && mqttTopics.selects(filter, topic) ? qos : [],
    );
    return granted.length > 0 && fitsPacket(topic) ? (Math.max(...granted) as Qos) : undefined;
  }

  async #deliver(outgoing: Outgoing): Promise<void> {
    const packet = packetOf(outgoing);
    const qos = Math.min(packet.qos, this.#grantedFor(outgoing) ?? 0) as Qos;
    // The broker drops a packet whose number is not above the last from the same source, so this is a source of its own.
    const source = { brokerId: this.#source, brokerCounter: ++this.#sent };
    if (this.client.closed) return;
    if (outgoing.id !== undefined) this.options.onCookie(outgoing.id);
    await new Promise<void>((resolve) => this.client.publish({ ...packet, ...source, qos }, () => resolve()));
  }
}
