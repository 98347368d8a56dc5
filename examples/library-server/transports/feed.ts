import type { Change, Listener, TableName } from "../core/changes.js";
import type { Fields } from "../core/json.js";
import type { Library } from "../core/library.js";
import type { Fault, Transport } from "../faults/fault.js";

export interface Subscription {
  transport: Transport;
  table: TableName;
  /** The values that a record must have. */
  scope?: Fields;
  /** The sequence number to resume after. */
  after?: number;
}

/** Sends a reader its changes, and returns the function that stops that. */
export type Feed = (subscription: Subscription, send: Listener) => () => void;

export function createFeed(library: Library, fault: Fault): Feed {
  return ({ transport, table, scope = {}, after }, send) => {
    const conditions = fault.unscoped === transport ? [] : Object.entries(scope);
    const wanted = (change: Change): boolean =>
      change.table === table && conditions.every(([field, value]) => change.record[field] === value);
    if (after !== undefined) {
      const missed = library.log.after(after).filter(wanted);
      const seen = library.log.after(0).slice(0, after).filter(wanted);
      for (const change of fault.replay?.(missed, seen) ?? missed) send(change);
    }
    const deliver = fault.deliver?.[transport]?.(send, library) ?? send;
    return library.log.listen((change) => {
      if (wanted(change)) deliver(change);
    });
  };
}
