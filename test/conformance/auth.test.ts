import { describe, expect, it } from "vitest";
import { verify } from "../../conformance/index.js";
import { contractFor, mockUrl, startExample, withOutcome } from "./servers.js";

const contract = contractFor("/realm", "/service");
const only = ["auth", "rest/create"];

describe("the auth group", () => {
  it("is skipped when -H gives another header", async () => {
    const report = await verify({ contract, url: await mockUrl(), headers: { "X-Tenant": "a" }, only, strict: true });
    expect(report).toMatchObject({ ok: true, counts: { passed: 2, warned: 0 } });
  });

  it("warns once when the server never asks for the token", async () => {
    const report = await verify({ contract, url: await mockUrl(), headers: { Authorization: "Bearer unused" }, only });
    expect(report.ok).toBe(true);
    expect(withOutcome(report, "warned").map(({ name }) => name)).toEqual(["auth/enforced"]);
  });

  it("passes a server that refuses an expired token, also read-only, and never shows the token", async () => {
    const { access } = await startExample();
    for (const readOnly of [false, true]) {
      const report = await verify({ contract, ...access, only: ["auth/expired"], readOnly });
      expect(report).toMatchObject({ ok: true, counts: { passed: 2, skipped: 0 } });
    }
    const lax = await startExample((core) => (core.access.hasExpired = () => false));
    const report = await verify({ contract, ...lax.access, only: ["auth/expired"] });
    expect(report.counts.failed).toBe(2);
    expect(JSON.stringify(report)).not.toContain(lax.access.expiredToken);
  });

  it("does not blame the server when the expired token is still valid", async () => {
    const { access } = await startExample();
    const report = await verify({ contract, ...access, expiredToken: access.limitedToken, only: ["auth/expired"] });
    expect(report.results[0]).toMatchObject({
      outcome: "could-not-run",
      reason: expect.stringContaining("valid until"),
    });
  });

  it("checks scopes with the one token, if that lacks some", async () => {
    const { core, access } = await startExample();
    const headers = { Authorization: `Bearer ${core.access.issue(["read:service", "write:service"])}` };
    const report = await verify({ contract, url: access.url, headers, only: ["auth"] });
    expect(report.ok).toBe(true);
    expect(report.results).toContainEqual(
      expect.objectContaining({ name: "auth/scope", target: "/realm", outcome: "passed" }),
    );
  });
});
