import { isObject, type JsonObject, preview } from "../../../../runtime/base/json.js";
import type { CollectionRole } from "../../../../runtime/contract/contract.js";
import type { Rule } from "../../../results/report.js";
import { Deviation } from "../../../results/verdicts.js";
import type { Reply } from "../../../wire/connection.js";
import { parseJson } from "../../../wire/contract-judge.js";
import { requireAccess } from "../api.js";
import { differingFields } from "../compare.js";
import { leadsTo } from "../ids.js";
import type { OwnRecord } from "../own-record.js";
import type { Sandbox } from "../sandbox.js";
import { restRules } from "./rules.js";

/** For a rule that asks for a refusal and names no status. */
export const refusals = [...Array.from({ length: 100 }, (_, index) => 400 + index), 500];

export type Call = [role: CollectionRole, path: string, body?: unknown];

/** Makes the call, which must get one of the statuses. */
export async function expectAnswer(home: Sandbox, call: Call, status: number | number[], rule?: Rule): Promise<Reply> {
  const reply = await home.call(...call);
  expectStatus(home, reply, status, rule);
  return reply;
}

/** Judges the answer to the check's latest request. */
export function expectStatus({ workspace }: Sandbox, reply: Reply, status: number | number[], rule?: Rule): void {
  const { session } = workspace;
  const { method = "", path = "" } = session.requests.at(-1) ?? {};
  // Where the status is the server's choice, 403 may be that choice and not a word on the caller.
  const isOpen = status === refusals || !(rule ?? session.setup.rule).stated;
  if (!isOpen || reply.status !== 403 || "required_scope" in objectIn(reply)) requireAccess(reply.status);
  if (![status].flat().includes(reply.status)) {
    const wanted = status === refusals ? "a refusal" : `status ${[status].flat().join(" or ")}`;
    const actual = `status ${reply.status}${reply.status >= 400 ? `, ${preview(reply.text)}` : ""}`;
    throw new Deviation({ rule, expected: `${wanted} for ${method} ${path}`, actual });
  }
  if (reply.status >= 400 && typeof objectIn(reply).error_msg !== "string") {
    const expected = `an error_msg in the ${reply.status} for ${method} ${path}`;
    session.remark("contract/error-body", { rule: restRules.errorBody, expected, actual: preview(reply.text) });
  }
}

export function objectIn({ text }: Reply): JsonObject {
  const body = parseJson(text);
  return isObject(body) ? body : {};
}

export function expectThat(holds: boolean, expected: string, actual: string, rule?: Rule): asserts holds {
  if (!holds) throw new Deviation({ rule, expected, actual });
}

/** The state has these values. One that is `undefined` must be absent. */
export function expectFields(state: JsonObject, wanted: JsonObject, rule?: Rule): void {
  const name = differingFields(state, wanted).find((each) => Object.hasOwn(wanted, each));
  if (name === undefined) return;
  throw new Deviation({ rule, expected: `${name} to be ${preview(wanted[name])}`, actual: preview(state[name]) });
}

export async function expectUnchanged(record: OwnRecord, rule?: Rule): Promise<void> {
  const state = objectIn(await expectAnswer(record.home, ["read", record.path], 200, rule));
  const changed = differingFields(state, record.state);
  expectThat(changed.length === 0, `${record.path} to stay as it was`, `a change in ${changed.join(", ")}`, rule);
}

export function expectLocation(home: Sandbox, { headers }: Reply, path: string): void {
  expectThat(
    leadsTo(headers.location, path, home.urlOf("")),
    `a Location that leads to ${path}`,
    preview(headers.location),
  );
}

/** The listing with this query has, of the check's own records, exactly these. */
export async function expectListed(
  home: Sandbox,
  query: string,
  records: { id: string }[],
  rule?: Rule,
): Promise<void> {
  const path = query === "" ? home.path : `${home.path}?${query}`;
  const listed = [...(await home.list(path, rule ?? home.workspace.session.setup.rule)).keys()]
    .filter((id) => home.ownIds.has(id))
    .sort();
  const wanted = records.map(({ id }) => id).sort();
  const show = (ids: string[]): string => ids.join(", ") || "none of the check's records";
  expectThat(show(listed) === show(wanted), `${show(wanted)} in GET ${path}`, show(listed), rule);
}
