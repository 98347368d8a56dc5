import type { Channel } from "../../../runtime/contract/contract.js";
import type { Outgoing } from "../../world/events/outgoing.js";
import type { World } from "../../world/world.js";

export interface Following {
  isWanted: (channel: Channel) => boolean;
  signal: AbortSignal;
  /** The reader was too far behind, and goes on from now. */
  onLost: () => void;
}

/** The bound and emitted messages of some channels from now on, through every reload. */
export async function* followMessages(world: World, following: Following): AsyncGenerator<Outgoing> {
  const { isWanted, signal, onLost } = following;
  let cookie: string | undefined;
  while (!signal.aborted) {
    const hub = world.events;
    const round = new AbortController();
    signal.addEventListener("abort", () => round.abort(), { signal: round.signal });
    const channels = hub.channels.filter(isWanted);
    const opened = await hub.open({ channels, cookie, signal: round.signal, onLost: () => round.abort() });
    if (opened.isRestarted) onLost();
    cookie = opened.cookie;
    for await (const outgoing of opened.messages) {
      cookie = outgoing.id;
      yield outgoing;
    }
    round.abort();
    if (hub.closed.aborted) continue;
    cookie = undefined;
    if (!(signal.aborted as boolean)) onLost();
  }
}
