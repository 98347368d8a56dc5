import { expect, test } from "vitest";
import { verify } from "../../conformance/index.js";
import { failuresOf, withOutcome } from "../conformance/servers.js";
import { sharedKafka, sharedMosquitto, sharedRabbit } from "../support/brokers.js";
import { inPath, json, object, openapi, text } from "../support/contracts.js";
import { brokerMock, mqttClient } from "../support/depot.js";
import { pairOf, sending } from "../support/events.js";

const parcel = object({ id: text, note: text });
const one = { requestBody: json(parcel), responses: { 200: json(parcel) } };
const api = openapi({
  "/parcels": { get: { responses: { 200: json({ type: "array", items: parcel }) } }, post: one },
  "/parcels/{parcelId}": {
    parameters: [inPath("parcelId")],
    patch: one,
    delete: { responses: { 204: { description: "" } } },
  },
});
const events = sending({
  "parcels.created": { parcelCreated: { payload: parcel } },
  "parcels.changed": {
    parcelUpdated: { payload: parcel },
    parcelDeleted: { payload: object({ parcelId: text }, ["parcelId"]) },
  },
});

const brokers = { mqtt: sharedMosquitto(), amqp: sharedRabbit(), kafka: sharedKafka() };

test.for(["mqtt", "amqp", "kafka"] as const)("verify judges the events on a broker of %s", async (scheme, context) => {
  const url = `${scheme}://127.0.0.1:${await brokers[scheme](context)}`;
  const { contract } = await pairOf(api, events);
  const { mock, logged, post } = await brokerMock({ contract, brokers: [url], live: true });
  await logged("connect");
  const run = () => verify({ contract, url: mock.url, brokers: [url], only: ["events"], timeout: 15_000 });
  const report = await run();
  expect(withOutcome(report, "failed", "warned", "could-not-run")).toEqual([]);
  expect(report.results.filter(({ target }) => target.endsWith(" on broker"))).toMatchObject([{ outcome: "passed" }]);

  await post("/_livespec/faults", { kind: "duplicate" });
  const { results, ...rest } = await run();
  const onBroker = results.filter(({ target }) => target.endsWith(" on broker"));
  expect(failuresOf({ ...rest, results: onBroker })).toEqual(["events/changes event-once"]);
});

test("an update's event may overtake the create's on another topic", async (context) => {
  const url = `mqtt://127.0.0.1:${await brokers.mqtt(context)}`;
  const { contract } = await pairOf(api, events);
  const { mock } = await brokerMock({ contract, live: true, mqttPort: 0 });
  const [from, to] = [(await mqttClient(mock.mqttUrl)).client, (await mqttClient(url)).client];
  const held: Buffer[] = [];
  from.on("message", (topic, body) => {
    if (topic === "parcels.created") return void held.push(body);
    to.publish(topic, body);
    for (const late of held.splice(0)) to.publish("parcels.created", late);
  });
  await from.subscribeAsync("#");
  const { results } = await verify({ contract, url: mock.url, brokers: [url], only: ["events"], timeout: 15_000 });
  expect(results.filter(({ target }) => target.endsWith(" on broker"))).toMatchObject([{ outcome: "passed" }]);
});
