import { readdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { formatReport, type Report, verify } from "../../conformance/index.js";
import { contract } from "../../generated/semp/contract.js";
import { type Mock, startMock as startBundled } from "../../generated/semp/mock.js";
import { loadContract } from "../../generator/load/load-contract.js";
import { startMock } from "../../mock/index.js";
import { corpusFile } from "../support/outside.js";
import { contrary, faults } from "./semp-faults.js";
import { after, before, metaOnly, startSempProxy } from "./semp-proxy.js";
import { failuresOf, withOutcome } from "./servers.js";

let mock: Mock;
let atStart: unknown;
const vpnsAt = async (url: string) =>
  ((await (await fetch(new URL("/SEMP/v2/config/msgVpns", url))).json()) as any).data;

beforeAll(async () => {
  mock = await startBundled();
  atStart = await vpnsAt(mock.url);
});
afterAll(() => mock.stop());

async function expectNothingLeft(report: Report) {
  expect(report.leftovers).toEqual([]);
  expect(await vpnsAt(mock.url)).toEqual(atStart);
}

function expectAllPassed(report: Report, atLeast: number) {
  expect(report.counts.passed, formatReport(report)).toBe(report.results.length);
  expect(report.counts.passed).toBeGreaterThanOrEqual(atLeast);
  expect(report.leftovers).toEqual([]);
}

describe("a sound server", () => {
  test("the mock passes on the bundled contract", async () => {
    const report = await verify({ contract, url: mock.url, strict: true });
    expectAllPassed(report, 150);
    await expectNothingLeft(report);
  });

  test.for([
    { apis: ["config", "monitor", "action"], atLeast: 200, path: "" },
    { apis: ["action"], atLeast: 7, path: "/SEMP/v2" },
  ])("the mock passes on the vendor's $apis", { timeout: 60_000 }, async ({ apis, atLeast, path }, context) => {
    const folders = apis.map((api) => corpusFile(context, `semp-${api}`));
    const { contract } = await loadContract({ openapi: folders.map((each) => join(each, readdirSync(each)[0]!)) });
    const vendor = await startMock({ contract });
    onTestFinished(() => vendor.stop());
    expectAllPassed(await verify({ contract, url: new URL(vendor.url).origin + path, strict: true }), atLeast);
  });

  test("one that takes the other open choices is not failed", { timeout: 60_000 }, async () => {
    // Fewer types of object make the run short.
    const collections = contract.collections.filter(({ path }) => !/bridges|aclProfiles/.test(path));
    const url = await startSempProxy(mock.url, contrary);
    const report = await verify({ contract: { ...contract, collections }, url, strict: true });
    expect(report.ok, formatReport(report)).toBe(true);
    expect(new Set(withOutcome(report, "skipped").map(({ name }) => name))).toEqual(new Set(["deletion/built-in"]));
    await expectNothingLeft(report);
  });

  test("a sample that a broker refuses is skipped, with the reason", async () => {
    const url = await startSempProxy(mock.url, async (call, forward) =>
      call.body?.bridgeName ? metaOnly(call, 14) : forward(),
    );
    const report = await verify({ contract, url, only: ["ids/composite"], strict: true });
    expect(report.ok).toBe(true);
    expect(withOutcome(report, "skipped")[0]?.reason).toMatch(/sample was refused.*code 14/);
  });

  test.for(["", "/SEMP/v2/", "/SEMP/v2/config", "/SEMP/v2/monitor"])("the URL may end in '%s'", async (path) => {
    expectAllPassed(await verify({ contract, url: new URL(mock.url).origin + path, only: ["envelope/error"] }), 3);
  });
});

describe("planted faults", () => {
  test.for(faults)("%s is caught by %s", async ([, check, rule, twist]) => {
    const [url, stop] = [await startSempProxy(mock.url, twist), new AbortController()];
    const onResult = ({ outcome }: { outcome: string }) => outcome === "failed" && stop.abort();
    const report = await verify({ contract, url, only: [check], signal: stop.signal, onResult });
    expect(failuresOf(report), formatReport(report)).toContain(`${check} ${rule}`);
    await expectNothingLeft(report);
  });

  test("a flaw in every envelope is reported once", async () => {
    const url = await startSempProxy(
      mock.url,
      after(({ meta }) => delete meta.request),
    );
    expect(failuresOf(await verify({ contract, url, only: ["deletion/built-in"] }))).toEqual(["contract/meta S12"]);
  });

  test("a server is held to const, read-only and requires-disable attributes where the contract has them", async () => {
    const stricter = structuredClone(contract);
    const { properties } = stricter.schemas.MsgVpnQueue as any;
    properties.maxBindCount["x-readOnlyOther"] = true;
    Object.assign(properties.maxMsgSize, { "x-readOnlyOther": true, "x-readOnlyPost": true });
    properties.maxTtl["x-requiresDisable"] = ["ingressEnabled"];
    const only = ["attributes/write-back", "attributes/const", "attributes/requires-disable"];
    const keeper = await startMock({ contract: stricter });
    onTestFinished(() => keeper.stop());
    expectAllPassed(await verify({ contract: stricter, url: keeper.url, only }), 3);
    const report = await verify({ contract: stricter, url: mock.url, only });
    expect(withOutcome(report, "failed").map(({ name }) => name)).toEqual(only);
  });
});

describe("on a shared broker", () => {
  test("a read-only run sends only GET", async () => {
    const methods = new Set<string>();
    const url = await startSempProxy(
      mock.url,
      before(({ method }) => methods.add(method)),
    );
    const report = await verify({ contract, url, readOnly: true, strict: true });
    expect([report.ok, report.counts.passed, [...methods]]).toEqual([true, 21, ["GET"]]);
  });

  test("an interrupted run has written only in its own VPNs, and removes them", async () => {
    const stop = new AbortController();
    const written: string[] = [];
    const twist = before(({ method, url, body }) => {
      if (method !== "GET") written.push(url.pathname.split("/")[5] ?? body.msgVpnName);
      if (written.length === 40) stop.abort();
    });
    const report = await verify({ contract, url: await startSempProxy(mock.url, twist), signal: stop.signal });
    expect(report.counts["could-not-run"]).toBeGreaterThan(100);
    expect(written.filter((name) => !/^ls[0-9a-f]{8}-/.test(name))).toEqual([]);
    await expectNothingLeft(report);
  });

  test("an object that the server put under another id does not keep the VPN alive", async () => {
    const url = await startSempProxy(
      mock.url,
      before(({ body }) => body?.queueName && (body.queueName += "x")),
    );
    const report = await verify({ contract, url, only: ["envelope/object"] });
    expect(report.ok).toBe(false);
    await expectNothingLeft(report);
  });

  test("a user who may not write gets no verdict, and advice", async () => {
    const url = await startSempProxy(mock.url, async (call, forward) =>
      call.method === "GET" ? forward() : metaOnly(call, 72),
    );
    const { results } = await verify({ contract, url, only: ["envelope/object"] });
    expect(results).toMatchObject([{ outcome: "could-not-run", reason: expect.stringContaining("--read-only") }]);
  });
});
