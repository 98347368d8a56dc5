import type { Channel, Contract, Operation } from "../contract/contract.js";
import { essenceOf, eventStreamType, isStreamOnly } from "../contract/media.js";
import { parameterNames } from "../contract/path-template.js";
import { EventEncoder } from "../streams/event-encoder.js";
import { framingOf } from "../streams/sse-sink.js";
import { parseBoolean } from "./coerce.js";
import { formDecode, type RawQuery } from "./raw-query.js";
import { RequestReader } from "./request-reader.js";
import type { EngineOptions } from "./server-options.js";

export interface EndpointStream {
  channel: Channel;
  encoder: EventEncoder;
  /** The path parameter that names the record, on an item's endpoint. */
  itemParameter: string | undefined;
}

/** An operation and the stream that shares its URL. It is built on first use, to keep start-up short. */
export class Endpoint {
  readonly reader: RequestReader;
  readonly #stream: EndpointStream | undefined;
  readonly #selector: [name: string, value: string][];
  readonly #isStreamOnly: boolean;

  constructor(
    readonly operation: Operation,
    { channels, schemas, dialect }: Contract,
    options: EngineOptions,
  ) {
    this.reader = new RequestReader(operation, schemas, options);
    const { name, path } = operation;
    const channel = channels.find(({ stream }) => stream?.operation === name || stream?.itemOperation === name);
    this.#selector = Object.entries(channel?.stream?.selector ?? {});
    this.#isStreamOnly = isStreamOnly(operation);
    this.#stream = channel && {
      channel,
      encoder: new EventEncoder(channel, schemas, framingOf(dialect, channel)),
      itemParameter: channel.stream?.itemOperation === name ? parameterNames(path).at(-1) : undefined,
    };
  }

  /** The stream, when the request asks for it. */
  streamFor(query: RawQuery, accept = ""): EndpointStream | undefined {
    if (!this.#stream) return undefined;
    const wanted =
      this.#selector.length > 0
        ? this.#selector.every(([name, value]) => isSameValue(query.get(name)?.[0], value))
        : namesEventStream(accept) || this.#isStreamOnly;
    return wanted ? this.#stream : undefined;
  }
}

function namesEventStream(accept: string): boolean {
  return accept
    .split(",")
    .some((range) => essenceOf(range) === eventStreamType && !/;\s*q=0(\.0*)?\s*(;|$)/i.test(range));
}

function isSameValue(raw: string | undefined, expected: string): boolean {
  const given = raw === undefined ? undefined : formDecode(raw);
  return given !== undefined && (parseBoolean(given) ?? given) === (parseBoolean(expected) ?? expected);
}
