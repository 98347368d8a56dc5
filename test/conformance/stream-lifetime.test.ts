import { describe, expect, it, onTestFinished } from "vitest";
import { formatReport, verify, type VerifyOptions } from "../../conformance/index.js";
import { startMock } from "../../generated/subman/mock.js";
import { around, editEntries, type Plant } from "./faults/fault.js";
import { isReady, startProxy } from "./proxy.js";
import { contractFor, failuresOf, mockUrl, startExample } from "./servers.js";

const contract = contractFor("/realm", "/realm/{realmId}/subscriber");

describe("ready/heartbeat", () => {
  const run = (url: string, options?: Partial<VerifyOptions>) =>
    verify({ contract, url, only: ["ready/heartbeat"], heartbeat: 100, ...options });

  async function beatingMock() {
    const mock = await startMock({ keepAliveMs: 100 });
    onTestFinished(() => mock.stop());
    return mock.url;
  }

  it("passes a server that keeps the interval, and waits only when it is given one", async () => {
    const url = await beatingMock();
    expect((await run(url)).results).toMatchObject([{ outcome: "passed" }]);
    expect((await run(url, { heartbeat: undefined })).results).toMatchObject([
      { outcome: "skipped", reason: expect.stringContaining("--heartbeat") },
    ]);
    await expect(run(url, { heartbeat: 0 })).rejects.toThrow("above 0");
  });

  it("warns of a proxy that swallows comments", async () => {
    const report = await run(await startProxy(await beatingMock(), {}));
    expect(report.results).toMatchObject([
      { outcome: "warned", findings: [{ rule: { id: "E16" }, actual: expect.stringContaining("silence") }] },
    ]);
  });

  it("warns of an idle stream that is closed", async () => {
    const url = await startProxy(await beatingMock(), {
      write(frame, response) {
        response.write(`event: ${frame.event}\nid: ${frame.id}\ndata: ${JSON.stringify(frame.data)}\n\n`);
        if (isReady(frame)) response.end();
      },
    });
    expect((await run(url, { heartbeat: 5000 })).results).toMatchObject([
      { outcome: "warned", findings: [{ actual: "the server ended the stream" }] },
    ]);
  });
});

describe("rename/parent", () => {
  const options = { contract, only: ["rename/parent"], strict: true };

  it("passes whether the stream then ends or stays open", async () => {
    for (const access of [{ url: await mockUrl() }, (await startExample()).access]) {
      const report = await verify({ ...options, ...access });
      expect(report.results, formatReport(report)).toMatchObject([{ outcome: "passed" }]);
    }
  });

  const silence: Plant = ({ streams }) =>
    around(streams, "noticesOf", (noticesOf, selects, change) =>
      change.before && change.after ? [] : noticesOf(selects, change),
    );
  const newUuid = editEntries("delete", ({ data }) => (data.entryUUID = crypto.randomUUID()));

  it.for([
    ["a stream that says nothing", "E11", silence],
    ["a delete under another entryUUID", "E7", newUuid],
  ] as const)("finds %s by %s", async ([, rule, plant]) => {
    const { core, access } = await startExample(plant);
    const report = await verify({ ...options, ...access, timeout: 1500 });
    expect(failuresOf(report), formatReport(report)).toEqual([`rename/parent ${rule}`]);
    expect(core.store.all()).toEqual([]);
  });
});
