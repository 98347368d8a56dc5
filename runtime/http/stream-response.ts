import { successOf } from "../contract/media.js";
import { type EventProducer, EventRun, type EventStream } from "../streams/event-stream.js";
import { sinkFor } from "../streams/registry.js";
import type { SinkOptions } from "../streams/sse-sink.js";
import { clientLeft } from "../wire/http-error.js";
import type { RoutedCall } from "./call.js";
import type { AnyHandlerInput, AnyStreamHandler } from "./handler-types.js";
import type { HeaderLines, HttpRequest, HttpResponse } from "./http-message.js";

export interface StreamOptions extends SinkOptions {
  /** Gets what goes wrong once the status has been sent. */
  onError: (error: unknown) => void;
}

/** They keep proxies from holding events back. A handler or a host application may set others. */
export const streamHeaders = { "cache-control": "no-cache", "x-accel-buffering": "no" };

/** Drops those of a stream's usual headers that a host application has set. */
export function yieldToHost({ headers, body }: HttpResponse, hasHeader: (name: string) => boolean): void {
  if (typeof body !== "function") return;
  for (const [name, usual] of Object.entries(streamHeaders))
    if (headers[name] === usual && hasHeader(name)) Reflect.deleteProperty(headers, name);
}

/** A generator's body runs only when it is pulled, so its headers wait this long for a refusal or a first event. */
const generatorGraceMs = 250;

/** Starts a stream handler. It rejects only while an error status can still be sent. */
export async function streamResponse(
  call: RoutedCall & { stream: EventStream; input: AnyHandlerInput },
  handler: AnyStreamHandler,
  options: StreamOptions,
): Promise<HttpResponse> {
  const { stream, input, endpoint, request, responseHeaders } = call;
  const { signal, cookie } = stream;
  if (signal.aborted) throw clientLeft("The stream was closed before it began");
  const { itemParameter } = endpoint;
  const returned = handler({
    ...input,
    item: itemParameter === undefined ? undefined : String(input.path[itemParameter]),
    signal,
    cookie,
    setHeader: (name, value) => addHeader(responseHeaders, name, value),
  });
  const given = await returned;
  const source = given === returned ? await started(given, stream) : given;
  const [type, createSink] = sinkFor(stream.channel, request.headers.accept);
  return {
    // An EventSource takes no other status than 200.
    status: stream.channel.stream?.lineTypes ? successOf(endpoint.operation).status : 200,
    headers: { "content-type": type, ...streamHeaders, ...responseHeaders },
    body: (connection) => void stream.pump(source, createSink(connection, options)).catch(options.onError),
  };
}

/** Node reads header bytes as Latin-1, and an EventSource sends its id as UTF-8. */
export function resumeCookie({ headers }: HttpRequest): string | undefined {
  const header = headers["last-event-id"];
  return typeof header === "string" && header !== "" ? Buffer.from(header, "latin1").toString() : undefined;
}

function addHeader(headers: HeaderLines, given: string, value: string): void {
  const name = given.toLowerCase();
  headers[name] = name === "set-cookie" ? [headers[name] ?? [], value].flat() : value;
}

/** The same events, once the first has come and is valid, or the grace is over. */
export async function started(
  source: EventProducer,
  { signal, encoder }: Pick<EventStream, "signal" | "encoder">,
): Promise<EventProducer> {
  const iterator = source[Symbol.asyncIterator]();
  let first: ReturnType<typeof iterator.next> | undefined = iterator.next();
  let timer: NodeJS.Timeout | undefined;
  const grace = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), generatorGraceMs);
    if (signal.aborted) resolve(undefined);
    signal.addEventListener("abort", () => resolve(undefined));
  });
  try {
    const early = await Promise.race([first, grace]);
    if (early && !early.done && !(early.value instanceof EventRun)) encoder.encode(early.value);
  } catch (error) {
    await iterator.return?.();
    throw error;
  } finally {
    clearTimeout(timer);
  }
  const next = (): ReturnType<typeof iterator.next> => {
    const result = first ?? iterator.next();
    first = undefined;
    return result;
  };
  return { [Symbol.asyncIterator]: () => ({ next, return: iterator.return?.bind(iterator) }) };
}
