import type { Channel, Contract } from "../contract/contract.js";
import { socketsOf } from "../contract/sockets.js";
import { upgradeContract } from "../contract/upgrade-contract.js";
import { call } from "./call.js";
import type { AnyAnswer, AnyInput, ClientOptions } from "./client-types.js";
import { httpStream } from "./http-stream.js";
import { origins } from "./mirror/origins.js";
import { pageIterators } from "./page-iterators.js";
import { ChannelSocket } from "./socket/channel-socket.js";
import { ResumingSubscription } from "./subscription.js";
import { Transport } from "./transport.js";

/** An object with a method for each operation, stream and WebSocket channel. Generated code gives it its type. */
export function contractClient(generated: Contract, options: ClientOptions): unknown {
  const contract = upgradeContract(generated);
  const client = { contract, options, transport: new Transport(contract, options) };
  const calls = contract.operations.map((operation) => {
    const method = (input: AnyInput = {}): Promise<AnyAnswer> => call(client, operation, input);
    const { name, paging } = operation;
    return [name, paging?.cursor ? Object.assign(method, pageIterators(name, paging.cursor, method)) : method];
  });
  const subscriber =
    (channel: Channel, subscribe: (input: AnyInput) => ResumingSubscription<unknown>) =>
    (input: AnyInput = {}): unknown => {
      const subscription = subscribe(input);
      origins.set(subscription, { client, channel, input, subscription });
      return subscription;
    };
  const streams = contract.channels
    .filter((channel) => channel.stream)
    .map((channel) => [
      channel.name,
      subscriber(channel, (input) => new ResumingSubscription(httpStream(client, channel, input))),
    ]);
  const sockets = socketsOf(contract).map((socket) => [
    socket.name,
    subscriber(socket.channel, (input) => new ChannelSocket(client, socket, input)),
  ]);
  return Object.fromEntries([...calls, ...streams, ...sockets]);
}
