import { beforeAll, expect, onTestFinished, test } from "vitest";
import { verify } from "../../conformance/index.js";
import { Catalog } from "../../conformance/suites/rest/caller.js";
import { feedsOf } from "../../conformance/suites/rest/events/feeds.js";
import { events } from "../../examples/library-server/faults/events.js";
import type { Fault } from "../../examples/library-server/faults/fault.js";
import { startLibrary } from "../../examples/library-server/server.js";
import { loadContract } from "../../generator/index.js";
import type { Channel, Contract } from "../../runtime/contract/contract.js";
import { freePort } from "../support/processes.js";
import { withOutcome } from "./servers.js";

let contract: Contract;
beforeAll(async () => {
  const [openapi, asyncapi] = ["openapi", "asyncapi"].map((name) => [`examples/library-server/${name}.yaml`]);
  ({ contract } = await loadContract({ openapi, asyncapi }));
});

/** With a transport, the contract has only the channels on that. */
function narrowed(transport?: string): Contract {
  const kept = feedsOf(new Catalog(contract))
    .filter((feed) => feed.transport === (transport ?? feed.transport))
    .flatMap(({ channels }) => channels);
  const isKept = (channel: Channel) => kept.includes(channel);
  return { ...contract, channels: contract.channels.filter(isKept), webhooks: contract.webhooks?.filter(isKept) };
}

async function run(transport?: string, fault?: Fault, timeout?: number) {
  const webhookPort = await freePort();
  const { url, stop } = await startLibrary({ fault, webhookUrl: `http://127.0.0.1:${webhookPort}/hooks` });
  onTestFinished(stop);
  const headers = { Authorization: "Bearer example-librarian-token", "X-API-Key": "example-desk-key" };
  return verify({ contract: narrowed(transport), url, headers, webhookPort, timeout, only: ["events"] });
}

test("the sound server passes on each transport, and waits out no time-out", async () => {
  const report = await run(undefined, undefined, 3_600_000);
  expect(withOutcome(report, "failed", "warned", "skipped", "could-not-run")).toEqual([]);
  expect(report.results.map(({ target }) => / on (\w+)/.exec(target)?.[1]).sort()).toEqual(
    "callback ndjson sse sse webhook websocket".split(" "),
  );
  expect(report.leftovers).toEqual([]);
});

const ruleByName = Object.entries({
  // With its only event missing, a callback cannot be told from a wrong guess.
  "callback-update-missing": "event-guessed",
  resume: "event-resume",
  missing: "event-sent",
  duplicate: "event-once",
  order: "event-order",
  invalid: "event-valid",
  record: "event-state",
  scope: "event-scope",
  refused: "event-refused",
  "write-only": "event-secret",
});

test.for(Object.keys(events))("%s is found", async (name) => {
  const results = withOutcome(await run(name.split("-")[0], events[name], 1000), "failed", "warned");
  const [, rule] = ruleByName.find(([word]) => name.includes(word)) ?? [];
  expect(results.flatMap(({ findings }) => findings.map((finding) => finding.rule.id))).toContain(rule);
});
