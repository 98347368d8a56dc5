import { filterKeys, type JsonObject, unwrap } from "../../../runtime/base/json.js";
import type { Entry } from "../../state/directory/entry.js";
import { type LastWrite, lastWriteOf } from "./last-write.js";
import { withoutNulls } from "./patch-thing.js";
import { formatPointer, withValueAt } from "./pointer.js";
import { regularFields, revisionOf, type Viewer, wholeThing, withoutSpecialFields } from "./thing.js";

/** One change, before a stream's parameters have shaped it. */
export interface ThingChange {
  thingId: string;
  write: LastWrite;
  /** Only the changed part, shaped like a Thing (D15). */
  payload: JsonObject;
  /** What `fields` may add to it (D19). */
  special: JsonObject;
  /** The whole Thing after the change, unless it is deleted. */
  state: JsonObject | undefined;
}

const shared = new WeakMap<Entry, Map<string, ThingChange>>();

/** Streams that see it alike get the same frozen payload, which is then checked and serialised once. */
export function thingChange(op: string, entry: Entry, viewer: Viewer): ThingChange {
  const key = `${op} ${viewer.version === 1 ? viewer.subject : ""} ${viewer.version}`;
  const changes = shared.get(entry) ?? new Map<string, ThingChange>();
  const change = changes.get(key) ?? describe(op, entry, viewer);
  shared.set(entry, changes.set(key, change));
  return change;
}

function describe(op: string, entry: Entry, viewer: Viewer): ThingChange {
  const thing = wholeThing(entry, viewer);
  const thingId = String(thing.thingId);
  const isGone = op === "delete";
  const write: LastWrite =
    op === "modify" ? lastWriteOf(entry.attributes) : { action: isGone ? "deleted" : "created", pointer: [] };
  const { action, pointer } = write;
  const value =
    action === "merged" ? write.patch : action === "deleted" ? undefined : unwrap(withoutSpecialFields(thing), pointer);
  const written =
    value === undefined ? {} : withValueAt({}, pointer, action === "merged" ? withoutNulls(value) : value);
  const isUnmapped = action !== "merged" && pointer[0] === "features" && pointer[2] === "definition";
  const payload = {
    thingId,
    ...filterKeys(written as JsonObject, (name) => regularFields[viewer.version].includes(name)),
  };
  const topic = `${thingId.replace(":", "/")}/things/twin/events/${action}`;
  return {
    thingId,
    write,
    payload: Object.freeze(isUnmapped ? {} : payload),
    special: {
      _namespace: thing._namespace,
      _revision: revisionOf(entry.attributes) + (isGone ? 1 : 0),
      _modified: isGone ? new Date().toISOString() : thing._modified,
      ...(op === "add" && { _created: thing._created }),
      _context: { topic, path: formatPointer(pointer), value, headers: {} },
    },
    state: isGone ? undefined : thing,
  };
}
