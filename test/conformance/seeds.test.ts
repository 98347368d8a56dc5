import { describe, expect, it } from "vitest";
import { formatReport, verify } from "../../conformance/index.js";
import { contract } from "../../generated/subman/contract.js";
import { everything, mockWithLdap, startExample, withOutcome } from "./servers.js";

/** `LIVESPEC_SEEDS=20` makes the long run. */
const seeds = Array.from({ length: Number(process.env.LIVESPEC_SEEDS ?? 1) }, (_, index) => index + 1);

describe.for(seeds)("a whole run with the seed %i", { timeout: 240_000 }, (seed) => {
  it("passes the mock under --strict, and leaves it as it was", async () => {
    const { url, ldap } = await mockWithLdap({ empty: seed % 2 === 0 });
    const before = await everything(url);

    const report = await verify({ contract, url, ldap, seed, strict: true });

    expect(report, formatReport(report)).toMatchObject({ ok: true, leftovers: [] });
    expect(withOutcome(report, "skipped").filter(({ name }) => !/^auth\/|heartbeat/.test(name))).toEqual([]);
    for (const name of ["ready/replay", "entry/add", "rename/pair", "resume/replay", "rest/create", "model/sequence"]) {
      const targets = report.results.filter((result) => result.name === name).map(({ target }) => target);
      expect(targets).toEqual(expect.arrayContaining(contract.collections.map(({ path }) => path)));
    }
    expect(await everything(url)).toEqual(before);
  });

  it("passes the example server, warns of its choices, and leaves it empty", async () => {
    const { core, access } = await startExample();

    const report = await verify({ contract, ...access, seed: 1000 + seed });

    expect(report, formatReport(report)).toMatchObject({ ok: true, leftovers: [] });
    const warnings = withOutcome(report, "warned").flatMap(({ findings }) => findings.map(({ rule }) => rule.id));
    expect([...new Set(warnings)].sort()).toEqual(["E13", "E15", "E9", "R13", "R4", "R5", "R6", "R8", "R9"]);
    expect(withOutcome(report, "passed").map(({ name }) => name)).toContain("auth/scope");
    expect(core.store.all()).toEqual([]);
  });
});
