import { randomUUID } from "node:crypto";
import { InputError } from "../../../common/input/input-error.js";
import { messageOf } from "../../../runtime/base/json.js";
import { amqpRouteOf, isConsumable, targetOf } from "../../../runtime/brokers/amqp-route.js";
import { BrokerLink } from "../../../runtime/brokers/broker-link.js";
import { type BrokerUrl, parseBrokerUrl } from "../../../runtime/brokers/broker-url.js";
import { type Connect, type Delivery, protocolNames } from "../../../runtime/brokers/connection.js";
import { loadClient } from "../../../runtime/brokers/load-client.js";
import type { Channel } from "../../../runtime/contract/contract.js";
import { receivedMessagesOf, sentMessagesOf } from "../../../runtime/contract/messages.js";
import type { RequestLogEntry } from "../../../runtime/http/server-options.js";
import { channelsOn, lastingMessages } from "../../world/events/lasting-messages.js";
import type { Outgoing } from "../../world/events/outgoing.js";
import { receiveDelivery } from "../../world/events/receive-delivery.js";
import { orderedSink } from "../../world/ordered-sink.js";
import { tappedSink } from "../../world/tapped-sink.js";
import type { World } from "../../world/world.js";

export interface BrokerEdgeOptions {
  world: World;
  onRequest: (entry: RequestLogEntry) => void;
  onWarning: (message: string) => void;
  onError: (error: unknown) => void;
}

/** Plays the contract's application on an outside broker. */
export class BrokerEdge {
  readonly #closing = new AbortController();
  readonly #link: BrokerLink;
  readonly #names: [string, ...string[]];

  /** It does not wait for the broker. */
  static async open(url: string, options: BrokerEdgeOptions): Promise<BrokerEdge> {
    try {
      const broker = parseBrokerUrl(url);
      return new BrokerEdge(broker, await loadClient(broker.protocol), options);
    } catch (error) {
      throw new InputError(messageOf(error));
    }
  }

  private constructor(
    private readonly broker: BrokerUrl,
    connect: Connect,
    private readonly options: BrokerEdgeOptions,
  ) {
    const { world, onRequest, onWarning, onError } = options;
    const { protocol, shown } = broker;
    const { signal } = this.#closing;
    const sink = orderedSink(
      (outgoing) => this.#publish(outgoing),
      () => this.#link.reconnect(),
    );
    this.#names = [protocol];
    const tap = world.streams.open({ names: this.#names, url: shown, signal, cut: () => sink.cut() });
    if (this.#channels().length === 0)
      onWarning(`No channel of the contract is on ${protocolNames[protocol]}, so nothing goes to ${shown}.`);
    this.#link = new BrokerLink(broker, connect, {
      mockId: `livespec-${randomUUID()}`,
      // A reload cuts every stream, so this one reconnects and asks again.
      consumed: () => this.#consumed(),
      onDelivery: (delivery) => this.#receive(delivery).catch(onError),
      onUp: () => onRequest({ method: `${protocolNames[protocol]} connect`, url: shown, status: 200, milliseconds: 0 }),
      onDown: (reason) =>
        onWarning(`Cannot use the broker ${shown}: ${reason}. The mock keeps trying, and will send what it missed.`),
    });
    const onLost = (): void => onWarning(`The broker ${shown} has missed messages that the log no longer holds.`);
    const pump = async (): Promise<void> => {
      const tapped = tappedSink(sink, tap);
      for await (const outgoing of lastingMessages(world, () => this.#channels(), signal, onLost))
        await tapped.send(outgoing, outgoing.text);
    };
    pump().catch(onError);
  }

  close(): Promise<void> {
    this.#closing.abort();
    return this.#link.close();
  }

  /** Those of the present contract. A fault may name any of them. */
  #channels(): Channel[] {
    const channels = channelsOn(this.broker.protocol, this.options.world.events);
    this.#names.splice(1, Infinity, ...channels.map(({ name }) => name));
    return channels;
  }

  #consumed(): Channel[] {
    const channels = this.#channels();
    const received = channels.filter((channel) => receivedMessagesOf(channel).length > 0);
    if (this.broker.protocol !== "amqp") return received;
    // A queue gives each message to one consumer, so the mock would take back what it has sent to others.
    const sending = channels.filter((each) => sentMessagesOf(each, channels).length > 0);
    const filled = new Set(sending.map((channel) => targetOf(amqpRouteOf(channel))));
    return received.filter((channel) => {
      const route = amqpRouteOf(channel);
      return isConsumable(route) && (route.exchange !== "" || !filled.has(targetOf(route)));
    });
  }

  async #receive(delivery: Delivery): Promise<void> {
    const { world, onRequest } = this.options;
    const { reply } = receiveDelivery(world.events, protocolNames[this.broker.protocol], delivery, onRequest);
    if (reply) await this.#publish(reply);
  }

  async #publish(outgoing: Outgoing): Promise<void> {
    try {
      await this.#link.publish({ ...outgoing, contentType: outgoing.message.contentType });
    } catch (error) {
      if (this.#closing.signal.aborted) return;
      this.options.onWarning(
        `A message of ${outgoing.address} was not sent to ${this.broker.shown}: ${messageOf(error)}`,
      );
    }
  }
}
