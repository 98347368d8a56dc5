import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { formatReport, type Report, verify, type VerifyOptions } from "../../conformance/index.js";
import { contract } from "../../generated/ditto/contract.js";
import { startMock } from "../../generated/ditto/mock.js";
import { olderVersion, otherChoices } from "./ditto-choices.js";
import { faults } from "./ditto-faults.js";
import { refusal, startDittoProxy, type Twist } from "./ditto-proxy.js";
import { failuresOf, withOutcome } from "./servers.js";

let mock: Awaited<ReturnType<typeof startMock>>;
let before: unknown;

const everything = async () =>
  (await fetch(`${mock.url}/search/things?option=size(200)&fields=thingId,_revision`)).json();

const through = async (twist: Twist, options: Partial<VerifyOptions> = {}) =>
  verify({ contract, url: await startDittoProxy(mock.url, twist), strict: true, ...options });

const skippedIn = (report: Report) => [...new Set(withOutcome(report, "skipped").map(({ name }) => name))];

beforeAll(async () => {
  mock = await startMock({ keepAliveMs: 50 });
  before = await everything();
});
afterAll(() => mock.stop());
afterEach(async () => expect(await everything(), "the Things on the server").toEqual(before));

describe("a sound Ditto server", () => {
  it("passes every check under --strict, while somebody else writes", async () => {
    const guarded = await startMock({ auth: true, keepAliveMs: 50 });
    onTestFinished(() => guarded.stop());
    const headers = { authorization: `Basic ${btoa("ditto:ditto")}` };
    let isRunning = true;
    const stranger = (async () => {
      const init = { headers: { ...headers, "content-type": "application/json" } };
      while (isRunning) {
        const body = JSON.stringify({ attributes: { n: 5, site: "dock", mark: "x", rank: 1, group: 0 } });
        await (await fetch(`${guarded.url}/things/other:a`, { ...init, method: "PUT", body })).text();
        await fetch(`${guarded.url}/things/other:a`, { headers, method: "DELETE" });
      }
    })();

    const report = await verify({ contract, url: guarded.url, headers, strict: true });
    isRunning = false;
    await stranger;

    expect(withOutcome(report, "passed"), formatReport(report)).toEqual(report.results);
    expect(report.leftovers).toEqual([]);
  });

  it("passes with a lagging index, late streams and the other open choices", async () => {
    const report = await through(otherChoices());
    expect(report.ok, formatReport(report)).toBe(true);
    expect(skippedIn(report)).toEqual(["errors/unauthenticated"]);
  });

  it("has the checks for features that it lacks skipped", async () => {
    const report = await through(olderVersion, { only: ["optional", "rql/empty", "things/create"] });
    expect(report.ok, formatReport(report)).toBe(true);
    expect(withOutcome(report, "passed").map(({ name }) => name)).toEqual(["things/create"]);
  });

  it("gets nothing but GET under --read-only", async () => {
    const methods = new Set<string>();
    const report = await through({ call: ({ method }) => void methods.add(method) }, { readOnly: true });
    expect(report.ok, formatReport(report)).toBe(true);
    expect([...methods]).toEqual(["GET"]);
    expect(withOutcome(report, "passed").map(({ name }) => name)).toEqual(
      expect.arrayContaining(["as-found/things", "as-found/streamed", "changes/keep-alive", "rql/invalid"]),
    );
  });
});

describe("a Ditto server with one fault", () => {
  it.for(faults)("%s fails %s by %s", async ([fault, check, rule, twist]) => {
    // These show only when the time is up.
    const timeout = /silent|keep-alives|stays open|misses|search's ne/.test(fault) ? 500 : 5000;
    const report = await through(twist, { only: [check], timeout, strict: false });
    expect(failuresOf(report), formatReport(report)).toContain(`${check} ${rule}`);
  });

  it("fails for streams that need no credentials when the rest does", async () => {
    const twist: Twist = { call: ({ headers, isChanges }) => !headers.authorization && !isChanges && refusal(401) };
    const report = await through(twist, {
      only: ["errors/unauthenticated"],
      headers: { authorization: "Bearer secret" },
    });
    expect(failuresOf(report)).toEqual(["errors/unauthenticated D9"]);
  });

  it("fails under --read-only for a Thing without an ETag", async () => {
    const report = await through(
      { answer: ({ headers }) => delete headers.etag },
      { only: ["as-found"], readOnly: true },
    );
    expect(failuresOf(report)).toEqual(["as-found/things D8"]);
  });
});

describe("the clean-up", () => {
  it("removes the shared Things after an interruption in the middle of their creation", async () => {
    const interrupt = new AbortController();
    const twist: Twist = { call: ({ url }) => url.pathname.endsWith(":row20") && interrupt.abort() };
    const report = await through(twist, { only: ["search", "resume"], signal: interrupt.signal });
    expect(withOutcome(report, "could-not-run")[0].reason).toBe("the run was interrupted");
    expect(report.leftovers).toEqual([]);
  });

  it("removes the policy that Ditto makes for a Thing, after the Thing", async () => {
    const deleted: string[] = [];
    const twist: Twist = { call: ({ method, url }) => method === "DELETE" && deleted.push(url.pathname) };
    await through(twist, { only: ["patch/create"] });
    expect(deleted).toEqual([expect.stringContaining("/things/"), deleted[0].replace("things", "policies")]);
  });

  it("reports a Thing that the server will not delete", async () => {
    const twist: Twist = { call: ({ method }) => method === "DELETE" && refusal(503) };
    const { leftovers } = await through(twist, { only: ["patch/create"] });
    expect(leftovers).toEqual([
      { path: expect.stringMatching(/^\/things\/check0\./), reason: expect.stringContaining("503") },
    ]);
    await fetch(mock.url + leftovers[0].path, { method: "DELETE" });
  });
});
