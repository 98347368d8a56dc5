import { stringify } from "../core/json.js";
import type { Library } from "../core/library.js";
import type { Feed } from "./feed.js";

export function sendWebhooks(feed: Feed, url: string): void {
  const post = orderedPoster(url);
  feed({ transport: "webhook", table: "branches" }, ({ kind, record }) =>
    post({ type: `branch.${kind}`, data: record }),
  );
}

export function sendCallbacks(feed: Feed, library: Library): void {
  library.log.listen(({ table, kind, record: { id, callbackUrl } }) => {
    if (table !== "loans" || kind !== "created" || !isLocal(callbackUrl)) return;
    const post = orderedPoster(callbackUrl);
    feed({ transport: "callback", table, scope: { id } }, (change) => {
      if (change.kind === "updated") post(change.record);
    });
  });
}

/** An example server must not call whichever host a request names. */
function isLocal(url: unknown): url is string {
  return typeof url === "string" && /^http:\/\/(127\.0\.0\.1|localhost):\d+(\/|$)/.test(url);
}

/** Posts one message at a time. One that cannot be delivered is dropped. */
function orderedPoster(url: string): (message: unknown) => void {
  let last: Promise<unknown> = Promise.resolve();
  const headers = { "content-type": "application/json" };
  return (message) => {
    const body = stringify(message);
    last = last
      .then(() => fetch(url, { method: "POST", headers, body, redirect: "manual", signal: AbortSignal.timeout(5000) }))
      .then((response) => response.arrayBuffer())
      .catch(() => undefined);
  };
}
