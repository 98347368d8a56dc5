import type { EventSink } from "../../runtime/streams/event-sink.js";
import type { Outgoing } from "./events/outgoing.js";

/** A sink for a protocol that takes whole messages, one at a time. A cut waits for those before it. */
export function orderedSink(deliver: (outgoing: Outgoing) => Promise<void>, drop: () => void): EventSink {
  let last = Promise.resolve();
  const finish = (): void => void (last = last.then(drop, drop));
  return {
    send: (event) => (last = last.then(() => deliver(event as Outgoing))),
    flush: () => undefined,
    end: finish,
    cut: finish,
  };
}
