import { getOwn, type JsonObject, mapValues } from "../base/json.js";
import type { Channel, ChannelAction, Contract } from "../contract/contract.js";
import { parameterNames } from "../contract/path-template.js";
import { recognise } from "../streams/incoming.js";
import { ValueDecoder } from "../wire/decode-value.js";
import { amqpRouteOf, isConsumable } from "./amqp-route.js";
import { BrokerLink } from "./broker-link.js";
import type { Broker, BrokerOptions, MessageContext, SendOptions } from "./broker-types.js";
import { parseBrokerUrl } from "./broker-url.js";
import { type Delivery, maxMessageBytes, protocolNames } from "./connection.js";
import { loadClient } from "./load-client.js";
import { publicationOf, requireParameters, valueAt } from "./publication-of.js";

type Receiver = (...args: unknown[]) => unknown;

interface Action extends ChannelAction {
  channel: Channel;
}

/** Connects the contract's application to a broker. It rejects if the first attempt fails, and reconnects after that. */
export async function contractBroker<Senders, Receivers>(
  contract: Contract,
  url: string,
  options: BrokerOptions<Receivers> = {},
): Promise<Broker<Senders>> {
  const { group, onError = console.error } = options;
  const receivers = (options.receivers ?? {}) as Record<string, Receiver | undefined>;
  const broker = parseBrokerUrl(url);
  const actions = contract.channels.flatMap((channel) =>
    channel.stream ? [] : channel.actions.map((action): Action => ({ ...action, channel })),
  );
  const isHere = ({ channel }: Action): boolean => channel.transports?.includes(broker.protocol) === true;
  const heard = actions.filter((each) => each.direction === "receive" && isHere(each) && receivers[each.name]);
  const deaf = broker.protocol === "amqp" && heard.find(({ channel }) => !isConsumable(amqpRouteOf(channel)));
  if (deaf)
    throw new TypeError(`${deaf.name} cannot be received: only a topic exchange takes every value of a parameter`);
  // A receiver is given only the messages of its own action.
  const listeners = new Map<Channel, Action>(heard.map((action) => [{ ...action.channel, actions: [action] }, action]));

  async function receive(delivery: Delivery): Promise<void> {
    const { address, body, headers = {}, key, replyTo } = delivery;
    const found =
      body.length > maxMessageBytes
        ? `it is over ${maxMessageBytes} bytes`
        : recognise({ ...delivery, text: body.toString() }, contract.schemas);
    if (typeof found === "string") throw new TypeError(`Not a valid message on ${address}: ${found}`);
    const { channel, message, data } = found;
    const { name = "", reply: declared } = listeners.get(channel) ?? {};
    const decoder = new ValueDecoder(contract.schemas, "request");
    const parameters = mapValues(delivery.parameters, (text, each) =>
      decoder.decode(text, getOwn(channel.parameters ?? {}, each) ?? { type: "string" }),
    );
    requireParameters(contract, channel, parameters);
    const correlationId = delivery.correlationId ?? valueAt(message.correlationId, data, headers);
    const reply: MessageContext["reply"] = async (payload, more) => {
      const target = contract.channels.find((each) => each.name === declared?.channel);
      if (!declared || !target) throw new TypeError(`The contract declares no reply to ${name}`);
      const answer = publicationOf(contract, target, declared.messages, payload, parameters, {
        correlationId,
        ...more,
      });
      const asked = valueAt(declared.address, data, headers);
      await link.publish({ ...answer, destination: typeof asked === "string" ? asked : replyTo });
    };
    const context: MessageContext = { address, headers, key, correlationId, reply };
    await receivers[name]?.(data, ...(hasParameters(channel) ? [parameters] : []), context);
  }

  const connect = await loadClient(broker.protocol);
  let settle: ((error?: Error) => void) | undefined;
  const firstAttempt = new Promise<Error | undefined>((resolve) => (settle = resolve));
  const link: BrokerLink = new BrokerLink(broker, connect, {
    group,
    consumed: () => [...listeners.keys()],
    onDelivery: (delivery) => receive(delivery).catch(onError),
    onUp: () => settle?.(),
    onDown: (reason) => (settle ?? onError)(new Error(`Cannot use the broker ${broker.shown}: ${reason}`)),
  });
  const failure = await firstAttempt;
  settle = undefined;
  if (failure) {
    await link.close();
    throw failure;
  }

  const senderOf =
    (action: Action) =>
    async (payload: unknown, ...rest: unknown[]): Promise<void> => {
      const { name, channel, messages } = action;
      if (!isHere(action))
        throw new TypeError(`The contract does not put ${name} on ${protocolNames[broker.protocol]}`);
      const [parameters = {}, more] = (hasParameters(channel) ? rest : [{}, ...rest]) as [JsonObject?, SendOptions?];
      await link.publish(publicationOf(contract, channel, messages, payload, parameters, more));
    };
  const senders = actions.filter(({ direction }) => direction === "send").map((each) => [each.name, senderOf(each)]);
  return { senders: Object.fromEntries(senders) as Broker<Senders>["senders"], close: () => link.close() };
}

const hasParameters = ({ address }: Channel): boolean => parameterNames(address).length > 0;
