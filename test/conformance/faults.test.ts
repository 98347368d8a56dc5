import { describe, expect, it } from "vitest";
import { formatReport, verify } from "../../conformance/index.js";
import { authFaults, restFaults } from "./faults/rest-faults.js";
import { streamFaults } from "./faults/stream-faults.js";
import { drop, edit, isReady, startProxy, type Twist } from "./proxy.js";
import { contractFor, failuresOf, mockUrl, startExample, withOutcome } from "./servers.js";

const contract = contractFor("/realm", "/accessDevice", "/realm/{realmId}/subscriber");
const contractsByCheck = new Map([
  ["entry/prune-deep", contractFor("/service/{serviceId}/profile", "/service/{serviceId}/profile/{profileId}/policy")],
  ["auth/scope", contractFor("/service")],
  ["model/sequence", contractFor("/realm", "/group", "/service")],
]);

describe("the example server with one fault", () => {
  it.for([...streamFaults, ...restFaults, ...authFaults])("%s fails %s by %s", async ([, check, rule, plant]) => {
    const { core, access } = await startExample(plant);

    const report = await verify({
      contract: contractsByCheck.get(check) ?? contract,
      ...access,
      only: [check],
      timeout: 1500,
      seed: 1,
    });

    expect(failuresOf(report), formatReport(report)).toContain(`${check} ${rule}`);
    expect(report.ok).toBe(false);
    expect(core.store.all()).toEqual([]);
  });

  it("shrinks a model failure to the steps that matter, as curl lines without the token", async () => {
    const [, , , renameWithoutAdd] = streamFaults.find(([fault]) => fault === "a rename without its add")!;
    const { access } = await startExample(renameWithoutAdd);

    const report = await verify({ contract: contractFor("/realm", "/group"), ...access, only: ["model"], seed: 3 });

    const lines = withOutcome(report, "failed")[0].findings[0].reproduction!;
    expect(lines[0]).toMatch(/^# Seed 3, 3 of 30 steps: (connect, create .|create ., connect), rename . to .$/);
    expect(lines).toContainEqual(
      expect.stringMatching(/^curl -s -X POST '.*\/rename' -H 'authorization: '"\$AUTHORIZATION" .* -d '\{"url":/),
    );
    expect(formatReport(report)).toContain(lines.at(-1));
  });
});

/** The generated server refuses to send these, so a proxy puts them in. */
const wireFaults: [fault: string, check: string, rule: string, twist: Twist][] = [
  [
    "data in ready",
    "ready/empty",
    "E3",
    { frame: (frame) => [isReady(frame) ? { ...frame, data: { count: 1 } } : frame] },
  ],
  ["a replay without older records", "ready/existing", "E2", drop(({ data }) => data.body?.id === "olt-harbour")],
  ["a field in a tombstone", "entry/delete", "E8", edit("delete", ({ data }) => (data.body.serviceStatus = "enabled"))],
  [
    "a boolean as text",
    "entry/add",
    "contract",
    edit("add", ({ data }) => "portBinding" in data.body && (data.body.portBinding = "FALSE")),
  ],
  [
    "a long cookie that is accepted",
    "resume/bad-cookie",
    "E14",
    { call: ({ headers }) => String(headers["last-event-id"]).length > 1024 && (headers["last-event-id"] = "x") },
  ],
  [
    "500 for broken JSON",
    "rest/invalid-json",
    "R7",
    { call: ({ body }, response) => body.endsWith(" ") && Boolean(response.writeHead(500).end()) },
  ],
  [
    "only true for true",
    "rest/true",
    "R17",
    { call: (call) => (call.url = call.url.replace("timestamps=1", "timestamps=0")) },
  ],
  [
    "%2B as part of a name",
    "rest/path-spelling",
    "R18",
    { call: (call) => (call.url = call.url.replace("%2B", "%252B")) },
  ],
];

describe("a server with one fault on the wire", () => {
  it.for(wireFaults)("%s fails %s by %s", async ([, check, rule, twist]) => {
    const url = await startProxy(await mockUrl(), twist);
    expect(failuresOf(await verify({ contract, url, only: [check], seed: 1 }))).toContain(`${check} ${rule}`);
  });
});
