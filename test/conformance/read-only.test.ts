import { describe, expect, it } from "vitest";
import { formatReport, verify } from "../../conformance/index.js";
import { contract } from "../../generated/subman/contract.js";
import { drop, edit, startProxy, type Twist } from "./proxy.js";
import { contractFor, failuresOf, mockUrl, mockWithLdap, withOutcome } from "./servers.js";

describe("a read-only run", () => {
  it.for([{ empty: false }, { empty: true }])("sends nothing but GET, and passes the mock with %o", async (options) => {
    const mock = await mockWithLdap(options);
    const methods = new Set<string>();
    const url = await startProxy(mock.url, { call: ({ method }) => void methods.add(method) });

    const report = await verify({ contract, url, ldap: mock.ldap, readOnly: true, strict: true });

    expect(report.ok, formatReport(report)).toBe(true);
    expect([...methods]).toEqual(["GET"]);
    expect(withOutcome(report, "passed").filter(({ name }) => name.startsWith("syncrepl/"))).toEqual([]);
    const replays = withOutcome(report, "passed").filter(({ name }) => name === "ready/as-found");
    expect(replays.length).toBeGreaterThanOrEqual(options.empty ? 6 : 13);
  });

  it.for<[string, string, Twist]>([
    ["a record that the replay lacks", "ready/as-found E2", drop(({ data }) => data.body?.id === "example.org")],
    ["a partial body", "ready/as-found E2", edit("present", ({ data }) => delete data.body.description)],
    ["a resume that loses the rest of the replay", "resume/as-found E13", drop((_, { isResumed }) => isResumed)],
    ["no timestamps", "rest/as-found R11", { call: (call) => (call.url = call.url.replace("?timestamps=true", "")) }],
  ])("catches %s", async ([, failure, twist]) => {
    const url = await startProxy(await mockUrl(), twist);
    const report = await verify({ contract: contractFor("/realm"), url, readOnly: true, timeout: 1000 });
    expect(failuresOf(report)).toContain(failure);
  });

  it("is not ok when every chosen check needs to write", async () => {
    const report = await verify({ contract, url: await mockUrl(), readOnly: true, only: ["model"] });
    expect(report).toMatchObject({ ok: false, counts: { passed: 0, failed: 0 } });
  });
});
