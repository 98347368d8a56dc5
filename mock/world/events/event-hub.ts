import { setMaxListeners } from "node:events";
import { setTimeout as delay } from "node:timers/promises";
import { didYouMean } from "../../../common/input/did-you-mean.js";
import { InputError } from "../../../common/input/input-error.js";
import { getOwn, isObject } from "../../../runtime/base/json.js";
import type { Channel, Contract, Message } from "../../../runtime/contract/contract.js";
import { allChannelsOf, matchAddress, payloadSchemaOf, sentMessagesOf } from "../../../runtime/contract/messages.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import type { RequestLogEntry } from "../../../runtime/http/server-options.js";
import type { Backend } from "../open-backend.js";
import { Composer, type Parts, valueIn } from "./compose.js";
import type { EmittedLog } from "./emitted-log.js";
import { type Incoming, type Recognised, recognise } from "../../../runtime/streams/incoming.js";
import { interleave } from "./interleave.js";
import { type Interest, MessageFeed } from "./message-feed.js";
import type { Outgoing, Teller } from "./outgoing.js";

export interface Subscription extends Interest {
  /** The `id` of the last message that the reader has. */
  cookie?: string;
  signal: AbortSignal;
  /** Whether a channel that no change is bound to sends samples, unless the mock is live. */
  takesSamples?: boolean;
  /** Whether a bound channel sends its changes. True by default. */
  takesChanges?: boolean;
  /** Whether it starts with a `create` for each record that exists. */
  replays?: boolean;
  /** Called when the reader is so far behind that the log has lost its place. The messages then end. */
  onLost?: () => void;
}

export interface Opened {
  /** Whether the cookie could not be used, so that the messages start from now. */
  isRestarted: boolean;
  /** Where the messages start, for a reader that is cut before the first. */
  cookie: string;
  /** They end when the signal aborts, or the contract is reloaded. A sample has no `id`. */
  messages: AsyncIterable<Outgoing>;
}

export interface EmitRequest extends Pick<Parts, "payload" | "parameters" | "headers" | "key"> {
  /** Its name, or its address with or without the parameters filled in. */
  channel: string;
  /** It may be left out where the channel has only one, or the payload fits only one. */
  message?: string;
}

export interface SentMessage {
  channel: string;
  message: string;
  /** The channel's, with its parameters filled in. */
  address: string;
  payload: unknown;
}

export interface HubOptions {
  seed?: number;
  /** Silences all samples. */
  live?: boolean;
  /** The mock's own, once it listens. */
  originOf: () => string;
  onRequest: (entry: RequestLogEntry) => void;
}

export const [burstLength, intervalMs] = [3, 500];

/** Gives every protocol the messages of a contract's channels, and takes those that clients send. */
export class EventHub {
  readonly contract: Contract;
  /** With the webhooks. */
  readonly channels: Channel[];
  readonly composer: Composer;
  readonly isLive: boolean;
  readonly originOf: () => string;
  /** A dialect that binds changes to messages sets it. */
  tell: Teller | undefined;
  readonly #closing = new AbortController();

  constructor(
    private readonly backend: Backend,
    private readonly emitted: EmittedLog,
    private readonly options: HubOptions,
  ) {
    this.contract = backend.store.tree.contract;
    this.channels = allChannelsOf(this.contract);
    this.composer = new Composer(this.contract.schemas, options.seed ?? 1);
    this.originOf = options.originOf;
    this.isLive = options.live === true;
    setMaxListeners(0, this.#closing.signal);
  }

  /** Aborted when a reload has put another hub in its place, or the mock has stopped. */
  get closed(): AbortSignal {
    return this.#closing.signal;
  }

  close(): void {
    this.#closing.abort();
  }

  /** Without a cookie, the messages start at the moment of the call. */
  async open(subscription: Subscription): Promise<Opened> {
    const { channels, cookie, takesSamples, takesChanges = true, replays = false, onLost } = subscription;
    const signal = this.#until(subscription.signal);
    const isBound = ({ messages }: Channel): boolean => messages.some(({ bindings }) => bindings);
    const tell = takesChanges && channels.some(isBound) ? this.tell : undefined;
    const feed = new MessageFeed(this.backend, this.emitted, subscription, tell, replays);
    const isRestarted = cookie !== undefined && !(await feed.resume(cookie));
    const messages = feed.messages(signal, () => onLost?.());
    const sampled = takesSamples && !this.isLive ? channels.filter((channel) => !isBound(channel)) : [];
    const samples = sampled.map((channel) => this.#samples(channel, subscription.parameters, signal));
    return {
      isRestarted,
      cookie: feed.cookie,
      messages: samples.length > 0 ? interleave([messages, ...samples]) : messages,
    };
  }

  /** Sends a declared message to all of its channel's readers. It throws an `InputError` for one that is not valid. */
  emit(request: EmitRequest): Outgoing {
    const { channel, parameters } = this.#channelCalled(request.channel);
    const known = parameterNames(channel.address);
    const stray = Object.keys(request.parameters ?? {}).find((name) => !known.includes(name));
    if (stray !== undefined)
      throw new InputError(`"${stray}" is not a parameter of ${channel.address}.${didYouMean(stray, known)}`);
    const message = this.#messageCalled(request, channel);
    return this.publish(
      this.composer.compose(channel, message, { ...request, parameters: { ...parameters, ...request.parameters } }),
    );
  }

  publish(outgoing: Outgoing): Outgoing {
    this.emitted.add(outgoing, this.backend.store.directory.log.head);
    return outgoing;
  }

  /** Validates and logs a client's message. `reply` is for the edge to send, to that client where the protocol can. */
  receive(incoming: Incoming): { problem?: string; reply?: Outgoing } {
    const started = performance.now();
    const found = recognise(incoming, this.contract.schemas);
    const problem =
      typeof found === "string"
        ? found
        : Object.entries(incoming.parameters)
            .map(([name, text]) => this.composer.problemWithParameter(found.channel, name, text))
            .find(Boolean);
    const reply = typeof found === "string" || problem !== undefined ? undefined : this.#replyTo(found, incoming);
    const status = problem === undefined ? 200 : 400;
    this.options.onRequest({
      method: `${incoming.protocol} message`,
      url: incoming.address,
      status,
      milliseconds: performance.now() - started,
      reason: problem,
    });
    return { problem, reply };
  }

  #replyTo({ channel, message, data }: Recognised, incoming: Incoming): Outgoing | undefined {
    const index = channel.messages.indexOf(message);
    const { reply } =
      channel.actions.find((each) => each.direction === "receive" && each.reply && each.messages.includes(index)) ?? {};
    const target = this.channels.find(({ name }) => name === reply?.channel);
    const answers = reply?.messages.flatMap((each) => target?.messages[each] ?? []) ?? [];
    const answer = answers.find((each) => each !== message && !/error|fail/i.test(each.event)) ?? answers[0];
    if (!target || !answer) return undefined;
    const request = { data, headers: incoming.headers ?? {} };
    const correlationId = valueIn(request, message.correlationId ?? answer.correlationId) ?? incoming.correlationId;
    let payload = this.composer.samplePayload(answer, 0, answer.event);
    // As an HTTP answer does, it repeats the request's fields of the same name.
    for (const [name, value] of isObject(payload) && isObject(data) ? Object.entries(data) : []) {
      const echoed = { ...(payload as object), [name]: value };
      if (
        getOwn(payload as Record<string, unknown>, name) !== undefined &&
        this.composer.reader.accepts(payloadSchemaOf(answer), echoed)
      )
        payload = echoed;
    }
    const outgoing = this.composer.compose(target, answer, { payload, correlationId, parameters: incoming.parameters });
    const address = valueIn(request, reply?.address);
    return typeof address === "string" ? { ...outgoing, address } : outgoing;
  }

  async *#samples(
    channel: Channel,
    parameters: Subscription["parameters"],
    signal: AbortSignal,
  ): AsyncGenerator<Outgoing> {
    const messages = sentMessagesOf(channel, this.channels);
    for (let count = 0; !signal.aborted; count++) {
      const message = messages[count % messages.length];
      if (count >= Math.max(burstLength, messages.length))
        await delay(intervalMs, undefined, { signal }).catch(() => undefined);
      if (!message) return;
      const payload = this.composer.samplePayload(
        message,
        Math.floor(count / messages.length),
        `${channel.name} ${count + 1}`,
      );
      if (this.composer.reader.accepts(payloadSchemaOf(message), payload))
        yield this.composer.compose(channel, message, { payload, parameters });
    }
  }

  #channelCalled(name: string): { channel: Channel; parameters: Record<string, string> } {
    const named =
      this.channels.find((each) => [each.name, each.socketName].includes(name)) ??
      this.channels.find(({ address }) => address === name) ??
      this.channels.find(({ stream }) => stream?.operation === name);
    if (named) return { channel: named, parameters: {} };
    // It may be the path that a client connects to.
    const { basePath } = this.contract;
    const path = name.startsWith(`${basePath}/`) ? name.slice(basePath.length) : name;
    for (const address of new Set([name, path, path.replace(/^\//, "")]))
      for (const channel of this.channels) {
        const parameters = matchAddress(channel.address, address);
        if (parameters) return { channel, parameters };
      }
    const known = this.channels.flatMap((each) => [each.name, each.address]);
    throw new InputError(`The contract has no channel "${name}".${didYouMean(name, known)}`);
  }

  #messageCalled({ message: name, payload }: EmitRequest, channel: Channel): Message {
    const { messages } = channel;
    const isCalled = ({ event, schemaName, id }: Message): boolean => [event, schemaName, id].includes(name);
    const candidates =
      name === undefined ? [...sentMessagesOf(channel, this.channels), ...messages] : messages.filter(isCalled);
    const found =
      candidates.find((each) => this.composer.reader.accepts(payloadSchemaOf(each), payload)) ?? candidates[0];
    if (found) return found;
    const known = messages.map(({ event }) => event);
    throw new InputError(
      `The channel ${channel.address} has no message "${name}".${didYouMean(name ?? "", known) || ` It has ${known.join(", ") || "none"}.`}`,
    );
  }

  #until(own: AbortSignal): AbortSignal {
    const both = new AbortController();
    for (const signal of [own, this.closed]) {
      if (signal.aborted) both.abort();
      signal.addEventListener("abort", () => both.abort(), { signal: both.signal });
    }
    setMaxListeners(0, both.signal);
    return both.signal;
  }
}
