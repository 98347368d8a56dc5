import type { Channel } from "../../runtime/contract/contract.js";
import type { StreamEvent } from "../../runtime/contract/operation-types.js";
import type { EventSink } from "../../runtime/streams/event-sink.js";
import type { Faults, Subject } from "./faults.js";
import type { SetFault } from "./world-types.js";

type Pause = Promise<void> | undefined;
type Frame = [event: StreamEvent & { channel?: Channel }, payload: string];

const usualHoldMs = 1000;

/** Lets the faults `duplicate` and `reorder` strike on the way to a sink. Once the signal aborts, it sends no more. */
export function disorderedSink(sink: EventSink, faults: Faults, subject: Subject, signal: AbortSignal): EventSink {
  let held: { frame: Frame; timer: NodeJS.Timeout } | undefined;

  function release(): Frame[] {
    const frames = held ? [held.frame] : [];
    clearTimeout(held?.timer);
    held = undefined;
    return frames;
  }

  function sendEach([first, ...rest]: Frame[]): Pause {
    if (!first || signal.aborted) return undefined;
    const pause = sink.send(...first);
    return pause ? pause.then(() => sendEach(rest)) : sendEach(rest);
  }

  function disorder(frame: Frame): Frame[] {
    const [event] = frame;
    // It marks the end of a replay, and is no message.
    if (event.event === "ready") return [...release(), frame];
    // Several channels may share a connection. A name with a space is a route, which stands for all of them.
    const isDue = ({ on }: SetFault): boolean =>
      on === undefined || on.includes(" ") || (event.channel?.name ?? on) === on;
    const [earlier] = release();
    if (earlier) return swapped(earlier, frame);
    const reorder = faults.strike("reorder", subject, isDue);
    if (!reorder) return faults.strike("duplicate", subject, isDue) ? [frame, frame] : [frame];
    // The last event must not wait for ever. A sink that fails here fails again for the next, whose sender hears of it.
    const sendAlone = (): void => void sendEach(release())?.catch(() => undefined);
    held = { frame, timer: setTimeout(sendAlone, reorder.ms ?? usualHoldMs).unref() };
    return [];
  }

  return {
    send: (event, payload) =>
      faults.all.length === 0 && !held ? sink.send(event, payload) : sendEach(disorder([event, payload])),
    flush: () => sink.flush(),
    end: () => {
      const pause = sendEach(release());
      if (pause) void pause.catch(() => undefined).then(() => sink.end());
      else sink.end();
    },
    cut: () => sink.cut(),
  };
}

/** The later cookie goes on the event that arrives last, so that a reader who is cut between the two misses neither. */
function swapped(earlier: Frame, later: Frame): Frame[] {
  const [[first, firstPayload], [second, secondPayload]] = [earlier, later];
  if (first.id === undefined || second.id === undefined) return [later, earlier];
  return [
    [{ ...second, id: undefined }, secondPayload],
    [{ ...first, id: second.id }, firstPayload],
  ];
}
