import { filterKeys, isObject } from "../../../runtime/base/json.js";
import type { Attributes, Entry } from "../../state/directory/entry.js";
import type { Pointer } from "./pointer.js";
import { revisionOf, timesOf } from "./thing.js";

/**
 * An event shows what was written, which no comparison of two states can tell. So a write notes it in the record,
 * where it also reaches the other mocks of an upstream.
 */
export interface LastWrite {
  action: "created" | "modified" | "merged" | "deleted";
  pointer: Pointer;
  patch?: unknown;
}

const lastWriteField = "_lastWrite";

export function noteWrite(record: Attributes, write: LastWrite, previous: Attributes): Attributes {
  return { ...record, [lastWriteField]: { ...write, revision: revisionOf(previous) + 1 } };
}

/** A write that came another way, such as over LDAP, has left no note, and counts as one of the whole Thing. */
export function lastWriteOf(record: Attributes): LastWrite {
  const note = record[lastWriteField];
  const isCurrent = isObject(note) && note.revision === revisionOf(record) && Array.isArray(note.pointer);
  return isCurrent ? (note as unknown as LastWrite) : { action: "modified", pointer: [] };
}

/** D8, for every write to a Thing that exists. */
export function nextRevision(record: Attributes, previous: Attributes): Attributes {
  const kept = filterKeys(record, (name) => name !== "_modified" && name !== "_created");
  return {
    ...kept,
    ...("_created" in previous && { _created: previous._created }),
    _revision: revisionOf(previous) + 1,
  };
}

export function fixtureOf(entry: Entry): Attributes {
  return { ...filterKeys(entry.attributes, (name) => name !== lastWriteField), ...timesOf(entry) };
}
