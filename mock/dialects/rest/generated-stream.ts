import { setTimeout as delay } from "node:timers/promises";
import { sample } from "../../../common/sample/sample.js";
import { isObject, type JsonObject, mapValues } from "../../../runtime/base/json.js";
import type { Channel, Message } from "../../../runtime/contract/contract.js";
import type { StreamEvent } from "../../../runtime/contract/operation-types.js";
import { refTo } from "../../../runtime/contract/schema.js";
import { switchPosition } from "../../../runtime/contract/stream-switch.js";
import type { AnyStreamHandler } from "../../../runtime/http/handler-types.js";
import { HttpError } from "../../../runtime/wire/http-error.js";
import { preferencesOf } from "./preferences.js";
import type { Responder } from "./responder.js";

const [burstLength, intervalMs] = [3, 500];

/**
 * Sends a channel's messages in turn: a few at once, and then, unless they are a whole answer, more at a steady pace.
 * Event `n` is the same on every connection.
 */
export function generatedStream({ name, messages, stream }: Channel, { reader, seed }: Responder): AnyStreamHandler {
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

  return async function* (input) {
    const { cookie, signal, request, setHeader } = input;
    const status = Number(preferencesOf(request).code);
    if (status >= 400 && status < 600) throw new HttpError(status, `Prefer asks for the code ${status}`);
    const last = /^\d{1,15}$/.test(cookie ?? "") ? Number(cookie) : undefined;
    if (cookie !== undefined && last === undefined) setHeader("Livespec-Resume", "restarted");
    const isWhole = request.method !== "GET" || lineTypes || (askedBy && switchPosition(askedBy, input));
    const burst =
      sequence?.length ?? Math.max(burstLength, kinds.length, lineTypes ? kinds.flatMap(examplesOf).length : 0);
    for (let sent = 0; !isWhole || sent < burst; sent++) {
      if (sent >= burst) await delay(intervalMs, undefined, { signal });
      const event = eventAt((last ?? 0) + sent + 1, Boolean(isWhole) && sent === burst - 1);
      if (event) yield event;
    }
    if (endMarker !== undefined) yield { event: "message", data: endMarker };
  };
}

function withFields(data: unknown, fields: JsonObject): unknown {
  const given = Object.entries(fields).filter(([, value]) => value !== undefined);
  return isObject(data) ? { ...data, ...Object.fromEntries(given) } : data;
}
