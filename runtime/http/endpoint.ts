import type { Channel, Contract, Operation } from "../contract/contract.js";
import { isJsonLinesType, isStreamOnly, mediaKindOf, successOf } from "../contract/media.js";
import { parameterNames } from "../contract/path-template.js";
import { switchPosition } from "../contract/stream-switch.js";
import { EventEncoder } from "../streams/event-encoder.js";
import { askedSink } from "../streams/registry.js";
import { acceptedTypes } from "../wire/negotiate.js";
import { isSameValue, type RawQuery } from "../wire/raw-query.js";
import type { HttpRequest } from "./http-message.js";
import { RequestReader } from "./request-reader.js";

export interface EndpointStream {
  channel: Channel;
  encoder: EventEncoder;
}

/** An operation and the streams that share its URL. It is built on first use, to keep start-up short. */
export class Endpoint {
  readonly reader: RequestReader;
  /** The path parameter that names the record to stream, on an item's endpoint. */
  readonly itemParameter: string | undefined;
  /** Whether `streamFor` needs the body. */
  readonly isSwitchedByBody: boolean;
  readonly #events: EndpointStream | undefined;
  readonly #lines: EndpointStream | undefined;
  readonly #selector: [name: string, value: string][];
  readonly #isStreamOnly: boolean;

  constructor(
    readonly operation: Operation,
    contract: Contract,
    bodyLimit: number,
  ) {
    const { channels, schemas } = contract;
    this.reader = new RequestReader(operation, contract, bodyLimit);
    const { name, path } = operation;
    const streams = channels
      .filter(({ stream }) => stream?.operation === name || stream?.itemOperation === name)
      .map((channel) => ({ channel, encoder: new EventEncoder(channel, schemas) }));
    this.#events = streams.find(({ channel }) => !channel.stream?.lineTypes);
    this.#lines = streams.find(({ channel }) => channel.stream?.lineTypes);
    const binding = this.#events?.channel.stream;
    this.#selector = Object.entries(binding?.selector ?? {});
    this.#isStreamOnly = isStreamOnly(operation);
    this.isSwitchedByBody = streams.some(({ channel }) => channel.stream?.askedBy?.in === "body");
    this.itemParameter = binding?.itemOperation === name ? parameterNames(path).at(-1) : undefined;
  }

  /**
   * The stream, when the request asks for it. A server may leave JSON lines and a switch to the operation's own handler,
   * so those count only for a channel that `isHandled`.
   */
  streamFor(
    { headers: { accept } }: HttpRequest,
    query: RawQuery,
    body: unknown,
    isHandled: (channel: Channel) => boolean,
  ): EndpointStream | undefined {
    const events = this.#events;
    if (!events && !this.#lines) return undefined;
    if (this.#selector.length > 0)
      return this.#selector.every(([name, value]) => isSameValue(query.get(name)?.[0], value)) ? events : undefined;

    const lines = this.#lines && isHandled(this.#lines.channel) ? this.#lines : undefined;
    const accepted = acceptedTypes(successOf(this.operation).response?.content ?? {}, accept);
    const isJson = (type: string): boolean => mediaKindOf(type) === "json";
    const isSwitchedOn = this.#switchPosition(query, body);
    if (isSwitchedOn === false && accepted.some(isJson)) return undefined;
    if (events && (this.#isStreamOnly || askedSink(accept))) return events;
    const [best = ""] = accepted;
    if (lines?.channel.stream?.lineTypes?.includes(best)) {
      if (!isJson(best)) return lines;
      // No stream is declared, and a client that names plain JSON will parse the body as one value.
      if (!isJsonLinesType(best) && accept === best && !lines.channel.stream.watch) return undefined;
    }
    return isSwitchedOn ? (events && isHandled(events.channel) ? events : lines) : undefined;
  }

  #switchPosition(query: RawQuery, body: unknown): boolean | undefined {
    const toggle = (this.#events ?? this.#lines)?.channel.stream?.askedBy;
    if (toggle?.in !== "query") return toggle && switchPosition(toggle, { body });
    const given = query.get(toggle.name)?.[0];
    return given === undefined ? undefined : isSameValue(given, String(toggle.on));
  }
}
