import { abortFlagOf } from "../../../runtime/base/abort-flag.js";
import type { AnyOperation, StreamInput } from "../../../runtime/http/handler-types.js";
import { EventRun } from "../../../runtime/streams/event-stream.js";
import { CookieCodec } from "../../state/sync/cookie-codec.js";
import { Feed, isFirstHalf } from "../../state/sync/feed.js";
import type { Backend } from "../../world/open-backend.js";
import type { MockEvent } from "../../world/tapped-sink.js";
import { badRequest } from "../dialect.js";
import type { Call } from "./call.js";
import type { EntryEvents } from "./entry-events.js";
import type { Filter } from "./filters.js";

const maxCookieBytes = 1024;

/** E1 to E16: a listing's or an item's events. It throws before the first one when the request is refused. */
export async function openStream(
  call: Call,
  { item, cookie, signal, setHeader, request }: StreamInput<AnyOperation>,
  filter: Filter,
  { store, sync }: Backend,
  entryEvents: EntryEvents,
): Promise<AsyncIterable<EventRun>> {
  checkCookie(String(request.headers["last-event-id"] ?? ""));
  const address = item === undefined ? call.collection : call.collection.item(item);
  const cookies = new CookieCodec(store, `${address.path} ${filter.key}`);
  const from = cookie === undefined ? undefined : await cookies.decode(cookie);
  if (!from) store.require(address);

  const scope = item === undefined ? "one" : "base";
  const feed = new Feed(
    sync,
    { base: address.dn, scope, matches: filter.matches, anchor: call.collection.parent?.dn, splitsRenames: true },
    from,
  );
  // Below a parent that is gone, a consumer first gets the deletes that it missed, and only then a 404.
  const first = feed.next();
  if (first === "ended") store.require(call.collection);
  if (cookie !== undefined && !from) setHeader("Livespec-Resume", "restarted");
  feed.whenLost(signal, () => request.disconnect());

  const dataOf = entryEvents.for(call);
  const flag = abortFlagOf(signal);
  let next = first;
  function* untilPause(): Generator<MockEvent> {
    if (next === "idle") next = feed.next();
    for (; typeof next !== "string"; next = feed.next()) {
      const id = cookies.encode(next.position);
      if (next.op === "ready") yield { event: "ready", id, data: {} };
      else yield { event: "entry", id, data: dataOf(next.op, next.subject), isFirstHalf: isFirstHalf(next) };
    }
  }
  return (async function* () {
    while (next !== "ended" && next !== "lost" && !flag.isAborted) {
      if (next === "idle") await feed.changed(signal);
      yield new EventRun(untilPause());
    }
  })();
}

/** E14. A header's text has one character for each byte. */
function checkCookie(header: string): void {
  if (header.length > maxCookieBytes) throw badRequest(`header.Last-Event-ID must not be over ${maxCookieBytes} bytes`);
  if (/[^ -~\x80-\xff]/.test(header)) throw badRequest("header.Last-Event-ID must not hold a control character");
}
