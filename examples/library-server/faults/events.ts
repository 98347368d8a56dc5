import type { Listener, TableName } from "../core/changes.js";
import type { Library } from "../core/library.js";
import { shown } from "../core/table.js";
import type { Fault, Faults, Transport } from "./fault.js";

/** How long a message waits where a fault slows it down, in milliseconds. */
const lag = 120;

const deliveries: Record<string, (send: Listener, library: Library) => Listener> = {
  "update-missing": (send) => (change) => {
    if (change.kind !== "updated") send(change);
  },
  duplicate: (send) => (change) => {
    send(change);
    if (change.kind === "updated") send(change);
  },
  // As with two workers, of which one is slow.
  "out-of-order": (send) => {
    let count = 0;
    return (change) => void setTimeout(send, count++ % 2 === 0 ? lag : 0, change);
  },
  invalid: (send) => (change) => send({ ...change, record: { ...change.record, createdAt: Date.now() } }),
  "stale-record": (send) => (change) => send({ ...change, record: change.previous ?? change.record }),
  // The record is read when the message is sent, and not when it was written.
  "late-record": (send, library) => (change) =>
    void setTimeout(() => {
      const now = library[change.table].rows.get(String(change.record.id));
      send({ ...change, record: now ? shown(now) : change.record });
    }, lag),
};

const onEachTransport = (["sse", "ndjson", "websocket", "webhook", "callback"] as const).flatMap((transport) =>
  Object.entries(deliveries).map(([name, deliver]): [string, Fault] => [
    `${transport}-${name}`,
    { deliver: { [transport]: deliver } },
  ]),
);

function missing(transport: Transport, kind: "created" | "deleted"): Fault {
  return {
    deliver: {
      [transport]:
        (send: Listener): Listener =>
        (change) => {
          if (change.kind !== kind) send(change);
        },
    },
  };
}

/** An update is announced before its body is validated. */
function announcedThoughRefused(operation: string, table: TableName, parameter: string): Fault {
  return {
    refused(refusedOperation, path, library) {
      const row = library[table].rows.get(path[parameter] ?? "");
      if (refusedOperation === operation && row) library.log.publish({ table, kind: "updated", record: shown(row) });
    },
  };
}

export const events: Faults = {
  ...Object.fromEntries(onEachTransport),
  "sse-delete-missing": missing("sse", "deleted"),
  "ndjson-create-missing": missing("ndjson", "created"),
  "websocket-delete-missing": missing("websocket", "deleted"),
  "webhook-create-missing": missing("webhook", "created"),
  "sse-out-of-scope": { unscoped: "sse" },
  "websocket-out-of-scope": { unscoped: "websocket" },
  "callback-out-of-scope": { unscoped: "callback" },
  "sse-for-refused-write": announcedThoughRefused("updateBook", "books", "bookId"),
  "ndjson-for-refused-write": announcedThoughRefused("updateMember", "members", "memberId"),
  "websocket-for-refused-write": announcedThoughRefused("updateLoan", "loans", "loanId"),
  "webhook-for-refused-write": announcedThoughRefused("replaceBranch", "branches", "branchId"),
  "ndjson-write-only-leaks": {
    deliver: {
      ndjson:
        (send, { members }) =>
        (change) =>
          send({ ...change, record: members.rows.get(String(change.record.id)) ?? change.record }),
    },
  },
  "sse-resume-ignored": { replay: () => [] },
  "sse-resume-loses-one": { replay: (missed) => missed.slice(1) },
  "sse-resume-loses-deletes": { replay: (missed) => missed.filter(({ kind }) => kind !== "deleted") },
  "sse-resume-repeats-one": { replay: (missed, seen) => [...seen.slice(-1), ...missed] },
};
