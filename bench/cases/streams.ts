import { equal } from "node:assert/strict";
import { EventEmitter, once } from "node:events";
import { follow, send } from "../support/http.js";
import { type Finding, interleave, rateFinding, type Sampler, secondsOf } from "../support/measure.js";
import { serveBare, serveMock } from "../support/servers.js";
import { collectionPath, idOf, mockArguments } from "../support/subscribers.js";

/** Reads a replay, and checks that it is the fixtures in order. */
export async function readReplay(
  url: string,
  records: number,
  onChunk?: (text: string) => void,
): Promise<string | undefined> {
  let right = 0;
  const { cookie, close } = await follow(url + collectionPath, {
    onChunk,
    onEntry: ({ syncOp, body }) => (right += syncOp === "present" && body.id === idOf(right) ? 1 : NaN),
  });
  close();
  equal(right, records);
  return cookie;
}

export async function replay(): Promise<Finding[]> {
  const records = 100_000;
  const mock = await serveMock(mockArguments(records));
  const chunks: string[] = [];
  await readReplay(mock.url, records, (text) => chunks.push(text));
  const bare = await serveBare({ replay: chunks.join("") });
  const rateAt = (url: string) => async () => records / (await secondsOf(() => readReplay(url, records)));
  const rates = await interleave({ ours: rateAt(mock.url), bare: rateAt(bare.url) });
  return [rateFinding("SSE replay of 100,000 records, beside a bare server", rates.ours, rates.bare, 0.5)];
}

const [subscribers, writesPerRound] = [1000, 100];
const patch = { method: "PATCH", body: { statusReason: "Changed" } };

/** Each write waits until the one before has reached every stream. */
async function fanOutAt(url: string, onChunk?: (text: string) => void): Promise<Sampler> {
  const progress = new EventEmitter();
  let received = 0;
  for (let index = 0; index < subscribers; index++) {
    await follow(url + collectionPath, {
      onChunk: index === 0 ? onChunk : undefined,
      onEntry: ({ syncOp, body }) => {
        if (syncOp === "modify" && body.statusReason === "Changed" && ++received % subscribers === 0)
          progress.emit("all");
      },
    });
  }
  return async () => {
    const seconds = await secondsOf(async () => {
      for (let write = 0; write < writesPerRound; write++) {
        const arrived = once(progress, "all", { signal: AbortSignal.timeout(10_000) });
        await Promise.all([arrived, send(`${url}${collectionPath}/${idOf(0)}`, patch)]);
      }
    });
    return (subscribers * writesPerRound) / seconds;
  };
}

export async function fanOut(): Promise<Finding[]> {
  const mock = await serveMock(mockArguments(1));
  let heard = "";
  const ours = await fanOutAt(mock.url, (text) => (heard += text));
  await ours();
  const frames = heard.split(/(?<=\n\n)/).filter((frame) => frame.startsWith("event"));
  const body = (await send(`${mock.url}${collectionPath}/${idOf(0)}`)).toString();
  const bare = await fanOutAt(
    (await serveBare({ body, replay: frames.slice(0, 2).join(""), event: frames.at(-1) })).url,
  );
  await bare();
  const rates = await interleave({ ours, bare });
  return [rateFinding("One write to 1,000 subscribers, beside a bare server", rates.ours, rates.bare, 0.6)];
}
