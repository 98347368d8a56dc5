import { isObject } from "../base/json.js";
import type { Channel } from "../contract/contract.js";
import { essenceOf, eventStreamType, isJsonLinesType, usualEndMarker } from "../contract/media.js";
import { parameterNames } from "../contract/path-template.js";
import { flatten, refTo, typesOf } from "../contract/schema.js";
import { withSwitch } from "../contract/stream-switch.js";
import { parseJsonOrKeep } from "../wire/coerce.js";
import type { ClientContext } from "./call.js";
import type { AnyInput, ClientOptions } from "./client-types.js";
import { readEvents } from "./read-events.js";
import { readJsonLines } from "./read-json-lines.js";
import { readBody, ResponseError } from "./read-response.js";
import type { Arrival, StreamSource } from "./subscription.js";

type ParseJson = NonNullable<ClientOptions["parseJson"]>;

/** A channel as Server-Sent Events or JSON lines. */
export function httpStream(
  { contract, transport, options }: ClientContext,
  channel: Channel,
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
  const isText = new Map(
    messages.map(({ event, schemaName }) => [
      event,
      !lineTypes && typesOf(refTo(schemaName), contract.schemas).join() === "string",
    ]),
  );
  const isUnion = messages.some(({ schemaName }) => {
    const { oneOf, anyOf } = flatten(refTo(schemaName), contract.schemas);
    return oneOf ?? anyOf;
  });
  /** A server may name a `message` after the kind of its data. */
  const isKindOfMessage = (event: string, data: string): boolean => {
    if (isText.has(event) || isText.get("message") !== false || !isUnion) return false;
    const value = parseJsonOrKeep(data);
    return (isObject(value) && value.type === event) || sequence.some((each) => each.event === event);
  };
  const decode = (given: string, data: string, id: string | undefined): Arrival["decoded"] => {
    const event = isKindOfMessage(given, data) ? "message" : given;
    if (isText.get(event)) return { event, data };
    // Some servers keep a stream alive with empty events.
    if (!isText.has(event) || data === "" || data === endMarker) return undefined;
    const value = parseEvent(name, event, data, parseJson);
    const isFailure = stream?.reportsFailure && id === undefined && isObject(value);
    if (isFailure && typeof value.status === "number") throw new ResponseError(`${name} failed`, value.status, value);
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
      for await (const { event = "message", data, id } of lineTypes
        ? readJsonLines(body)
        : readEvents(body, backoff.suggest))
        yield { decoded: data === undefined ? undefined : decode(event, data, id), id };
    },
  };
}

async function bodyOf(
  response: Response,
  { name, stream }: Channel,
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
