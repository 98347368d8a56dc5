// npm run soak -- [ROUNDS]. docs/testing.md gives the method.
import { deepEqual, ok } from "node:assert/strict";
import type { OpenStream } from "../mock/world/world-types.js";
import { Follower, Replica } from "./soak/consumers.js";
import { startProbedMock } from "./soak/probed-mock.js";
import { Writer } from "./soak/writer.js";
import { open, sendJson } from "./support/http.js";
import { figure, median } from "./support/measure.js";
import { collectionPath, mockArguments } from "./support/subscribers.js";

const rounds = Number(process.argv[2] ?? 40);
ok(Number.isInteger(rounds) && rounds >= 14, "The soak needs 14 rounds or more, as the first 6 only fill the log");
/** As many as the change log drops at a time, so that each measure finds it about as full. */
const writesPerRound = 2500;
const writesPerDrop = 50;
/** The measure swings by about 3% without a leak. */
const allowedGrowth = 0.05;

const mock = await startProbedMock([...mockArguments(0), "--log-length", "10000"]);
const streamsUrl = `${mock.url}/_livespec/streams`;
const streamUrl = `${mock.url}${collectionPath}?subscribe=1`;
const stalledUrl = `${streamUrl}&timestamps=true`;
const isStalled = ({ url }: OpenStream): boolean => stalledUrl.endsWith(url);

const writers = await Promise.all(Array.from({ length: 16 }, (_, index) => Writer.connect(index, mock)));
const followers = Array.from({ length: 3 }, () => new Follower(mock.url, writers));
const replica = new Replica(mock.ldapUrl, writers);
const caughtUp = (): Promise<unknown> => Promise.all([...followers, replica].map((each) => each.caughtUp()));

let drops = 0;
/** The server cuts a stream, a follower hangs up, and a visitor leaves in its replay, in turn. */
async function dropOne(): Promise<void> {
  const turn = Math.floor(drops / 3);
  const kind = drops++ % 3;
  if (kind === 0) {
    const streams = (await sendJson<OpenStream[]>(streamsUrl)).filter((each) => !isStalled(each));
    // It may have ended meanwhile, so any answer will do.
    (await open(`${streamsUrl}/${String(streams[turn % streams.length]?.id)}`, { method: "DELETE" })).resume();
  } else if (kind === 1) followers[turn % followers.length]?.hangUp();
  else (await open(streamUrl)).destroy();
}

const megabytes = (bytes: number): string => figure(bytes / 1e6);
const heaps: number[] = [];
await caughtUp();
(await open(stalledUrl)).on("error", () => undefined);
for (let round = 0; round < rounds; round++) {
  let count = 0;
  const writing = writers.map(async (writer) => {
    while (count++ < writesPerRound) await Promise.all([writer.write(), count % writesPerDrop === 0 && dropOne()]);
  });
  await Promise.all(writing);
  await caughtUp();
  heaps.push(await mock.liveBytes());
  console.log(`Round ${round + 1}: ${megabytes(heaps[round] ?? NaN)} MB`);
}

const listed = await sendJson<{ id: string }[]>(mock.url + collectionPath);
deepEqual(listed.map(({ id }) => id).sort(), writers.flatMap((writer) => writer.ids()).sort());
ok(!(await sendJson<OpenStream[]>(streamsUrl)).some(isStalled), "The stalled reader is still connected");

const [early, late] = [median(heaps.slice(6, 10)), median(heaps.slice(-4))];
const events = followers.reduce((sum, follower) => sum + follower.events, 0);
console.log(`${rounds * writesPerRound} writes, ${drops} dropped connections, ${events} events with none lost`);
console.log(`Rounds 7 to 10: ${megabytes(early)} MB. The last four: ${megabytes(late)} MB`);
ok(late <= early * (1 + allowedGrowth), `Memory grew by more than ${allowedGrowth * 100}%`);
process.exit();
