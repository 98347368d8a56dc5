import { isObject, type JsonObject } from "../../../runtime/base/json.js";
import { differingFields } from "./compare.js";

const syncOps = ["present", "add", "modify", "delete"] as const;
export type SyncOp = (typeof syncOps)[number];

/** One `entry` event. */
export interface Entry {
  uuid: string;
  op: SyncOp;
  id: string;
  url: string;
  /** The body without `_url`. */
  state: JsonObject;
  cookie: string;
  /** Whether it came after `ready`. */
  live: boolean;
}

/** Undefined when the data is no entry, which a lax contract may let through. */
export function readEntry(data: unknown, idField: string): Omit<Entry, "cookie" | "live"> | undefined {
  if (!isObject(data) || !isObject(data.body)) return undefined;
  const { _url: url, ...state } = data.body;
  const [uuid, id, op] = [data.entryUUID, state[idField], syncOps.find((each) => each === data.syncOp)];
  const isComplete = typeof uuid === "string" && typeof id === "string" && typeof url === "string" && op;
  return isComplete ? { uuid, op, id, url, state } : undefined;
}

/** What a consumer holds, by entryUUID, once it has applied the entries in order. */
export function applyEntries(entries: Entry[]): Map<string, Entry> {
  const held = new Map<string, Entry>();
  for (const entry of entries) {
    if (entry.op === "delete") held.delete(entry.uuid);
    else held.set(entry.uuid, entry);
  }
  return held;
}

/** Whether two entries say the same about the same record. */
export function saysTheSame(left: Entry, right: Entry): boolean {
  const isSameKind = (left.op === "delete") === (right.op === "delete");
  return left.uuid === right.uuid && isSameKind && differingFields(left.state, right.state).length === 0;
}

export function describeEntries(entries: Pick<Entry, "op" | "id">[]): string {
  const shown = entries.slice(0, 8).map(({ op, id }) => `${op} ${id}`);
  if (entries.length > shown.length) shown.push(`and ${entries.length - shown.length} more`);
  return shown.join(", ") || "no entry";
}
