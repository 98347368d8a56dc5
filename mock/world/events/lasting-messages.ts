import type { Channel, Transport } from "../../../runtime/contract/contract.js";
import type { EventHub } from "./event-hub.js";
import type { Outgoing } from "./outgoing.js";

export function channelsOn(transport: Transport, { channels }: EventHub): Channel[] {
  return channels.filter(({ transports }) => transports?.includes(transport));
}

/**
 * A transport's messages, without samples, from the first pull until the signal aborts. They go on through a reload.
 * After `onLost`, when the log has moved on without the reader, they go on from the present.
 */
export async function* lastingMessages(
  world: { readonly events: EventHub },
  channelsOf: (hub: EventHub) => Channel[],
  signal: AbortSignal,
  onLost: () => void,
): AsyncGenerator<Outgoing> {
  let cookie: string | undefined;
  while (!signal.aborted && !world.events.closed.aborted) {
    const [hub, lost] = [world.events, { isLost: false }];
    const opened = await hub.open({ channels: channelsOf(hub), cookie, signal, onLost: () => (lost.isLost = true) });
    if (opened.isRestarted) onLost();
    cookie = opened.cookie;
    for await (const outgoing of opened.messages) {
      cookie = outgoing.id;
      yield outgoing;
    }
    if (!lost.isLost) continue;
    cookie = undefined;
    onLost();
  }
}
