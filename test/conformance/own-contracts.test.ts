import { loadContract } from "livespec";
import { formatReport, verify } from "livespec/conformance";
import { startMock } from "livespec/mock";
import { expect, onTestFinished, test } from "vitest";
import { campusFiles } from "../support/campus-semp.js";
import { mockOf } from "../support/contracts.js";
import { ownContract, ownOpenApi } from "../support/own-contracts.js";

test.for(ownOpenApi)("the mock of %s passes", async (name) => {
  const api = await mockOf(ownContract(name));
  const report = await verify({ contract: api.contract, url: api.url });
  expect([report.ok, report.leftovers], formatReport(report)).toEqual([true, []]);
});

test.for([
  { apis: ["config", "monitor", "action"], atLeast: 130, path: "" },
  { apis: ["action"], atLeast: 7, path: "/SEMP/v2" },
])("the SEMP mock passes on the campus API's $apis", async ({ apis, atLeast, path }) => {
  const { contract } = await loadContract(campusFiles(apis));
  const mock = await startMock({ contract });
  onTestFinished(() => mock.stop());
  const report = await verify({ contract, url: new URL(mock.url).origin + path, strict: true });
  expect(report.counts.passed, formatReport(report)).toBe(report.results.length);
  expect(report.counts.passed).toBeGreaterThanOrEqual(atLeast);
  expect(report.leftovers).toEqual([]);
});
