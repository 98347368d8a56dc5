import { setTimeout as delay } from "node:timers/promises";
import { sample } from "../../../common/sample/sample.js";
import { isObject, type JsonObject, mapValues } from "../../../runtime/base/json.js";
import type { Channel, Message } from "../../../runtime/contract/contract.js";
import type { StreamEvent } from "../../../runtime/contract/operation-types.js";
import { refTo } from "../../../runtime/contract/schema.js";
import { switchPosition } from "../../../runtime/contract/stream-switch.js";
import type { AnyOperation, StreamInput } from "../../../runtime/http/handler-types.js";
import { burstLength, intervalMs } from "../../world/events/event-hub.js";
import type { Responder } from "./responder.js";

/** Whether the stream is the answer to its request, which ends, and not a feed. */
export function isWholeAnswer({ stream }: Channel, input: StreamInput<AnyOperation>): boolean {
  const { askedBy, lineTypes } = stream ?? {};
  return (
    input.request.method !== "GET" || lineTypes !== undefined || (askedBy && switchPosition(askedBy, input)) === true
  );
}

/**
 * Sends a channel's messages in turn: a few at once, and then, unless they are a whole answer, more at a steady pace.
 * Event `n` is the same on every connection.
 */
export function generatedStream(
  channel: Channel,
  { reader, seed }: Responder,
): (input: StreamInput<AnyOperation>) => AsyncIterable<StreamEvent> {
  const { name, messages, stream } = channel;
  const { askedBy, lineTypes, sequence, lastEvent = {}, endMarker } = stream ?? {};
  const kinds = sequence ?? messages;
  const endsAnswer = (data: unknown): boolean =>
    isObject(data) && Object.entries(lastEvent).some(([field, value]) => data[field] === value);
  const examplesOf = ({ schemaName, examples = [] }: Message): unknown[] =>
    examples.filter((each) => reader.accepts(refTo(schemaName), each));
  const notLast = mapValues(lastEvent, (value) => (typeof value === "boolean" ? !value : undefined));

  const eventAt = (number: number, isLast: boolean): StreamEvent | undefined => {
    const kind = kinds[(number - 1) % kinds.length];
    if (!kind) return undefined;
    const [schema, round] = [refTo(kind.schemaName), Math.floor((number - 1) / kinds.length)];
    const examples = examplesOf(kind);
    const example =
      (isLast ? examples.find(endsAnswer) : undefined) ?? examples.filter((each) => !endsAnswer(each))[round];
    // The pieces of one answer must agree in their ids and indexes, or an SDK cannot join them.
    const sampled = (mode: "examples" | "random", at: number): unknown =>
      sample(schema, reader, mode, `${seed} ${name} ${at}`);
    const data = example ?? (askedBy ? sampled("examples", 1) : sampled(round === 0 ? "examples" : "random", number));
    const marked = withFields(data, isLast ? lastEvent : notLast);
    return { event: kind.event, id: String(number), data: reader.accepts(schema, marked) ? marked : data };
  };

  async function* eventsAfter(last: number, isWhole: boolean, signal: AbortSignal): AsyncGenerator<StreamEvent> {
    const burst =
      sequence?.length ?? Math.max(burstLength, kinds.length, lineTypes ? kinds.flatMap(examplesOf).length : 0);
    for (let sent = 0; !isWhole || sent < burst; sent++) {
      if (sent >= burst) await delay(intervalMs, undefined, { signal });
      const event = eventAt(last + sent + 1, isWhole && sent === burst - 1);
      if (event) yield event;
    }
    if (endMarker !== undefined) yield { event: "message", data: endMarker };
  }

  return (input) => {
    const { cookie, signal, setHeader } = input;
    const last = /^\d{1,15}$/.test(cookie ?? "") ? Number(cookie) : undefined;
    if (cookie !== undefined && last === undefined) setHeader("Livespec-Resume", "restarted");
    return eventsAfter(last ?? 0, isWholeAnswer(channel, input), signal);
  };
}

function withFields(data: unknown, fields: JsonObject): unknown {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return isObject(data) ? { ...data, ...Object.fromEntries(given) } : data;
}
