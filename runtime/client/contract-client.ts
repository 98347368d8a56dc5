import { isObject } from "../base/json.js";
import type { Channel, Contract, Operation } from "../contract/contract.js";
import {
  bodyKindOf,
  concreteType,
  declaredResponse,
  essenceOf,
  eventStreamType,
  isJsonLinesType,
  preferredType,
  usualEndMarker,
} from "../contract/media.js";
import { parameterNames } from "../contract/path-template.js";
import { flatten, type NamedSchemas, refTo, typesOf } from "../contract/schema.js";
import { withSwitch } from "../contract/stream-switch.js";
import { upgradeContract } from "../contract/upgrade-contract.js";
import { parseJsonOrKeep } from "../wire/coerce.js";
import type { AnyAnswer, AnyInput, ClientOptions } from "./client-types.js";
import { pageIterators } from "./page-iterators.js";
import { readBody, ResponseError } from "./read-response.js";
import { ResumingSubscription, type StreamSource } from "./subscription.js";
import { Transport } from "./transport.js";

type ParseJson = NonNullable<ClientOptions["parseJson"]>;

/** An object with a method for each operation and stream. Generated code gives it its type. */
export function contractClient(generated: Contract, options: ClientOptions): unknown {
  const contract = upgradeContract(generated);
  const transport = new Transport(contract, options);
  const { retry, maxResponseBytes, parseJson = JSON.parse } = options;
  const calls = contract.operations.map((operation) => {
    const method = (input: AnyInput = {}): Promise<AnyAnswer> =>
      call(transport, operation, input, contract.schemas, options);
    const { name, paging } = operation;
    return [name, paging?.cursor ? Object.assign(method, pageIterators(name, paging.cursor, method)) : method];
  });
  const subscriptions = contract.channels
    .filter((channel) => channel.stream)
    .map((channel) => [
      channel.name,
      (input: AnyInput = {}) =>
        new ResumingSubscription({
          ...streamSource(transport, contract, channel, input, parseJson),
          retry,
          maxResponseBytes,
        }),
    ]);
  return Object.fromEntries([...calls, ...subscriptions]);
}

async function call(
  transport: Transport,
  operation: Operation,
  input: AnyInput,
  schemas: NamedSchemas,
  options: ClientOptions,
): Promise<AnyAnswer> {
  const request = transport.prepare(operation, input);
  const types = Object.values(operation.responses).flatMap(({ content }) => {
    const type = preferredType(content);
    return type === undefined ? [] : bodyKindOf(type, content[type], schemas) === "json" ? concreteType(type) : type;
  });
  if (types.length > 0) request.headers = { accept: [...new Set(types)].join(", "), ...request.headers };
  const response = await transport.send(request, input.signal);
  const { headers, ok } = response;
  // A browser shows nothing of a redirect that it does not follow.
  const status =
    response.type === "opaqueredirect"
      ? Number(Object.keys(operation.responses).find((key) => /^3\d\d$/.test(key)) ?? 302)
      : response.status;
  const declared = declaredResponse(operation, status);
  if (essenceOf(headers.get("content-type") ?? "") === eventStreamType) {
    await response.body?.cancel();
    throw new ResponseError(`${operation.name} got a stream. Use the channel's method for that`, status, undefined);
  }
  const body = await readBody(response, operation.name, options, declared && { content: declared.content, schemas });
  // What a declared redirect leads to is not the operation's to describe.
  const wasSentOn = response.redirected && Object.keys(operation.responses).some((key) => key.startsWith("3"));
  if (declared || wasSentOn) return { status, ok, headers, body };
  throw new ResponseError(
    `${operation.name} got the status ${status}, which the contract does not declare`,
    status,
    body,
  );
}

function streamSource(
  transport: Transport,
  contract: Contract,
  channel: Channel,
  input: AnyInput,
  parseJson: ParseJson,
): StreamSource {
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
  return {
    name,
    lineTypes,
    isRepeatable: operation.method === "GET" && !lineTypes,
    isFinite: stream?.isFinite,
    cookie: input.cookie,
    signal: input.signal,
    connect: (cookie, signal) => {
      const resume = cookie === undefined ? undefined : { "last-event-id": asHeaderBytes(cookie) };
      return transport.send({ ...request, headers: { ...request.headers, accept, ...resume } }, signal);
    },
    decode: (given, data, id) => {
      const event = isKindOfMessage(given, data) ? "message" : given;
      if (isText.get(event)) return { event, data };
      // Some servers keep a stream alive with empty events.
      if (!isText.has(event) || data === "" || data === endMarker) return undefined;
      const value = parseEvent(name, event, data, parseJson);
      const isFailure = stream?.reportsFailure && id === undefined && isObject(value);
      if (isFailure && typeof value.status === "number") throw new ResponseError(`${name} failed`, value.status, value);
      return { event, data: value };
    },
  };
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
