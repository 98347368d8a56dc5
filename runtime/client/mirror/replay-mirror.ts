import { replaysRecords } from "../../contract/client-contract.js";
import type { Subscription } from "../subscription.js";
import { followReplay, type RecordOf, type SyncEvent } from "./follow-replay.js";
import { LiveMirror, type Mirror } from "./live-mirror.js";
import { origins } from "./origins.js";

export interface MirrorOptions {
  /** A server may omit `ready` after a resume. A replay that is silent this long starts again. 10,000 by default. */
  readyTimeoutMs?: number;
}

/** Keeps a collection in memory from a stream that replays it. */
export function createReplayMirror<Event extends SyncEvent>(
  subscription: Subscription<Event>,
  { readyTimeoutMs = 10_000 }: MirrorOptions = {},
): Mirror<RecordOf<Event>> {
  const channel = origins.get(subscription)?.channel;
  if (channel && !replaysRecords(channel))
    throw new TypeError(`${channel.name} tells of no collection that has a listing. Bind its messages with x-livespec`);
  return new LiveMirror(subscription, (state) => followReplay(subscription, state, readyTimeoutMs));
}
