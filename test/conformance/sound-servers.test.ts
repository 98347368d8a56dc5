import { describe, expect, it } from "vitest";
import { type Report, verify } from "../../conformance/index.js";
import { type Frame, isCatchingUp, isReady, startProxy, type Twist } from "./proxy.js";
import { contractFor, mockUrl } from "./servers.js";

const some = contractFor("/client", "/client/{clientId}/port");

const streamGroups = ["ready", "entry", "rename", "resume"];

const notPassed = ({ results }: Report): unknown[] =>
  results.filter(({ outcome, reason }) => outcome !== "passed" && !reason?.startsWith("it needs "));

/** Sends only each record's last missed change, newest first, as `present` or `delete`, and no `ready`. */
const mergedResume: Twist = {
  frame(frame, stream) {
    if (!isCatchingUp(stream)) return [frame];
    if (!isReady(frame)) return [];
    const last = new Map<string, Frame>(stream.earlier.map((each) => [each.data.entryUUID, each]));
    return [...last.values()].reverse().map(({ event, data }) => ({
      event,
      id: stream.cookie,
      data: { ...data, syncOp: data.syncOp === "delete" ? "delete" : "present" },
    }));
  },
};

const choices: Record<string, Twist> = {
  "CR line ends, comments, multi-line data and split chunks": {
    write({ event, id, data }, response) {
      const lines = JSON.stringify(data, null, 1)
        .split("\n")
        .map((line) => `data:${line}`);
      const text = [": hello", ...lines, ...(id ? [`id:${id}`] : []), "retry: 10", `event:${event}`, "", ""].join("\r");
      response.write(text.slice(0, 20));
      response.write(text.slice(20));
    },
  },
  "late delivery": { delay: 60 },
};

describe("a sound server", () => {
  it.for(Object.entries(choices))("passes with %s", async ([, twist]) => {
    const url = await startProxy(await mockUrl(), twist);
    expect(notPassed(await verify({ contract: some, url, only: streamGroups }))).toEqual([]);
  });

  it("passes with a resume that merges changes and sends no ready", async () => {
    const url = await startProxy(await mockUrl(), mergedResume);
    const report = await verify({ contract: some, url, only: ["resume", "model"] });
    expect(report.results.filter(({ outcome }) => !["passed", "warned"].includes(outcome))).toEqual([]);
    expect(report.ok).toBe(true);
  });

  it("passes while someone else writes, and while another run is under way", async () => {
    const url = await mockUrl();
    const send = (method: string, path: string, body?: unknown): Promise<unknown> =>
      fetch(url + path, {
        method,
        headers: body ? { "content-type": "application/json" } : {},
        body: JSON.stringify(body),
      }).then((reply) => reply.text());
    let isOver = false;
    const writer = (async () => {
      while (!isOver) {
        await send("POST", "/client", { id: "203.0.113.1" });
        await send("PATCH", "/client/192.0.2.1", { freeradiusClientComment: String(performance.now()) });
        await send("POST", "/rename", { url: "/client/203.0.113.1", id: "203.0.113.2" });
        await send("DELETE", "/client/203.0.113.2");
      }
    })();

    const run = (): Promise<Report> => verify({ contract: contractFor("/client"), url, seed: 7 });
    const reports = await Promise.all([run(), run()]).finally(() => (isOver = true));
    await writer;
    expect(reports.flatMap(notPassed)).toEqual([]);
  });
});

describe("a departure from an advisory rule", () => {
  const cases: [string, string, string, Twist][] = [
    [
      "empty answers to writes",
      "ready",
      "contract/write-body",
      { reply: (body, { method }) => (method === "GET" ? body : "") },
    ],
    [
      "400 for several filters",
      "rest/filter-all",
      "rest/filter-all",
      { call: ({ url }, response) => url.includes("&filter_") && Boolean(response.writeHead(400).end()) },
    ],
    [
      "403 for a DELETE that lacks prune",
      "rest/delete-parent",
      "rest/delete-parent",
      { status: (status) => (status === 409 ? 403 : status) },
    ],
    ["heartbeat events", "ready", "contract/events", { frame: (frame) => [{ event: "ping", data: 1 }, frame] }],
    [
      "a live event sent twice",
      "entry",
      "entry/add",
      { frame: (frame) => (frame.data.syncOp === "add" ? [frame, frame] : [frame]) },
    ],
    [
      "410 for an unknown cookie",
      "resume",
      "resume/unknown-cookie",
      {
        call: ({ headers }, response) =>
          /^ls\w{8}-/.test(String(headers["last-event-id"])) && Boolean(response.writeHead(410).end()),
      },
    ],
  ];

  it.for(cases)("%s warns, and fails only when strict", async ([, group, name, twist]) => {
    const options = {
      contract: contractFor("/accessDevice", "/accessDevice/{accessDeviceId}/port"),
      url: await startProxy(await mockUrl(), twist),
      only: [group],
    };

    const lenient = await verify(options);
    expect(lenient.ok).toBe(true);
    expect(lenient.results).toContainEqual(expect.objectContaining({ name, outcome: "warned" }));
    const strict = await verify({ ...options, strict: true });
    expect(strict.ok).toBe(false);
    expect(strict.results).toContainEqual(expect.objectContaining({ name, outcome: "failed" }));
  });
});
