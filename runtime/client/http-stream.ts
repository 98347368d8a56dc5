import { isObject } from "../base/json.js";
import type { ClientChannel } from "../contract/client-contract.js";
import { essenceOf, eventStreamType, isJsonLinesType, usualEndMarker } from "../contract/media-types.js";
import { parameterNames } from "../contract/path-template.js";
import { withSwitch } from "../contract/stream-switch.js";
import type { ClientContext, NamedMethod } from "./call.js";
import { problemWith } from "./check-payload.js";
import type { AnyInput, ClientOptions } from "./client-types.js";
import { subscriber } from "./mirror/origins.js";
import { readEvents } from "./read-events.js";
import { readBody, ResponseError } from "./read-response.js";
import { type Arrival, ResumingSubscription, type StreamSource } from "./subscription.js";

type ParseJson = NonNullable<ClientOptions["parseJson"]>;

/** The feature for channels that are Server-Sent Events, or with `lines`, JSON lines. */
export function streams(client: ClientContext): NamedMethod[] {
  return client.contract.streams.map((channel) =>
    subscriber(channel.name, client, channel, (input) => new ResumingSubscription(httpStream(client, channel, input))),
  );
}

function httpStream(
  { contract, transport, options, features: { lines } }: ClientContext,
  channel: ClientChannel,
  input: AnyInput,
): StreamSource {
  const { parseJson = JSON.parse } = options;
  const { name, stream, messages } = channel;
  const operationName = input.item === undefined ? stream?.operation : stream?.itemOperation;
  const operation = contract.operations.find((each) => each.name === operationName);
  if (!operation) throw new TypeError(`${name} cannot follow a single item`);
  const item = input.item === undefined ? {} : { [parameterNames(operation.path).at(-1) ?? ""]: input.item };
  const { selector, askedBy, lineTypes, sequence = [], endMarker = usualEndMarker } = stream ?? {};
  const selected = { ...input, path: { ...input.path, ...item }, query: { ...input.query, ...selector } };
  const request = transport.prepare(operation, withSwitch(selected, askedBy, "on"));
  const accept = lineTypes ? lineTypes.filter(isJsonLinesType).join(", ") || "*/*" : eventStreamType;
  const isText = new Map(messages.map((each) => [each.event, !lineTypes && each.isText === true]));
  const isUnion = messages.some((each) => each.isUnion);
  /** A server may name a `message` after the kind of its data. */
  const isKindOfMessage = (event: string, data: string): boolean => {
    if (isText.has(event) || isText.get("message") !== false || !isUnion) return false;
    return typeIn(data) === event || sequence.some((each) => each.event === event);
  };
  const decode = (given: string, data: string, id: string | undefined): Arrival["decoded"] => {
    const event = isKindOfMessage(given, data) ? "message" : given;
    if (isText.get(event)) return { event, data };
    // Some servers keep a stream alive with empty events.
    if (!isText.has(event) || data === "" || data === endMarker) return undefined;
    const value = parseEvent(name, event, data, parseJson);
    const isFailure = stream?.reportsFailure && id === undefined && isObject(value);
    if (isFailure && typeof value.status === "number") throw new ResponseError(`${name} failed`, value.status, value);
    const problems = messages.filter((each) => each.event === event).map((each) => problemWith(options, each, value));
    if (problems.every(Boolean))
      throw new ResponseError(`${name} got a bad event (${problems.join(". ")})`, 200, value);
    return { event, data: value };
  };
  return {
    retry: options.retry,
    isRepeatable: operation.method === "GET" && !lineTypes,
    isFinite: stream?.isFinite,
    cookie: input.cookie,
    signal: input.signal,
    async *connect(cookie, signal, backoff) {
      const resume = cookie === undefined ? undefined : { "last-event-id": asHeaderBytes(cookie) };
      const response = await transport.send({ ...request, headers: { ...request.headers, accept, ...resume } }, signal);
      // 204 is how SSE tells a client not to come back.
      if (response.status === 204) return;
      const body = await bodyOf(response, channel, options);
      const { headers } = response;
      // JSON lines have no ids to move a cookie on.
      const id = lineTypes ? undefined : (headers.get("livespec-cursor") ?? undefined);
      yield { isRestarted: cookie !== undefined && headers.get("livespec-resume") === "restarted", id };
      for await (const { event = "message", data, id } of lineTypes && lines
        ? lines(body)
        : readEvents(body, backoff.suggest))
        yield { decoded: data === undefined ? undefined : decode(event, data, id), id };
    },
  };
}

async function bodyOf(
  response: Response,
  { name, stream }: ClientChannel,
  { maxResponseBytes }: ClientOptions,
): Promise<ReadableStream<Uint8Array>> {
  const type = essenceOf(response.headers.get("content-type") ?? "");
  const isExpected = stream?.lineTypes
    ? isJsonLinesType(type) || stream.lineTypes.map(essenceOf).includes(type)
    : type === eventStreamType;
  if (response.ok && response.body && isExpected) return response.body;
  const got = response.ok ? `${type || "no Content-Type"} instead of a stream` : `the status ${response.status}`;
  throw new ResponseError(`${name} got ${got}`, response.status, await readBody(response, name, { maxResponseBytes }));
}

function typeIn(data: string): unknown {
  try {
    return (JSON.parse(data) as { type?: unknown }).type;
  } catch {
    return undefined;
  }
}

function parseEvent(name: string, event: string, data: string, parseJson: ParseJson): unknown {
  try {
    return parseJson(data);
  } catch {
    throw new ResponseError(`${name} got an event "${event}" whose data is not JSON`, 200, data);
  }
}

/** A header takes one character for each byte, and SSE ids travel as UTF-8. */
function asHeaderBytes(text: string): string {
  return Array.from(new TextEncoder().encode(text), (byte) => String.fromCharCode(byte)).join("");
}
