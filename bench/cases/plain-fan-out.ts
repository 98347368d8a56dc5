import { EventEmitter, once } from "node:events";
import { createParser } from "eventsource-parser";
import { WebSocket } from "ws";
import { open, send } from "../support/http.js";
import { type Finding, interleave, rateFinding, type Sampler, secondsOf } from "../support/measure.js";
import { parcelArguments, plainEvents } from "../support/parcels.js";
import { stopAll } from "../support/programs.js";
import { serveBare, serveMock } from "../support/servers.js";

const [subscribers, writesPerRound] = [1000, 50];

/** Calls back with each message's data, and with what carried it. */
type Subscribe = (url: string, onMessage: (data: string, frame: string) => void) => Promise<void>;

const protocols: Record<string, Subscribe> = {
  async SSE(url, onMessage) {
    const response = await open(`${url}/events`, { headers: { accept: "text/event-stream" } });
    const parser = createParser({
      onEvent: ({ event = "", id = "", data }) => onMessage(data, `event: ${event}\nid: ${id}\ndata: ${data}\n\n`),
    });
    response
      .setEncoding("utf8")
      .on("data", (text: string) => parser.feed(text))
      .on("error", () => undefined);
  },
  async WebSocket(url, onMessage) {
    const socket = new WebSocket(`${url.replace("http", "ws")}/events`).on("error", () => undefined);
    socket.on("message", (bytes: Buffer) => {
      const text = bytes.toString();
      onMessage(text, text);
    });
    await once(socket, "open");
  },
};

/** Each write waits until the one before has reached every subscriber. */
async function fanOutAt(url: string, subscribe: Subscribe): Promise<{ sample: Sampler; lastFrame: () => string }> {
  const progress = new EventEmitter();
  let [received, lastFrame] = [0, ""];
  const onMessage = (data: string, frame: string): void => {
    lastFrame = frame;
    if ((JSON.parse(data) as { id: number }).id === 1 && ++received % subscribers === 0) progress.emit("all");
  };
  for (let index = 0; index < subscribers; index++) await subscribe(url, onMessage);
  const writeAll = async (): Promise<void> => {
    for (let write = 0; write < writesPerRound; write++) {
      const arrived = once(progress, "all", { signal: AbortSignal.timeout(10_000) });
      const body = { status: write % 2 === 0 ? "sent" : "packed" };
      await Promise.all([arrived, send(`${url}/parcels/1`, { method: "PATCH", body })]);
    }
  };
  return {
    sample: async () => (subscribers * writesPerRound) / (await secondsOf(writeAll)),
    lastFrame: () => lastFrame,
  };
}

export async function plainFanOut(): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const [name, subscribe] of Object.entries(protocols)) {
    const mock = await serveMock([...parcelArguments(1), "--asyncapi", plainEvents, "--live"]);
    const ours = await fanOutAt(mock.url, subscribe);
    await ours.sample();
    const body = (await send(`${mock.url}/parcels/1`)).toString();
    const bare = await fanOutAt((await serveBare({ body, event: ours.lastFrame() })).url, subscribe);
    await bare.sample();
    const rates = await interleave({ ours: ours.sample, bare: bare.sample });
    findings.push(
      rateFinding(`One write to 1,000 ${name} subscribers, beside a bare server`, rates.ours, rates.bare, 0.7),
    );
    await stopAll();
  }
  return findings;
}
