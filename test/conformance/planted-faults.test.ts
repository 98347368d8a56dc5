import { join } from "node:path";
import { describe, test, type TestContext } from "vitest";
import { formatReport, verify, type VerifyOptions } from "../../conformance/index.js";
import { credentials } from "../../examples/library-server/core/access.js";
import type { Fault } from "../../examples/library-server/faults/fault.js";
import { faultsByKind } from "../../examples/library-server/faults/index.js";
import { startLibrary } from "../../examples/library-server/server.js";
import { loadContract } from "../../generator/index.js";
import { launchMock } from "../../mock/server/launch-mock.js";
import { freePort } from "../support/processes.js";
import { repoRoot } from "../support/project.js";

const { contract } = await loadContract({
  openapi: [join(repoRoot, "examples/library-server/openapi.yaml")],
  asyncapi: [join(repoRoot, "examples/library-server/asyncapi.yaml")],
});

/** `LIVESPEC_SEEDS=20` makes the long run. */
const seeds = Array.from({ length: Number(process.env.LIVESPEC_SEEDS ?? 1) }, (_, index) => index + 1);

/** `events-library.test.ts` has the faults of events. */
type Kind = Exclude<keyof typeof faultsByKind, "events">;

/** The groups that should find each kind of fault. */
const finders: Record<Kind, Pick<VerifyOptions, "only" | "examples" | "timeout">> = {
  validRefused: { only: ["boundaries"] },
  invalidAccepted: { only: ["invalid"] },
  crashes: { only: ["boundaries"] },
  rareCrashes: { only: ["examples"], examples: 50 },
  valuesAltered: { only: ["boundaries"] },
  records: { only: ["crud"], timeout: 1000 },
  listings: { only: ["listing"] },
  responses: { only: ["responses", "crud", "boundaries"] },
  security: { only: ["security"] },
};

/** The faults that `verify` does not find. */
const missed = [
  // The business rule refuses the value that the schema should have.
  "above-maximum-accepted",
];

async function libraryWith(fault: Fault, { onTestFinished }: TestContext) {
  const webhookPort = await freePort();
  const { url, library, stop } = await startLibrary({ fault, webhookUrl: `http://127.0.0.1:${webhookPort}` });
  onTestFinished(stop);
  return { library, access: { contract, url, headers: credentials, webhookPort } };
}

describe.concurrent.for(Object.keys(finders) as Kind[])("planted faults: %s", (kind) => {
  const planted = Object.entries<Fault>(faultsByKind[kind]).filter(([name]) => !missed.includes(name));

  for (const [name, fault] of planted)
    test(`${name} fails ${finders[kind].only!.join(" or ")}`, { timeout: 120_000 }, async (context) => {
      const { access } = await libraryWith(fault, context);
      const found = new AbortController();

      const report = await verify({
        ...access,
        ...finders[kind],
        seed: 1,
        signal: found.signal,
        onResult: ({ outcome }) => outcome === "failed" && found.abort(),
      });

      context.expect(report.counts.failed, formatReport(report)).toBeGreaterThan(0);
    });
});

describe.concurrent.for(seeds)("a whole run with the seed %i", { timeout: 240_000 }, (seed) => {
  const noAlarm = { ok: true, leftovers: [], coverage: { notReached: [] } };

  test("passes the sound server, and leaves it as it was", async (context) => {
    const { library, access } = await libraryWith({}, context);
    const before = structuredClone(library.everything());

    const report = await verify({ ...access, seed, examples: 3 });

    context.expect(report, formatReport(report)).toMatchObject(noAlarm);
    context.expect(library.everything()).toEqual(before);
  });

  test("passes the live mock, and leaves it as it was", async ({ expect, onTestFinished }) => {
    const webhookPort = await freePort();
    const webhookUrl = `http://127.0.0.1:${webhookPort}`;
    const mock = await launchMock({ contract, live: true, webhookUrl, seed, populate: seed % 2 === 0 ? 0 : 3 });
    onTestFinished(() => mock.stop());
    const listings = () =>
      Promise.all(["members", "branches", "loans"].map(async (path) => (await fetch(`${mock.url}/${path}`)).json()));
    const before = await listings();

    const report = await verify({ contract, url: mock.url, webhookPort, seed, examples: 3 });

    expect(report, formatReport(report)).toMatchObject(noAlarm);
    expect(await listings()).toEqual(before);
  });
});
