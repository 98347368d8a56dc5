import type { Subscription } from "../subscription.js";
import type { MirrorState } from "./live-mirror.js";

/** The events of a stream that replays a collection and then follows it. */
export type SyncEvent =
  | { event: "ready"; data: unknown }
  | { event: "entry"; data: { entryUUID: string; syncOp: "present" | "add" | "modify" | "delete"; body: unknown } };

type StateOf<Data> = Data extends { syncOp: infer Op; body: infer Body }
  ? [Op] extends ["delete"]
    ? never
    : Body
  : never;
export type RecordOf<Event> = Event extends { event: "entry"; data: infer Data } ? StateOf<Data> : never;

/** Keeps a mirror from a stream that brings the starting state itself. */
export async function followReplay(
  subscription: Subscription<SyncEvent>,
  state: MirrorState,
  readyTimeoutMs: number,
): Promise<void> {
  let silence: ReturnType<typeof setTimeout> | undefined;
  try {
    for await (const event of subscription) {
      if (event.restarted) state.beginReplay();
      if (event.event === "entry")
        state.set(event.data.entryUUID, event.data.syncOp === "delete" ? undefined : event.data.body);
      else state.endReplay();
      clearTimeout(silence);
      if (!state.isReady) silence = setTimeout(() => subscription.restart(), readyTimeoutMs);
      state.settle();
    }
  } finally {
    clearTimeout(silence);
  }
}
