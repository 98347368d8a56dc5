import { equal, ok } from "node:assert/strict";
import { follow, open, send, sendJson } from "../support/http.js";
import { type Finding, figure, interleave, type Sampler, secondsOf } from "../support/measure.js";
import { residentMemory, type Server, serveMock } from "../support/servers.js";
import { collectionPath, idOf, mockArguments, smallGroup } from "../support/subscribers.js";
import { readReplay } from "./streams.js";

const sizes = [10_000, 100_000, 1_000_000];

interface Subject extends Server {
  size: number;
  loadSeconds: number;
}

/** How the cost of some work changes from the smallest directory to the largest. Linear work is counted per record. */
async function compare(
  work: string,
  subjects: Subject[],
  shape: "flat" | "linear",
  samplerFor: (subject: Subject) => Sampler,
): Promise<Finding> {
  const samplers = Object.fromEntries(subjects.map((subject) => [subject.size, samplerFor(subject)]));
  const seconds = Object.values(await interleave(samplers, shape === "flat" ? 301 : 3));
  const costs = seconds.map((each, index) => each / (shape === "flat" ? 1 : (sizes[index] ?? NaN)));
  return {
    work: `${work}: cost${shape === "flat" ? "" : " per record"} at 1,000,000 over that at 10,000`,
    figures: `${seconds.map((each) => figure(each * 1000)).join(", ")} ms`,
    value: (costs.at(-1) ?? NaN) / (costs[0] ?? NaN),
    goal: { atMost: shape === "flat" ? 1.5 : 2 },
  };
}

function anyRecord({ url, size }: Subject): string {
  return `${url}${collectionPath}/${idOf(Math.floor(Math.random() * size))}`;
}

function write(subject: Subject): Promise<Buffer> {
  return send(anyRecord(subject), { method: "PATCH", body: { statusReason: String(performance.now()) } });
}

function resume(subject: Subject, cookie: string | undefined): Sampler {
  return async () => {
    for (let count = 0; count < 5; count++) await write(subject);
    let events = 0;
    return secondsOf(async () => {
      const stream = await follow(subject.url + collectionPath, { cookie, onEntry: () => events++ });
      stream.close();
      cookie = stream.cookie;
      equal(events, 5);
    });
  };
}

function rename({ url }: Subject): Sampler {
  let name = smallGroup;
  return async () => {
    const body = { url: `/group/${name}`, id: (name = name === smallGroup ? "renamed" : smallGroup) };
    const seconds = await secondsOf(() => send(`${url}/rename`, { method: "POST", body }));
    const referrer = await sendJson<{ subscriberGroup: string[] }>(`${url}${collectionPath}/${idOf(0)}`);
    equal(referrer.subscriberGroup[0], `${url}/group/${name}`);
    return seconds;
  };
}

async function list({ url, size }: Subject): Promise<void> {
  let records = 0;
  for await (const chunk of await open(url + collectionPath))
    for (let at = -1; (at = (chunk as Buffer).indexOf("{", at + 1)) >= 0;) records++;
  equal(records, size);
}

async function longestWaitInReplay(subject: Subject): Promise<Finding> {
  const state = { isOver: false, longest: 0 };
  const replaying = secondsOf(() => readReplay(subject.url, subject.size)).finally(() => (state.isOver = true));
  while (!state.isOver) state.longest = Math.max(state.longest, await secondsOf(() => send(anyRecord(subject))));
  const seconds = await replaying;
  return {
    work: "Longest wait of a GET during a replay of 1,000,000, over the replay's time",
    figures: `${figure(state.longest * 1000)} ms, ${figure(seconds)} s`,
    value: state.longest / seconds,
    goal: { atMost: 0.05 },
  };
}

export async function growth(): Promise<Finding[]> {
  const subjects: Subject[] = [];
  for (const size of sizes) {
    const args = mockArguments(size);
    const startedAt = performance.now();
    subjects.push({ ...(await serveMock(args)), size, loadSeconds: (performance.now() - startedAt) / 1000 });
  }
  const largest = subjects.at(-1);
  ok(largest);
  const cookies = new Map<Subject, string | undefined>();
  const findings = [
    await compare(
      "Start with fixtures",
      subjects,
      "linear",
      ({ loadSeconds }) =>
        () =>
          Promise.resolve(loadSeconds),
    ),
    await longestWaitInReplay(largest),
    await compare(
      "Replay",
      subjects,
      "linear",
      (each) => () => secondsOf(async () => cookies.set(each, await readReplay(each.url, each.size))),
    ),
    await compare("Resume after 5 changes", subjects, "flat", (each) => resume(each, cookies.get(each))),
    await compare("Read", subjects, "flat", (each) => () => secondsOf(() => send(anyRecord(each)))),
    await compare("Write", subjects, "flat", (each) => () => secondsOf(() => write(each))),
    await compare("Rename with 10 references", subjects, "flat", rename),
    await compare("Listing", subjects, "linear", (each) => () => secondsOf(() => list(each))),
  ];
  const { now, peak } = residentMemory(largest);
  const figures = `${figure(peak / 1e9)} GB at most, ${figure(now / 1e9)} GB at the end`;
  return [
    ...findings,
    { work: "Resident GB of 1,000,000 subscribers", figures, value: peak / 1e9, goal: { atMost: 1.5 } },
  ];
}

export async function untouchedStreams(): Promise<Finding[]> {
  const [watched, alone] = [await serveMock(mockArguments(1000)), await serveMock(mockArguments(1000))];
  let events = 0;
  for (let count = 0; count < 1000; count++) await follow(`${watched.url}/realm`, { onEntry: () => events++ });
  const writeTo = (server: Server) => () => secondsOf(() => write({ ...server, size: 1000, loadSeconds: 0 }));
  const seconds = await interleave({ watched: writeTo(watched), alone: writeTo(alone) }, 2001);
  equal(events, 1000);
  return [
    {
      work: "Write: cost with 1,000 streams on another collection, over that with none",
      figures: `${figure(seconds.watched * 1000)}, ${figure(seconds.alone * 1000)} ms`,
      value: seconds.watched / seconds.alone,
      goal: { atMost: 1.2 },
    },
  ];
}
