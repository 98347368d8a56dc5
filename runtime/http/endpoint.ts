import type { Channel, Contract, Operation } from "../contract/contract.js";
import { isStreamOnly } from "../contract/media.js";
import { parameterNames } from "../contract/path-template.js";
import { EventEncoder } from "../streams/event-encoder.js";
import { askedSink } from "../streams/registry.js";
import { isSameValue, type RawQuery } from "../wire/raw-query.js";
import { RequestReader } from "./request-reader.js";

export interface EndpointStream {
  channel: Channel;
  encoder: EventEncoder;
}

/** An operation and the stream that shares its URL. It is built on first use, to keep start-up short. */
export class Endpoint {
  readonly reader: RequestReader;
  /** The path parameter that names the record to stream, on an item's endpoint. */
  readonly itemParameter: string | undefined;
  readonly #stream: EndpointStream | undefined;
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
    const channel = channels.find(({ stream }) => stream?.operation === name || stream?.itemOperation === name);
    this.#selector = Object.entries(channel?.stream?.selector ?? {});
    this.#isStreamOnly = isStreamOnly(operation);
    this.#stream = channel && { channel, encoder: new EventEncoder(channel, schemas) };
    this.itemParameter = channel?.stream?.itemOperation === name ? parameterNames(path).at(-1) : undefined;
  }

  /** The stream, when the request asks for it. */
  streamFor(query: RawQuery, accept = ""): EndpointStream | undefined {
    if (!this.#stream) return undefined;
    const wanted =
      this.#selector.length > 0
        ? this.#selector.every(([name, value]) => isSameValue(query.get(name)?.[0], value))
        : this.#isStreamOnly || askedSink(accept) !== undefined;
    return wanted ? this.#stream : undefined;
  }
}
