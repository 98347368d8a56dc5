import type { OutgoingHttpHeaders } from "node:http";
import type { FastifyReply } from "fastify";
import { abortFlagOf } from "../base/abort-flag.js";
import type { Channel, Operation } from "../contract/contract.js";
import type { StreamEvent } from "../contract/operation-types.js";
import { EventWriter } from "../streams/batch-writer.js";
import type { EventEncoder } from "../streams/event-encoder.js";
import { type AnyOperation, type AnyStreamHandler, EventRun, type HandlerInput } from "./handler-types.js";
import type { EngineOptions, StreamLink, StreamWatcher } from "./server-options.js";

export interface StreamCall {
  handler: AnyStreamHandler;
  input: HandlerInput<AnyOperation>;
  item: string | undefined;
  encoder: EventEncoder;
  reply: FastifyReply;
  /** Aborting it ends the stream. */
  controller: AbortController;
  keepAliveMs: number | undefined;
  channel: Channel;
  operation: Operation;
  watch: EngineOptions["watchStream"];
  onOpen(): void;
  /** Gets what goes wrong once the status has been sent. */
  onError(error: unknown): void;
}

/** A generator's body runs only when it is pulled, so its headers wait this long for a refusal or a first event. */
const generatorGraceMs = 250;

/** Runs a stream handler to its end. It throws only while an error status can still be sent. */
export async function serveStream(call: StreamCall): Promise<void> {
  const { handler, input, item, encoder, reply, controller, channel, operation } = call;
  const { signal } = controller;
  const flag = abortFlagOf(signal);
  let writer: EventWriter | undefined;
  const open = (): EventWriter => {
    if (writer) return writer;
    reply.hijack();
    const usual = encoder.framing.keepAlive;
    const keepAlive = usual && { ...usual, afterMs: call.keepAliveMs ?? usual.afterMs };
    writer = new EventWriter(reply.raw, reply.getHeaders() as OutgoingHttpHeaders, keepAlive, signal);
    call.onOpen();
    return writer;
  };
  let grace: NodeJS.Timeout | undefined;
  // The response must end even when the handler ignores its signal.
  const breakOff = (): void => {
    clearTimeout(grace);
    // A clean end would tell the client that it has everything.
    if (channel.stream?.isFinite) open().cut();
    else open().end();
  };
  signal.addEventListener("abort", breakOff);

  const link: StreamLink = {
    channel,
    operation,
    signal,
    request: input.request,
    cookie: resumeCookie(input),
    send: (event) => {
      const frame = encoder.encode(event);
      return open().write(frame);
    },
    cut: () => {
      open().cut();
      controller.abort();
    },
  };

  try {
    const watcher: StreamWatcher = call.watch?.(link) ?? link;
    const returned = handler({
      ...input,
      item,
      signal,
      cookie: watcher.cookie,
      setHeader: (name, value) => void reply.header(name, value),
    });
    const events: AsyncIterable<StreamEvent | EventRun> = await returned;
    if (events === returned) grace = setTimeout(open, generatorGraceMs);
    else open();
    watcher.opened?.();
    reading: for await (const yielded of events) {
      for (const event of yielded instanceof EventRun ? yielded.events : [yielded]) {
        if (flag.isAborted) break reading;
        const pause = watcher.send(event);
        if (pause) await pause;
      }
      if (yielded instanceof EventRun) writer?.flush();
    }
    if (!signal.aborted) open().end();
  } catch (error) {
    if (!writer) throw error;
    if (!signal.aborted) call.onError(error);
    breakOff();
  } finally {
    clearTimeout(grace);
    signal.removeEventListener("abort", breakOff);
    controller.abort();
  }
}

/** Node reads header bytes as Latin-1, and an EventSource sends its id as UTF-8. */
function resumeCookie({ request }: HandlerInput<AnyOperation>): string | undefined {
  const header = request.headers["last-event-id"];
  return typeof header === "string" && header !== "" ? Buffer.from(header, "latin1").toString() : undefined;
}
