import type { StreamEvent } from "../../runtime/contract/operation-types.js";
import type { EventSink } from "../../runtime/streams/event-sink.js";
import { disorderedSink } from "./disordered-sink.js";
import type { Tap } from "./open-streams.js";

export interface MockEvent extends StreamEvent {
  /** Whether it tells of the old name in a rename or move. */
  isFirstHalf?: boolean;
}

/** Puts a tap before a sink of any protocol, so that its events are counted and faults can strike between them. */
export function tappedSink(sink: EventSink, tap: Tap): EventSink {
  let lastId: string | undefined;
  const send = (event: MockEvent, payload: string): Promise<void> | undefined => {
    const pause = sink.send(event, payload);
    tap.sent();
    if (event.isFirstHalf) tap.midRename();
    return pause;
  };
  tap.cutIfDue();
  const counted: EventSink = {
    send: (event, payload) => {
      lastId = event.id;
      // By the time that it is released, its own id would take the client back.
      const isWithheld =
        event.event === "ready" && tap.withholdsReady(() => void send({ ...event, id: lastId }, payload));
      return isWithheld ? undefined : send(event, payload);
    },
    flush: () => sink.flush(),
    end: () => sink.end(),
    cut: () => sink.cut(),
  };
  return disorderedSink(counted, tap.faults, tap, tap.source.signal);
}
