import type { TellsOf } from "../client-types.js";
import type { Subscription } from "../subscription.js";
import { followChanges } from "./follow-changes.js";
import { followReplay, type RecordOf, type SyncEvent } from "./follow-replay.js";
import { LiveMirror, type Mirror } from "./live-mirror.js";
import { origins } from "./origins.js";
import { RemoteCollection } from "./remote-collection.js";

export interface MirrorOptions {
  /** A server may omit `ready` after a resume. A replay that is silent this long starts again. 10,000 by default. */
  readyTimeoutMs?: number;
}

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
  { readyTimeoutMs = 10_000, collection }: MirrorOptions & { collection?: string } = {},
): Mirror<unknown> {
  const origin = origins.get(subscription);
  const has = (name: string): boolean => origin?.channel.messages.some(({ event }) => event === name) === true;
  if (!origin || (has("entry") && (has("ready") || origin.channel.messages.every(({ bindings }) => !bindings))))
    return new LiveMirror(subscription, (state) =>
      followReplay(subscription as Subscription<SyncEvent>, state, readyTimeoutMs),
    );
  const remote = new RemoteCollection(origin, collection);
  return new LiveMirror(subscription, (state) => followChanges(origin, remote, state));
}
