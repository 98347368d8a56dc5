import { replaysRecords } from "../../contract/client-contract.js";
import type { TellsOf } from "../client-types.js";
import type { Subscription } from "../subscription.js";
import { followChanges } from "./follow-changes.js";
import type { RecordOf, SyncEvent } from "./follow-replay.js";
import { LiveMirror, type Mirror } from "./live-mirror.js";
import { origins } from "./origins.js";
import { RemoteCollection } from "./remote-collection.js";
import { createReplayMirror, type MirrorOptions } from "./replay-mirror.js";

/** Keeps a collection in memory from a stream that replays it, or from its listing and the messages of its changes. */
export function createMirror<Event extends SyncEvent>(
  subscription: Subscription<Event>,
  options?: MirrorOptions,
): Mirror<RecordOf<Event>>;
export function createMirror<Records, Path extends keyof Records = keyof Records>(
  subscription: Subscription<unknown> & TellsOf<Records>,
  options?: {
    /** Its path. It is needed where the channel tells of several. */
    collection?: Path;
  },
): Mirror<Records[Path]>;
export function createMirror(
  subscription: Subscription<unknown>,
  { collection, ...options }: MirrorOptions & { collection?: string } = {},
): Mirror<unknown> {
  const origin = origins.get(subscription);
  if (!origin || replaysRecords(origin.channel))
    return createReplayMirror(subscription as Subscription<SyncEvent>, options);
  const remote = new RemoteCollection(origin, collection);
  return new LiveMirror(subscription, (state) => followChanges(origin, remote, state));
}
