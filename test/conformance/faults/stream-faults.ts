import { randomUUID } from "node:crypto";
import type { Selection } from "../../../examples/subman-server/core/filters.js";
import type { Notice } from "../../../examples/subman-server/core/streams.js";
import { around, editEntries, type Fault, type Plant, rewriteEvents } from "./fault.js";

const isReady = ({ event }: { event: string }) => event === "ready";

const onRename =
  (rewrite: (removed: Notice, added: Notice) => Notice[]): Plant =>
  ({ streams }) =>
    around(streams, "noticesOf", (noticesOf, selects, change) => {
      const notices = noticesOf(selects, change);
      return notices.length === 2 ? rewrite(notices[0], notices[1]) : notices;
    });

/** Each event of such a batch carries the cookie of the batch's end. */
const earlyCookies =
  (applies: (notices: Notice[], isReplay: boolean) => boolean): Plant =>
  ({ streams }) =>
    around(streams, "batch", (batch, subscriber, notices, from, to) =>
      batch(subscriber, notices, applies(notices, !from.hasReplay) ? to : from, to),
    );

const withoutFilter =
  (applies: (cookie?: string) => boolean): Plant =>
  ({ filters, streams }) => {
    const unfiltered = new WeakMap<Selection, Selection>();
    around(filters, "selectionFor", (select, address, url) => {
      const selects = select(address, url);
      unfiltered.set(selects, select(address, ""));
      return selects;
    });
    around(streams, "follow", (follow, subscriber) =>
      follow(applies(subscriber.cookie) ? { ...subscriber, selects: unfiltered.get(subscriber.selects)! } : subscriber),
    );
  };

export const streamFaults: Fault[] = [
  [
    "no ready for an empty collection",
    "ready/empty",
    "E3",
    rewriteEvents((event, earlier) => (isReady(event) && earlier.length === 0 ? [] : [event])),
  ],
  ["ready twice", "ready/replay", "E3", rewriteEvents((event) => (isReady(event) ? [event, event] : [event]))],
  ["a replay of adds", "ready/replay", "E2", editEntries("present", ({ data }) => (data.syncOp = "add"))],
  [
    "a replay that stops after one page",
    "ready/long",
    "E2",
    ({ streams }) => around(streams, "catchUp", (catchUp, ...args) => catchUp(...args).slice(0, 100)),
  ],
  ["a replay that ignores the filter", "ready/filter", "E9", withoutFilter(() => true)],
  [
    "an item stream of the whole collection",
    "ready/item",
    "E2",
    ({ filters }) =>
      around(filters, "selectionFor", (select, address, url) => select({ ...address, id: undefined }, url)),
  ],

  [
    "a modify that lacks a field",
    "entry/modify",
    "E5",
    editEntries("modify", ({ data }) => delete data.body.freeradiusClientComment),
  ],
  ["no modify", "entry/modify", "E4", rewriteEvents((event) => (event.data.syncOp === "modify" ? [] : [event]))],
  [
    "a new entryUUID on modify",
    "entry/modify",
    "E7",
    editEntries("modify", ({ data }) => (data.entryUUID = randomUUID())),
  ],
  [
    "an entryUUID that is used again",
    "entry/identity",
    "E7",
    ({ store }) => {
      const uuids = new Map<string, string>();
      around(store, "commit", (commit, { before, after, uuid }) => {
        const first = uuids.get(after?.address.path ?? "") ?? uuid;
        if (after) uuids.set(after.address.path, first);
        commit({ uuid: first, before, after: after && { ...after, uuid: first } });
      });
    },
  ],
  ["no cookie on a delete", "entry/delete", "E12", editEntries("delete", (event) => delete event.id)],
  [
    "a space for + in _url",
    "entry/url",
    "E6",
    editEntries("present", ({ data }) => (data.body._url = data.body._url.replace("%2B", "%20"))),
  ],
  ["live events that ignore the filter", "entry/filter", "E9", withoutFilter(() => true)],
  [
    "a stream that has the records of other parents",
    "entry/scope",
    "E9",
    ({ filters }) => (filters.isIn = ({ collection }, { address }) => address.collection === collection),
  ],
  [
    "a silent prune of grandchildren",
    "entry/prune-deep",
    "E8",
    ({ store }) =>
      around(store, "remove", (remove, entry) => {
        const start = store.log.length;
        remove(entry);
        const direct = store.log
          .splice(start)
          .filter(({ before }) => before === entry || before?.address.parent === entry.address.path);
        store.log.push(...direct);
      }),
  ],

  ["a rename as modify", "rename/pair", "E10", onRename((_, added) => [{ ...added, syncOp: "modify" }])],
  ["a rename without its add", "rename/pair", "E10", onRename((removed) => [removed])],
  ["the add before the delete", "rename/pair", "E10", onRename((removed, added) => [added, removed])],
  [
    "a rename to a new entryUUID",
    "rename/pair",
    "E10",
    ({ store }) =>
      (store.move = (entry, address, fields) => {
        store.remove(entry);
        store.put(address, fields);
      }),
  ],
  [
    "a rename that gives the children new entryUUIDs",
    "rename/children",
    "E7",
    ({ store }) =>
      around(store, "move", (move, entry, address, fields) => {
        move(entry, address, fields);
        for (const child of store.descendants(address)) {
          store.remove(child);
          store.put(child.address, child.fields);
        }
      }),
  ],

  [
    "a cookie that is ignored",
    "resume/idle",
    "E13",
    ({ streams }) => around(streams, "follow", (follow, subscriber) => follow({ ...subscriber, cookie: undefined })),
  ],
  [
    "a resume that is off by one",
    "resume/live",
    "E13",
    ({ streams }) => around(streams, "catchUp", (catchUp, ...args) => catchUp(...args).slice(1)),
  ],
  [
    "a resume without deletes",
    "resume/replay",
    "E13",
    ({ streams }) =>
      around(streams, "catchUp", (catchUp, ...args) => catchUp(...args).filter(({ syncOp }) => syncOp !== "delete")),
  ],
  ["one cookie for the whole replay", "resume/replay", "E13", earlyCookies((_, isReplay) => isReplay)],
  [
    "one cookie for both halves of a rename",
    "resume/live",
    "E13",
    earlyCookies((notices) => notices.at(-1)?.syncOp === "add"),
  ],
  [
    "one cookie for all missed changes",
    "resume/twice",
    "E13",
    earlyCookies((notices, isReplay) => !isReplay && notices.at(-1)?.syncOp === "present"),
  ],
  ["a resume that forgets the filter", "resume/filter", "E13", withoutFilter((cookie) => cookie !== undefined)],

  [
    "no event for a record whose id was used before",
    "model/sequence",
    "model",
    ({ store, writes }) =>
      around(writes, "create", (create, write) => {
        const wasUsed = store.log.some(({ before }) => before?.fields.id === write.body.id);
        const entry = create(write);
        if (wasUsed) store.log.pop();
        return entry;
      }),
  ],
];
