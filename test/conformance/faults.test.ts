import { createHash, randomUUID } from "node:crypto";
import { describe, expect, it } from "vitest";
import { verify } from "../../conformance/index.js";
import {
  drop,
  edit,
  type Frame,
  isAddOfRename,
  isCatchingUp,
  isReady,
  startProxy,
  type StreamInfo,
  type Twist,
} from "./proxy.js";
import { contractFor, everything, mockUrl } from "./servers.js";

const contract = contractFor("/accessDevice", "/realm/{realmId}/subscriber");

const uuidFrom = (text: string): string =>
  createHash("md5")
    .update(text)
    .digest("hex")
    .replace(/(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");

const ignoreStreamFilter = (when: (isResumed: boolean) => boolean): Twist => ({
  call: (call) => when("last-event-id" in call.headers) && (call.url = call.url.replace(/&filter_.*/, "")),
});

/** Resuming from a chosen entry's cookie goes on from after the event that `skipTo` picks. */
function cookiesSkip(
  isChosen: (frame: Frame, stream: StreamInfo) => unknown,
  skipTo: (frame: Frame, stream: StreamInfo) => unknown,
): Twist {
  const later = new Map<unknown, string>();
  const pending = new WeakMap<Frame[], unknown[]>();
  return {
    call: ({ headers }) =>
      later.has(headers["last-event-id"]) && (headers["last-event-id"] = later.get(headers["last-event-id"])),
    frame(frame, stream) {
      const { earlier } = stream;
      if (skipTo(frame, stream))
        for (const id of pending.get(earlier)?.splice(0) ?? []) later.set(id, frame.id ?? earlier.at(-1)!.id!);
      if (isChosen(frame, stream)) pending.set(earlier, [...(pending.get(earlier) ?? []), frame.id]);
      return [frame];
    },
  };
}

const faults: [fault: string, check: string, rule: string, twist: Twist][] = [
  [
    "no ready for an empty collection",
    "ready/empty",
    "E3",
    drop((frame, { earlier }) => isReady(frame) && earlier.length === 0),
  ],
  ["ready twice", "ready/replay", "E3", { frame: (frame) => (isReady(frame) ? [frame, frame] : [frame]) }],
  [
    "data in ready",
    "ready/empty",
    "E3",
    { frame: (frame) => [isReady(frame) ? { ...frame, data: { count: 1 } } : frame] },
  ],
  ["a replay of adds", "ready/replay", "E2", edit("present", ({ data }) => (data.syncOp = "add"))],
  [
    "a replay that stops at 100",
    "ready/long",
    "E2",
    drop(({ data }, { earlier }) => data.syncOp === "present" && earlier.length >= 100),
  ],
  ["a replay without older records", "ready/existing", "E2", drop(({ data }) => data.body?.id === "olt-harbour")],
  ["a replay that ignores the filter", "ready/filter", "E9", ignoreStreamFilter(() => true)],
  [
    "an item stream of the whole collection",
    "ready/item",
    "E2",
    { call: (call) => (call.url = call.url.replace(/\/ls[^/]*\?subscribe/, "?subscribe")) },
  ],

  [
    "a modify that lacks a field",
    "entry/modify",
    "E5",
    edit("modify", ({ data }) => delete data.body.freeradiusClientComment),
  ],
  ["no modify", "entry/modify", "E4", drop(({ data }) => data.syncOp === "modify")],
  ["a new entryUUID on modify", "entry/modify", "E7", edit("modify", ({ data }) => (data.entryUUID = randomUUID()))],
  [
    "an entryUUID made from the id",
    "entry/identity",
    "E7",
    edit(undefined, ({ data }) => (data.entryUUID = uuidFrom(data.body.id))),
  ],
  ["a field in a tombstone", "entry/delete", "E8", edit("delete", ({ data }) => (data.body.serviceStatus = "enabled"))],
  ["no cookie on a delete", "entry/delete", "E12", edit("delete", (frame) => delete frame.id)],
  [
    "a space for + in _url",
    "entry/url",
    "E6",
    edit(undefined, ({ data }) => (data.body._url = data.body._url.replace("+", "%20"))),
  ],
  [
    "a boolean as text",
    "entry/add",
    "contract",
    edit("add", ({ data }) => "portBinding" in data.body && (data.body.portBinding = "FALSE")),
  ],
  ["live events that ignore the filter", "entry/filter", "E9", ignoreStreamFilter(() => true)],

  [
    "a rename as modify",
    "rename/pair",
    "E10",
    edit("add", (frame, stream) => isAddOfRename(frame, stream) && (frame.data.syncOp = "modify")),
  ],
  ["a rename without its add", "rename/pair", "E10", drop(isAddOfRename)],
  [
    "a rename to a new entryUUID",
    "rename/pair",
    "E10",
    edit("add", (frame, stream) => isAddOfRename(frame, stream) && (frame.data.entryUUID = randomUUID())),
  ],
  [
    "a modify after the pair",
    "rename/pair",
    "E10",
    {
      frame: (frame, stream) =>
        isAddOfRename(frame, stream) ? [frame, { ...frame, data: { ...frame.data, syncOp: "modify" } }] : [frame],
    },
  ],
  [
    "the old _url in the add",
    "rename/pair",
    "E6",
    edit(
      "add",
      (frame, stream) => isAddOfRename(frame, stream) && (frame.data.body._url = stream.earlier.at(-1)!.data.body._url),
    ),
  ],

  [
    "a cookie that is ignored",
    "resume/idle",
    "E13",
    { call: ({ headers }) => delete headers["last-event-id"] && undefined },
  ],
  [
    "a resume that skips ahead",
    "resume/live",
    "E13",
    drop((_, stream) => isCatchingUp(stream) && stream.earlier.length < 3),
  ],
  [
    "a resume without deletes",
    "resume/replay",
    "E13",
    drop(({ data }, stream) => isCatchingUp(stream) && data.syncOp === "delete"),
  ],
  [
    "one cookie for the whole replay",
    "resume/replay",
    "E13",
    cookiesSkip(({ data }) => data.syncOp === "present", isReady),
  ],
  [
    "one cookie for both halves of a rename",
    "resume/live",
    "E13",
    cookiesSkip(({ data }, { earlier }) => data.syncOp === "delete" && earlier.some(isReady), isAddOfRename),
  ],
  [
    "one cookie for all missed changes",
    "resume/twice",
    "E13",
    cookiesSkip((frame, stream) => isCatchingUp(stream) && !isReady(frame), isReady),
  ],
  [
    "a change that the first stream lost",
    "resume/in-flight",
    "E13",
    drop(({ data }, { earlier, isResumed }) => !isResumed && data.syncOp === "modify" && earlier.some(isReady)),
  ],
  ["a resume that forgets the filter", "resume/filter", "E13", ignoreStreamFilter((isResumed) => isResumed)],
  [
    "a long cookie that is accepted",
    "resume/bad-cookie",
    "E14",
    { call: ({ headers }) => String(headers["last-event-id"]).length > 1024 && (headers["last-event-id"] = "x") },
  ],
];

describe("a server with one fault", () => {
  it.for(faults)("%s fails %s by %s", async ([, check, rule, twist]) => {
    const mock = await mockUrl();
    const before = await everything(mock);
    const url = await startProxy(mock, twist);

    const report = await verify({ contract, url, only: [check.split("/")[0]!], timeout: 1500, seed: 1 });

    const failed = report.results.filter(({ outcome }) => outcome === "failed");
    expect(failed.map(({ name, findings }) => `${name} ${findings[0]?.rule.id}`)).toContain(`${check} ${rule}`);
    expect(report.ok).toBe(false);
    expect(await everything(mock)).toEqual(before);
  });
});
