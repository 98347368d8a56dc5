import { sample } from "../../../../common/sample/sample.js";
import { filterKeys, getOwn, isObject } from "../../../../runtime/base/json.js";
import { amqpRouteOf, isConsumable } from "../../../../runtime/brokers/amqp-route.js";
import { type BrokerUrl, parseBrokerUrl } from "../../../../runtime/brokers/broker-url.js";
import { textOf } from "../../../../runtime/brokers/connection.js";
import { type Channel, samplesHeader } from "../../../../runtime/contract/contract.js";
import { essenceOf, eventStreamType } from "../../../../runtime/contract/media.js";
import { fillTemplate } from "../../../../runtime/contract/path-template.js";
import { CannotRun, Deviation, NotApplicable } from "../../../results/verdicts.js";
import type { SessionSetup } from "../../../runner/session.js";
import { readBroker } from "../../../wire/broker-reader.js";
import type { StreamHead } from "../../../wire/event-stream.js";
import { readSocket } from "../../../wire/socket-reader.js";
import type { Caller } from "../caller.js";
import type { Feed } from "./feeds.js";
import type { Observer, Reader } from "./observer.js";
import { operationValues, streamRequest } from "./stream-request.js";

export interface Opening {
  caller: Caller;
  observer: Observer;
  feed: Feed;
  reader: Reader;
}

/** Opens an SSE or NDJSON stream, after the event with the id `cursor` if one is given. */
export async function openStream({ caller, observer, feed, reader }: Opening, cursor?: string): Promise<void> {
  const [channel] = feed.channels;
  const { stream } = channel;
  const operation = caller.catalog.operation(stream?.operation);
  const given = operation && operationValues(caller, channel, operation, reader.parameters);
  const parameter = stream?.watch?.resumeFrom ?? stream?.resumeParameter;
  if (given && cursor !== undefined && parameter !== undefined) given.query[parameter] = cursor;
  const request = given
    ? await streamRequest(caller, channel, operation, given)
    : {
        path: pathsOf(caller, channel, reader).at(-1) ?? "",
        isLines: true,
        headers: { accept: "application/x-ndjson" },
      };
  const { onEvent, onEnd } = observer.listenerFor(reader);
  const answer = caller.session.trace.add(`GET ${request.path}`, { stream: reader.label });
  const opened: { head?: StreamHead } = {};
  caller.session.openStream({
    ...request,
    lastEventId: request.isLines ? undefined : cursor,
    onHead: (head) => {
      answer((opened.head = head).status);
      observer.wake();
    },
    onEvent: ({ type, data, id }) => onEvent(request.isLines ? { text: data } : { name: type, text: data, id }),
    onEnd: (reason) => onEnd(typeof reason === "string" ? reason : reason.message),
  });
  // A server may hold back its head until it has an event, so the check goes on without one.
  await observer.until(() => opened.head !== undefined || reader.end !== undefined);
  if (!opened.head) return;
  const { status, headers } = opened.head;
  if (headers[samplesHeader.toLowerCase()] !== undefined)
    throw new NotApplicable("the mock sends samples on this stream. Start it with --live");
  const type = essenceOf(headers["content-type"] ?? "");
  if (status === 200 && (request.isLines ? !type.startsWith("text/html") : type === eventStreamType)) return;
  if (cursor === undefined) throw refusal(`GET ${request.path}`, status);
  reader.end = `the server answered ${status}`;
}

/** A contract may give the channel a server of its own, with a path. Only that path is taken from it. */
export async function openSocket({ caller, observer, feed, reader }: Opening): Promise<void> {
  const { connection } = caller.session.setup;
  const [channel] = feed.channels;
  const base = new URL(connection.server.base).pathname.replace(/\/$/, "");
  const own = pathsOf(caller, channel, reader);
  const made = channel.query && sample(channel.query, caller.catalog.reader, "examples", channel.name);
  const { required = [] } = caller.catalog.reader.flat(channel.query);
  const query = Object.entries(filterKeys(isObject(made) ? made : {}, (name) => required.includes(name)));
  const search = new URLSearchParams(query.map(([name, value]): [string, string] => [name, textOf(value)])).toString();
  const refusals: Error[] = [];
  for (const path of new Set([...own, base + (own.at(-1) ?? "")])) {
    const url = search === "" ? path : `${path}?${search}`;
    const answer = caller.session.trace.add(`WebSocket ${url}`, { stream: reader.label });
    const status = await readSocket(connection, url, observer.listenerFor(reader));
    if (typeof status === "number") answer(status);
    if (status === 101) return;
    refusals.push(refusal(`the WebSocket handshake at ${path}`, status));
  }
  throw (
    refusals.find((error) => !(error instanceof NotApplicable)) ?? refusals[0] ?? new NotApplicable("it has no path")
  );
}

/** The first broker that has any of a feed's bound channels, with those that can be read there. */
export function brokerFor({ channels }: Feed, path: string, setup: SessionSetup): [BrokerUrl, Feed["channels"]] {
  const bound = channels.filter(({ messages }) =>
    messages.some(({ bindings = [] }) => bindings.some(({ collection }) => collection === path)),
  );
  let reason = `give the broker of ${bound.map(({ address }) => address).join(", ")} with --broker`;
  for (const broker of (setup.brokers ?? []).map(parseBrokerUrl)) {
    const there = bound.filter(({ transports }) => transports?.includes(broker.protocol));
    const isHarmless = (channel: Channel): boolean =>
      isConsumable(amqpRouteOf(channel)) && (setup.disposable === true || channel.amqp?.queue === undefined);
    const [first, ...others] = broker.protocol === "amqp" ? there.filter(isHarmless) : there;
    if (first) return [broker, [first, ...others]];
    if (there.length > 0)
      reason = "a named queue is read only with --disposable, and an address with parameters only on a topic exchange";
  }
  throw new NotApplicable(reason);
}

export function openBroker({ caller, observer, feed, reader }: Opening, broker: BrokerUrl): Promise<void> {
  caller.session.trace.add(`subscribe at ${broker.shown}`, { stream: reader.label });
  return readBroker(broker, feed.channels, observer.listenerFor(reader));
}

function pathsOf({ catalog }: Caller, { paths = [], parameters = {} }: Channel, reader: Reader): string[] {
  const made = (name: string): string =>
    textOf(sample(getOwn(parameters, name) ?? { const: "1" }, catalog.reader, "examples", name));
  return paths.map((path) =>
    fillTemplate(path, (name) => encodeURIComponent(getOwn(reader.parameters, name) ?? made(name))),
  );
}

/** A channel may be served by another host than the API, so its absence is no fault. */
function refusal(what: string, status: number | string): Error {
  if (status === 401) return new CannotRun(`${what} answered ${status}. Give credentials with -H`);
  if (typeof status === "number" && status >= 500)
    return new Deviation({ expected: `${what} to open a stream`, actual: `it answered ${status}` });
  return new NotApplicable(
    `${what} opened no stream: ${typeof status === "number" ? `it answered ${status}` : status}`,
  );
}
