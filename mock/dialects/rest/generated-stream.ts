import { setTimeout as delay } from "node:timers/promises";
import { sample } from "../../../common/sample/sample.js";
import type { Channel } from "../../../runtime/contract/contract.js";
import type { StreamEvent } from "../../../runtime/contract/operation-types.js";
import { refTo } from "../../../runtime/contract/schema.js";
import type { AnyStreamHandler } from "../../../runtime/http/handler-types.js";
import { HttpError } from "../../../runtime/wire/http-error.js";
import { preferencesOf } from "./preferences.js";
import type { Responder } from "./responder.js";

const [burstLength, intervalMs] = [3, 500];

/** Sends a channel's messages in turn: a few at once, then at a steady pace. Event `n` is the same on every connection. */
export function generatedStream({ name, messages }: Channel, { reader, seed }: Responder): AnyStreamHandler {
  const kinds = messages.map(({ event, schemaName, examples = [] }) => ({
    event,
    examples,
    schema: refTo(schemaName),
  }));
  const eventAt = (number: number): StreamEvent | undefined => {
    const kind = kinds[(number - 1) % kinds.length];
    if (!kind) return undefined;
    const round = Math.floor((number - 1) / kinds.length);
    const example = kind.examples.filter((each) => reader.accepts(kind.schema, each))[round];
    const data =
      example ?? sample(kind.schema, reader, round === 0 ? "examples" : "random", `${seed} ${name} ${number}`);
    return { event: kind.event, id: String(number), data };
  };

  return async function* ({ cookie, signal, request, setHeader }) {
    const status = Number(preferencesOf(request).code);
    if (status >= 400 && status < 600) throw new HttpError(status, `Prefer asks for the code ${status}`);
    const last = /^\d{1,15}$/.test(cookie ?? "") ? Number(cookie) : undefined;
    if (cookie !== undefined && last === undefined) setHeader("Livespec-Resume", "restarted");
    const burst = Math.max(burstLength, kinds.length);
    // The answer to a POST has an end.
    for (let sent = 0; request.method === "GET" || sent < burst; sent++) {
      if (sent >= burst) await delay(intervalMs, undefined, { signal });
      const event = eventAt((last ?? 0) + sent + 1);
      if (event) yield event;
    }
  };
}
