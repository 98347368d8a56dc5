import { describe, expect, onTestFinished, test } from "vitest";
import { type Report, verify, type VerifyOptions } from "../../conformance/index.js";
import { loadContract } from "../../generator/index.js";
import { launchMock } from "../../mock/server/launch-mock.js";
import { inPath, json, object, ref, text } from "../support/contracts.js";
import { liveMockOf, ordersApi, pairOf, sending } from "../support/events.js";
import { freePort } from "../support/processes.js";
import { drop, startProxy, type Twist } from "./proxy.js";
import { failuresOf, withOutcome } from "./servers.js";

const manual = { openapi: ["docs/orders/orders.yaml"], asyncapi: ["docs/orders/order-events.yaml"] };
const none = { description: "" };
const shop = object({ id: text, name: text });
const shops = {
  get: { responses: { 200: json({ type: "array", items: shop }) } },
  post: { requestBody: json(shop), responses: { 201: json(shop) } },
};
const shopsApi = (paths: object, more?: object) => ordersApi({ "/shops": shops, ...paths }, more);
const order = object({ id: text, itemName: text, quantity: { type: "integer" }, status: text });
const byId = { payload: object({ orderId: text }, ["orderId"]) };
const messages = {
  orderCreated: { payload: order },
  orderUpdated: { payload: order },
  orderShipped: byId,
  orderCancelled: byId,
  orderPrinted: byId,
  orderDeleted: byId,
};
const stream = (more: object = {}) => ({
  parameters: [inPath("shopId")],
  get: { responses: { 200: { ...none, content: { "text/event-stream": { schema: text } } } }, ...more },
});
const address = "/shops/{shopId}/events";
const resumable = { parameters: [{ name: "Last-Event-ID", in: "header", schema: text }] };
const api = shopsApi({ [address]: stream(resumable) });
const onSse = sending({ [address]: messages });
const hook = (schema: object) => ({ post: { requestBody: json(schema), responses: { 200: none } } });
const webhooks = { orderCreated: hook(object({ type: { const: "order.created" }, data: ref("Order") })) };

const run = (contract: VerifyOptions["contract"], url: string, more: Partial<VerifyOptions> = {}) =>
  verify({ contract, url, only: ["events"], ...more });
const alarms = (report: Report) => withOutcome(report, "failed", "warned", "could-not-run");
const resultsOn = ({ results }: Report, transport: string) =>
  results.filter(({ target }) => target.includes(` on ${transport}`));
const outcomesOn = (report: Report, transport: string) => resultsOn(report, transport).map(({ outcome }) => outcome);
const rulesOf = (report: Report) => report.results.flatMap(({ findings }) => findings.map(({ rule }) => rule.id));

async function twisted(twist: Twist, documents: [object, object] = [api, onSse], more: Partial<VerifyOptions> = {}) {
  const { contract, mock } = await liveMockOf(...documents);
  const channels = contract.channels.filter((channel) => channel.stream && !channel.stream.watch);
  return run({ ...contract, channels }, await startProxy(mock.url, twist), { timeout: 1000, ...more });
}

describe("the mock", () => {
  test("passes on SSE, a watch, sockets and webhooks, and waits out no time-out", async () => {
    const webhookPort = await freePort();
    const events = sending({ [address]: messages, "/live/{shopId}": messages, "/orders/{orderId}/status": messages });
    const options = { webhookUrl: `http://127.0.0.1:${webhookPort}/in`, webhookSecret: "whsec_c2VjcmV0" };
    const { contract, mock } = await liveMockOf(
      shopsApi({ [address]: stream(resumable) }, { webhooks }),
      events,
      options,
    );
    const report = await run(contract, mock.url, {
      timeout: 3_600_000,
      webhookPort,
      webhookSecret: options.webhookSecret,
    });
    expect(alarms(report)).toEqual([]);
    expect(withOutcome(report, "skipped").map(({ reason }) => reason)).toEqual([expect.stringContaining("--broker")]);
  });

  test("passes for twenty seeds", async () => {
    const { contract } = await loadContract(manual);
    const mock = await launchMock({ contract, live: true });
    onTestFinished(() => mock.stop());
    for (let seed = 0; seed < 20; seed++) {
      const { results } = await run(contract, mock.url, { seed });
      expect(new Set(results.map(({ outcome }) => outcome))).toEqual(new Set(["passed"]));
    }
  });

  test.for([true, false])("passes the manual's example in a whole run, with live: %s", async (live) => {
    const { contract } = await loadContract(manual);
    const mock = await launchMock({ contract, live });
    onTestFinished(() => mock.stop());
    const report = await verify({ contract, url: mock.url, timeout: 2000 });
    expect(alarms(report)).toEqual([]);
    expect(outcomesOn(report, "websocket")).toEqual(["passed"]);
    const reason = live ? undefined : expect.stringContaining("--live");
    expect(
      report.results
        .filter(({ name }) => name.startsWith("events/"))
        .find(({ target }) => / on (sse|ndjson)/.test(target))?.reason,
    ).toEqual(reason);
  });

  test.for([
    ["duplicate", "events/changes event-once"],
    ["reorder", "events/changes event-order"],
    ["expireCookies", "events/resume event-resume"],
  ] as const)("fails with the fault %s", async ([kind, failure]) => {
    const { contract, mock, post } = await liveMockOf(api, onSse);
    await post("/_livespec/faults", { kind });
    expect(failuresOf(await run(contract, mock.url, { only: [failure.split(" ")[0]!] }))).toContain(failure);
  });
});

describe("a guess", () => {
  test("gives only a warning with the way to correct it, when a stream is silent", async () => {
    const report = await twisted(drop(() => true));
    expect(outcomesOn(report, "sse")).toEqual(["warned", "skipped"]);
    expect(report.results[0]?.findings[0]?.actual).toContain("x-livespec");
  });

  test("that x-livespec confirms makes silence a failure", async () => {
    const stated = { payload: order, "x-livespec": { on: ["create"] } };
    const report = await twisted(
      drop(() => true),
      [api, sending({ [address]: { orderCreated: stated } })],
    );
    expect(failuresOf(report)).toEqual(["events/changes event-sent"]);
  });

  test("from the payload alone does not fail a stream that tells only of creates", async () => {
    const onlyFirst = drop(({ data }, { earlier }) => earlier.some((each) => each.data.id === data.id));
    const report = await twisted(onlyFirst, [api, sending({ [address]: { order: { payload: order } } })], {
      only: ["events/changes"],
    });
    expect(rulesOf(report)).toEqual(["event-guessed"]);
  });

  test("holds among heartbeats, other people's events and ones that no write explains", async () => {
    const report = await twisted(
      {
        frame: (frame) => [
          { event: "ping", data: { id: frame.data.id } },
          { event: "orderUpdated", data: { id: "theirs", itemName: "Kite" } },
          frame,
          ...(frame.event === "orderCreated" ? [{ event: "orderUpdated", data: frame.data }] : []),
        ],
      },
      undefined,
      { only: ["events/changes"] },
    );
    expect(outcomesOn(report, "sse")).toEqual(["passed"]);
  });
});

test("a lost event fails, with the stream in the trace", async () => {
  const report = await twisted(
    drop(({ event }) => event === "orderDeleted"),
    undefined,
    { only: ["events/changes"] },
  );
  expect(failuresOf(report)).toEqual(["events/changes event-sent"]);
  expect(report.results[0]?.findings[0]?.trace.join("\n")).toMatch(/^\[sse .*orderUpdated id=/m);
});

describe("resuming", () => {
  const forgetful: Twist = { call: ({ headers }) => void delete headers["last-event-id"] };

  test("only warns where events merely have ids", async () => {
    const report = await twisted(forgetful, [shopsApi({ [address]: stream() }), onSse], { only: ["events/resume"] });
    expect(rulesOf(report)).toEqual(["event-ids"]);
    expect(report.ok).toBe(true);
  });

  const frames = { "text/event-stream": { schema: object({ id: text, event: text, data: text }) } };
  test.for([
    [resumable, true],
    [{ parameters: [{ name: "lastEventId", in: "query", schema: text }] }, true],
    [{ description: "Reconnect to resume." }, true],
    [{ responses: { 200: { ...none, content: frames } } }, true],
    [{ description: "It cannot be resumed." }, undefined],
    [{}, undefined],
    [{ "x-livespec": { resumes: true } }, true],
    [{ ...resumable, "x-livespec": { resumes: false } }, false],
  ] as const)("is guessed from %j", async ([more, resumes]) => {
    const { contract, warnings } = await pairOf(shopsApi({ [address]: stream(more) }), onSse);
    expect(contract.channels.find((each) => each.address === address)?.stream?.resumes).toBe(resumes);
    expect(warnings.join()).not.toContain("resumes");
  });
});

describe("webhooks", () => {
  test("are skipped without a port", async () => {
    const { contract, mock } = await liveMockOf(shopsApi({}, { webhooks }));
    expect(resultsOn(await run(contract, mock.url), "webhook")).toMatchObject([
      { outcome: "skipped", reason: expect.stringContaining("--webhook-port") },
    ]);
  });

  test("fail with another secret's signature", async () => {
    const webhookPort = await freePort();
    const options = { webhookUrl: `http://127.0.0.1:${webhookPort}/in`, webhookSecret: "one" };
    const { contract, mock } = await liveMockOf(shopsApi({}, { webhooks }), undefined, options);
    const report = await run(contract, mock.url, { webhookPort, webhookSecret: "another" });
    expect(failuresOf(report)).toEqual(["events/changes event-signed"]);
  });

  const subscription = object({ id: text, url: text, active: { type: "boolean" } });
  const registry = (more: object = {}) => ({
    "/hooks": {
      get: { responses: { 200: json({ type: "array", items: subscription }) } },
      post: { requestBody: json(subscription), responses: { 201: json(subscription) }, ...more },
    },
    "/hooks/{hookId}": { parameters: [inPath("hookId")], delete: { responses: { 204: none } } },
  });

  test("come to a URL that verify registers, and removes again", async () => {
    const documents = shopsApi(
      registry({ callbacks: { orderCreated: { "{$request.body#/url}": webhooks.orderCreated } } }),
      { webhooks },
    );
    const { contract, mock, get } = await liveMockOf(documents);
    // The mock calls a registered URL for the callback, whose payload is that of the webhook.
    const report = await run(contract, mock.url, { webhookPort: 0 });
    expect([...outcomesOn(report, "webhook"), ...outcomesOn(report, "callback")]).toEqual(["passed", "passed"]);
    expect((await get("/hooks")).body).toEqual([]);
  });

  test("have no registry where x-livespec says so", async () => {
    const post = { ...webhooks.orderCreated.post, "x-livespec": { registry: false } };
    const { contract, warnings } = await pairOf(shopsApi(registry(), { webhooks: { orderCreated: { post } } }));
    expect(contract.webhooks?.map(({ registration }) => registration)).toEqual([undefined]);
    expect(warnings).toEqual([]);
  });
});
