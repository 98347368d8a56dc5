import { randomUUID } from "node:crypto";
import { BerWriter } from "../../../../common/ber/ber-writer.js";
import type { Control } from "../../../state/ldap/codec/envelope.js";
import { LdapError, resultCodes } from "../../../state/ldap/codec/ldap-error.js";
import { oids } from "../../../state/ldap/codec/oids.js";
import type { SearchRequest } from "../../../state/ldap/codec/requests.js";
import type { Result } from "../../../state/ldap/codec/responses.js";
import { readSyncRequest } from "../../../state/ldap/codec/sync-messages.js";
import type { EntryView } from "../../../state/ldap/model/entry-view.js";
import { serverEntry } from "../../../state/ldap/model/server-entries.js";
import { filterWithBreaks, searchSliceMs } from "../../../state/sync/filter-with-breaks.js";
import { checkAssertion } from "./assertion.js";
import { readControl } from "./controls.js";
import { type Operation, takeBreak } from "./operation.js";
import { SearchPlan } from "./search-plan.js";
import { syncSearch } from "./sync-search.js";
import { limitTime } from "./time-limit.js";

const maxOpenPagedSearches = 16;

interface Paging {
  size: number;
  cookie: string;
}

export async function search(request: SearchRequest, operation: Operation): Promise<Result> {
  const sync = readControl(operation, oids.syncRequest, (value) => readSyncRequest(value.nested()));
  const paging = readControl(operation, oids.pagedResults, (value): Paging => {
    const fields = value.nested();
    return { size: fields.integer(), cookie: fields.bytes().toString() };
  });
  if (sync && paging) throw new LdapError("protocolError", "a sync search cannot be paged");
  const plan = new SearchPlan(request, operation, sync !== undefined);
  checkAssertion(request.dn, operation);
  const stopClock = limitTime(request.timeLimit, sync?.persists ?? false, operation);
  try {
    return await (sync
      ? syncSearch(request, sync, plan, operation, stopClock)
      : plainSearch(request, paging, plan, operation));
  } finally {
    stopClock();
  }
}

async function plainSearch(
  request: SearchRequest,
  paging: Paging | undefined,
  plan: SearchPlan,
  operation: Operation,
): Promise<Result> {
  const { pages } = operation.session;
  const identity = JSON.stringify([request.dn, request.scope, request.filter]);
  const earlier = paging && pages.get(paging.cookie);
  if (paging?.cookie && earlier?.search !== identity)
    throw new LdapError("unwillingToPerform", "the paging cookie is old, or from another search");
  pages.delete(paging?.cookie ?? "");
  if (paging && paging.size <= 0) return pageResult("");

  const rest = earlier?.rest ?? matchingViews(request, plan, operation);
  let sent = earlier?.sent ?? 0;
  const pageEnd = paging ? sent + paging.size : Infinity;
  for (let step = earlier ? { done: false, value: earlier.next } : rest.next(); !step.done; step = rest.next()) {
    const next = step.value;
    if (!next) {
      await takeBreak(operation);
      continue;
    }
    if (request.sizeLimit > 0 && sent === request.sizeLimit) return { code: resultCodes.sizeLimitExceeded };
    if (sent === pageEnd) {
      const cookie = randomUUID();
      pages.set(cookie, { search: identity, rest, next, sent });
      for (const oldest of [...pages.keys()].slice(0, -maxOpenPagedSearches)) pages.delete(oldest);
      return pageResult(cookie);
    }
    sent++;
    const pause = operation.send(plan.response(next));
    if (pause) await pause;
  }
  return paging ? pageResult("") : { code: resultCodes.success };
}

/** The entries are fixed when the search starts, so paging neither repeats nor skips one while others write. */
function* matchingViews(
  { dn, scope }: SearchRequest,
  plan: SearchPlan,
  { service }: Operation,
): Generator<EntryView | undefined> {
  const special = serverEntry(dn, service.model, service.offersTls);
  if (special && (scope === "base" || special.dn !== "")) {
    if (scope !== "one" && scope !== "children" && plan.test(special)) yield special;
    return;
  }
  const query = plan.query();
  const selection = service.model.store.directory.at().select(query.base, query.scope);
  for (const located of filterWithBreaks(selection, (each) => query.matches(each), searchSliceMs))
    yield located && plan.view(located);
}

function pageResult(cookie: string): Result {
  const value = BerWriter.encode((writer) =>
    writer.sequence(() => {
      writer.integer(0);
      writer.bytes(cookie);
    }),
  );
  const control: Control = { oid: oids.pagedResults, value };
  return { code: resultCodes.success, controls: [control] };
}
