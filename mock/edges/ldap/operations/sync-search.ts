import { type Csn, dnTextOf } from "../../../state/directory/entry.js";
import { csnsIn, formatCsn, parseTime } from "../../../state/ldap/codec/csn.js";
import { LdapError, resultCodes } from "../../../state/ldap/codec/ldap-error.js";
import type { SearchRequest } from "../../../state/ldap/codec/requests.js";
import type { EntryResponse, Result } from "../../../state/ldap/codec/responses.js";
import {
  syncDoneControl,
  syncInfoResponse,
  type SyncRequest,
  syncStateControl,
} from "../../../state/ldap/codec/sync-messages.js";
import { isRelocation } from "../../../state/sync/effects.js";
import { Feed, type FeedEvent } from "../../../state/sync/feed.js";
import { planRefresh, type Refresh } from "../../../state/sync/refresh.js";
import { syncrepl } from "../../../world/faults.js";
import type { Tap } from "../../../world/open-streams.js";
import { type Operation, takeBreak } from "./operation.js";
import type { SearchPlan } from "./search-plan.js";

const uuidsPerMessage = 1000;
const derefInSearching = 1;

/** RFC 4533, in the forms that OpenLDAP sends. */
export async function syncSearch(
  request: SearchRequest,
  control: SyncRequest,
  plan: SearchPlan,
  operation: Operation,
  onRefreshed: () => void,
): Promise<Result> {
  if (request.derefAliases & derefInSearching)
    throw new LdapError("protocolError", "a sync search cannot follow aliases");
  const finished = new AbortController();
  // Not AbortSignal.any: Node keeps such a signal, and all that its listeners hold, even after it is aborted.
  operation.signal.addEventListener("abort", () => finished.abort());
  if (operation.signal.aborted) finished.abort();
  const tap = operation.service.streams.open({
    names: [syncrepl],
    url: request.dn,
    signal: finished.signal,
    cut: () => operation.cut(),
  });
  try {
    return await synchronize(request, control, plan, operation, tap, onRefreshed);
  } finally {
    finished.abort();
  }
}

async function synchronize(
  request: SearchRequest,
  { persists, cookie }: SyncRequest,
  plan: SearchPlan,
  operation: Operation,
  tap: Tap,
  onRefreshed: () => void,
): Promise<Result> {
  const sendEntry = (response: EntryResponse): Promise<void> | undefined => {
    const pause = operation.send(response);
    tap.sent();
    return pause;
  };
  const { sync } = operation.service;
  const { log, csnMark } = sync.directory;
  const query = plan.query();
  const rid = /(?:^|,)rid=(\d{1,3})\b/.exec(cookie ?? "")?.[1] ?? "000";
  const cookieAt = (csn: Csn): string => `rid=${rid},csn=${formatCsn(csn, csnMark)}`;

  const { head } = log;
  const held = positionOf(cookie, csnMark);
  const since = held !== undefined && tap.expiresCookie() ? 0 : held;
  tap.cutIfDue();
  const refresh = planRefresh(sync.directory, query, since);
  const feed = persists ? Feed.fromNow(sync, query) : undefined;
  feed?.whenLost(tap.source.signal, () => operation.evict(fellBehind()));
  const areDeleted = refresh.phase === "delete";
  await sendIdSets(refresh.listed, areDeleted, operation);
  let sent = 0;
  for (const located of refresh.changed) {
    if (!located) {
      await takeBreak(operation);
      continue;
    }
    if (request.sizeLimit > 0 && sent++ === request.sizeLimit) return { code: resultCodes.sizeLimitExceeded };
    const pause = sendEntry(
      plan.response(plan.view(located), [syncStateControl({ state: "add", uuid: located.entry.node.uuid })]),
    );
    if (pause) await pause;
  }

  onRefreshed();
  const newCookie = since === head ? undefined : cookieAt(head);
  if (!feed) return { code: resultCodes.success, controls: [syncDoneControl(newCookie, areDeleted)] };
  // Entries of the persist stage would pass for part of the refresh, so nothing follows until its end is released.
  await new Promise<void>((release) => {
    operation.signal.addEventListener("abort", () => release());
    if (operation.signal.aborted || !tap.withholdsReady(release)) release();
  });
  await operation.send(
    syncInfoResponse({ kind: areDeleted ? "refreshDelete" : "refreshPresent", cookie: newCookie, isDone: true }),
  );
  for (let next = feed.next(); next !== "lost" && next !== "ended"; next = feed.next()) {
    operation.signal.throwIfAborted();
    if (next === "idle") await feed.changed(tap.source.signal);
    else if (next.op !== "ready") {
      // Here a rename is one message, so a cut comes before it.
      if (next.change && isRelocation(next.change)) tap.midRename();
      await sendEntry(persistResponse(next, plan, cookieAt));
    }
  }
  throw fellBehind();
}

async function sendIdSets(nodes: Refresh["listed"], areDeleted: boolean, operation: Operation): Promise<void> {
  const uuids: string[] = [];
  const flush = (): Promise<void> | undefined =>
    operation.send(syncInfoResponse({ kind: "idSet", areDeleted, uuids: uuids.splice(0) }));
  for (const node of nodes) {
    if (!node) await takeBreak(operation);
    else if (uuids.push(node.uuid) === uuidsPerMessage) await flush();
  }
  if (uuids.length > 0) await flush();
}

function fellBehind(): LdapError {
  return new LdapError("syncRefreshRequired", "this search fell too far behind. Search again with the last cookie");
}

/** Undefined when the consumer holds nothing, and before all of time when its cookie is not one of this run's. */
function positionOf(cookie: string | undefined, csnMark: string): Csn | undefined {
  if (/^(rid=\d*)?(,sid=\w*)?$/.test(cookie ?? "")) return undefined;
  const own = csnsIn(cookie).find((csn) => csn.endsWith(`#${csnMark}`));
  return parseTime(own ?? "") ?? 0;
}

function persistResponse(
  { op, subject, position, change }: Exclude<FeedEvent, { op: "ready" }>,
  plan: SearchPlan,
  cookieAt: (csn: Csn) => string,
): EntryResponse {
  // One change can be several messages, and a cookie before the last would let a consumer skip the rest.
  const cookie = position.count === 0 ? cookieAt(position.csn) : undefined;
  const controls = [syncStateControl({ state: op, uuid: subject.entry.node.uuid, cookie })];
  if (op !== "delete") return plan.response(plan.view(subject), controls);
  // As in OpenLDAP, an entry that moved out of the search is deleted under its new DN.
  const latest = change?.after?.entry.node === subject.entry.node ? change.after : subject;
  return { kind: "entry", dn: dnTextOf(latest), attributes: [], controls };
}
