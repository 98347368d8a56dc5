import type { EventHub } from "../../../world/events/event-hub.js";

const maxLines = 20;

/** What the start-up says of the bindings. */
export function eventNotes({ channels, isLive }: EventHub): string[] {
  const bound = channels.filter(({ messages, stream }) => !stream?.watch && messages.some(({ bindings }) => bindings));
  const lines = bound.flatMap(({ address, messages, stream, transports = [] }) =>
    messages.flatMap(({ event, bindings = [] }) =>
      bindings.map(({ on, collection }) => {
        const ways = [...(stream ? [stream.lineTypes ? "ndjson" : "sse"] : []), ...transports].join(", ");
        return `event     ${on.join(", ")} in ${collection} -> ${event === address ? "" : `${event} on `}${address} (${ways || "not served"})`;
      }),
    ),
  );
  const waiting = isLive ? [] : bound.filter(({ stream }) => stream).map(({ address }) => address);
  return [
    ...new Set(lines.slice(0, maxLines)),
    ...(lines.length > maxLines ? [`${lines.length - maxLines} more events are bound. See livespec explain.`] : []),
    ...(waiting.length > 0
      ? [`With --live, ${waiting.slice(0, 3).join(", ")} would carry these changes in place of samples.`]
      : []),
  ];
}
