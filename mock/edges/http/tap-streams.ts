import type { StreamEvent } from "../../../runtime/contract/operation-types.js";
import type { StreamLink, StreamWatcher } from "../../../runtime/http/server-options.js";
import type { Accounts } from "../../auth/accounts.js";
import type { MockEvent } from "../../dialects/dialect.js";
import { routeOf } from "../../world/faults.js";
import type { Streams } from "../../world/open-streams.js";
import { withoutSecrets } from "../../world/recent.js";

/** No stream gave it, so each treats it as it does a cookie that is too old. */
const expiredCookie = "expired";
const maxTimerMs = 2 ** 31 - 1;

/** Puts an SSE stream among the open ones, where faults and the expiry of its token can reach it. */
export function tapEvents(link: StreamLink, streams: Streams, accounts: Accounts): StreamWatcher {
  const { channel, operation, request, signal, cut } = link;
  const tap = streams.open({
    names: [channel.name, routeOf(operation)],
    url: withoutSecrets(request.originalUrl),
    signal,
    cut,
  });
  const { expiresAt } = accounts.callerOf(request) ?? {};
  if (expiresAt !== undefined) {
    const timer = setTimeout(cut, Math.min(expiresAt - Date.now(), maxTimerMs)).unref();
    signal.addEventListener("abort", () => clearTimeout(timer));
  }
  let lastId: string | undefined;
  const send = (event: MockEvent): Promise<void> | undefined => {
    const pause = link.send(event);
    tap.sent();
    if (event.isFirstHalf) tap.midRename();
    return pause;
  };
  return {
    cookie: link.cookie !== undefined && tap.expiresCookie() ? expiredCookie : link.cookie,
    opened: () => tap.cutIfDue(),
    send: (event: StreamEvent) => {
      lastId = event.id;
      // By the time that it is released, its own id would take the client back.
      const isWithheld = event.event === "ready" && tap.withholdsReady(() => void send({ ...event, id: lastId }));
      return isWithheld ? undefined : send(event);
    },
  };
}
