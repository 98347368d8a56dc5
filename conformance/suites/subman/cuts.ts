import type { JsonObject } from "../../../runtime/base/json.js";
import { differingFields } from "./compare.js";
import { describeEntries, type Entry, saysTheSame } from "./entry.js";
import { expectListing } from "./expectations.js";
import { rules } from "./rules.js";
import type { Sandbox } from "./sandbox.js";
import { awaitSentinel } from "./subscription.js";
import { Watch } from "./watch.js";

/** A consumer that lost its connection. */
export interface Cut {
  stream: Watch;
  /** The last event that it got. */
  after: string;
  cookie: string;
  received: Entry[];
  /** The initial state, if the consumer's cookie is from the live part that follows it. */
  finishedReplay?: Entry[];
}

export interface Resumed {
  cut: Cut;
  stream: Watch;
}

/** Keeps the number of open connections modest. */
const streamsAtOnce = 12;

/** Closes the stream, and gives a consumer for each event at which it could have broken off. */
export function cutEverywhere(stream: Watch, earlier?: Cut): Cut[] {
  stream.close();
  const { entries, cookieAtReady } = stream;
  const replay = entries.filter(({ live }) => !live);
  const cutAt = (count: number, after: string, cookie: string, isLive: boolean): Cut => ({
    stream,
    after,
    cookie,
    received: [...(earlier?.received ?? []), ...entries.slice(0, count)],
    finishedReplay: earlier ? earlier.finishedReplay : isLive ? replay : undefined,
  });
  const cuts = entries.map((entry, index) => cutAt(index + 1, describeEntries([entry]), entry.cookie, entry.live));
  if (cookieAtReady && cookieAtReady !== replay.at(-1)?.cookie) {
    cuts.splice(replay.length, 0, cutAt(replay.length, "ready", cookieAtReady, false));
  }
  return cuts;
}

/** Resumes each consumer, and judges it by what it ends up with. */
export async function expectToCatchUp(collection: Sandbox, cuts: Cut[]): Promise<Resumed[]> {
  const all: Resumed[] = [];
  for (let start = 0; start < cuts.length; start += streamsAtOnce) {
    const batch = cuts
      .slice(start, start + streamsAtOnce)
      .map((cut) => ({ cut, stream: new Watch(collection, { cookie: cut.cookie, continues: cut.stream }) }));
    await awaitCatchUp(
      collection,
      batch.map(({ stream }) => stream),
    );
    const listing = await collection.list();
    for (const resumed of batch) judge(resumed, listing);
    all.push(...batch);
  }
  return all;
}

/** A resume need not send `ready`, and may put one sentinel anywhere among the missed changes. The second is live. */
export async function awaitCatchUp(collection: Sandbox, streams: Watch[]): Promise<string> {
  await Promise.all(streams.map((stream) => stream.connected()));
  const first = await awaitSentinel(collection, streams);
  await awaitSentinel(collection, streams);
  for (const stream of streams) stream.close();
  return first;
}

function judge({ cut, stream }: Resumed, listing: Map<string, JsonObject>): void {
  const who = `a consumer cut after ${cut.after}`;
  expectListing(stream, [...cut.received, ...stream.entries], listing, who);

  const repeats = stream.entries.filter((entry) => cut.received.some((earlier) => saysTheSame(earlier, entry)));
  if (repeats.length === 0) return;
  // A server that only goes back a little repeats some records. One that starts over repeats all the unchanged ones.
  const unchanged = (cut.finishedReplay ?? []).filter(
    ({ id, state }) => differingFields(state, listing.get(id) ?? {}).length === 0,
  );
  const startedOver =
    unchanged.length > 1 && unchanged.every(({ uuid }) => repeats.some((entry) => entry.uuid === uuid));
  const rule = startedOver ? rules.noReplay : rules.noRepeat;
  const deviation = stream.deviation(`${who} to get only what it missed`, `also ${describeEntries(repeats)}`, rule);
  stream.home.workspace.session.note(deviation.details);
}
