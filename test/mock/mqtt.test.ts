import { describe, expect, it } from "vitest";
import { brokerMock, depotContract, mqttClient } from "../support/depot.js";

const texts = (packets: { data: any }[]) => packets.map(({ data }) => data.text);

async function subscribed(filter: string | string[], options = {}) {
  const started = await brokerMock({ mqttPort: 0, live: true, ...options });
  const reader = await mqttClient(started.mock.mqttUrl);
  await reader.client.subscribeAsync(filter, { qos: 2 });
  return { ...started, ...reader };
}

describe("the embedded MQTT broker", () => {
  it("says how to serve MQTT channels when it has no port", async () => {
    const [without, served] = [await brokerMock(), await brokerMock({ mqttPort: 0 })];
    expect(without.mock.mqttUrl).toBeUndefined();
    expect(without.mock.notes.join()).toContain("--mqtt-port");
    expect(served.mock.notes.join()).not.toMatch(/--mqtt-port|--broker/);
  });

  it("sends each message once and in order, with the QoS of its binding", async () => {
    const { emit, say, inbox } = await subscribed(["#", "chat"]);
    for (let load = 0; load < 100; load++) {
      await emit({ channel: "scales/a/weighed", payload: { load } });
      await say(`${load}`);
    }
    const expected = Array.from({ length: 100 }, (_, load) => [
      { topic: "scales/a/weighed", qos: 0, data: { load } },
      { topic: "chat", qos: 1, data: { text: `${load}` } },
    ]);
    expect(await inbox.take(200)).toMatchObject(expected.flat());
  });

  it("retains the last message where the binding says so", async () => {
    const { mock, emit, say } = await brokerMock({ mqttPort: 0, live: true });
    await say("early");
    for (const isOpen of [false, true]) await emit({ channel: "gate", payload: { isOpen } });
    const { client, inbox } = await mqttClient(mock.mqttUrl);
    await client.subscribeAsync("#", { qos: 1 });
    expect(await inbox.next()).toMatchObject({ topic: "gate", retain: true, data: { isOpen: true } });
    await say("late");
    expect((await inbox.next()).data).toEqual({ text: "late" });
  });

  it("gives a subscriber samples for its own parameters, until it unsubscribes", async () => {
    const { mock, client, inbox } = await subscribed("scales/7/weighed", { live: false });
    for (const packet of await inbox.take(4))
      expect(packet).toMatchObject({ topic: "scales/7/weighed", data: { load: expect.any(Number) } });
    expect(await mock.control.streams()).toMatchObject([{ name: "weighed", url: "scales/7/weighed" }]);
    await client.unsubscribeAsync("scales/7/weighed");
    expect(await mock.control.streams()).toEqual([]);
  });

  it("keeps a parameter's value inside its level", async () => {
    const { emit, inbox } = await subscribed("scales/+/weighed");
    await emit({ channel: "weighed", parameters: { scale: "$a/+/#\0%" } });
    expect((await inbox.next()).topic).toBe("scales/%24a%2F%2B%2F%23%00%25/weighed");
  });

  it("logs clients' messages, and forwards only the valid ones", async () => {
    const { client, inbox, logged } = await subscribed(["#", "$livespec/#"]);
    const sent = [
      ["tare/north", '{"offset":"x"}', 400, "payload.offset"],
      ["tare/west", '{"offset":1}', 400, "parameters.scale"],
      ["tare/north", "{", 400, "not JSON"],
      ["gate", '{"isOpen":true}', 400, "no message that a client sends"],
      ["elsewhere", "{}", 404, "no channel"],
    ] as const;
    for (const [topic, payload, status, reason] of sent) {
      await client.publishAsync(topic, payload, { qos: 2, retain: true });
      expect(await logged("message")).toMatchObject({ url: topic, status, reason: expect.stringContaining(reason) });
    }
    await client.publishAsync("tare/north", '{"offset":2}');
    expect((await logged("message")).status).toBe(200);
    expect(await inbox.next()).toMatchObject({ topic: "tare/north", data: { offset: 2 } });
  });

  it("answers a request", async () => {
    const { client, inbox } = await subscribed("prices");
    await client.publishAsync("quotes", '{"zone":4}');
    expect((await inbox.next()).data).toEqual({ zone: 4, cents: expect.any(Number) });
  });

  it("points an MQTT 5 client to --broker", async () => {
    const { mock, warnings } = await brokerMock({ mqttPort: 0 });
    await expect(mqttClient(mock.mqttUrl, { protocolVersion: 5 })).rejects.toMatchObject({ code: 0x84 });
    expect(await warnings.next()).toContain("--broker");
  });

  it("takes a password or a token under auth", async () => {
    const { mock } = await brokerMock({ mqttPort: 0, auth: true });
    const token = await mock.control.token();
    const as = (username?: string, password?: string) => mqttClient(mock.mqttUrl, { username, password });
    await expect(as()).rejects.toMatchObject({ code: 4 });
    await expect(as("admin", "wrong")).rejects.toMatchObject({ code: 4 });
    await expect(as("any", await mock.control.token({ expiresIn: 0 }))).rejects.toMatchObject({ code: 4 });
    expect((await as("admin", "admin")).client.connected).toBe(true);
    expect((await as("any", token)).client.connected).toBe(true);
  });

  it("refuses a subscription beyond the limit of streams", async () => {
    const { mock, log } = await subscribed("chat", { maxStreams: 1 });
    const { client } = await mqttClient(mock.mqttUrl);
    await expect(client.subscribeAsync("chat")).rejects.toThrow(/Subscribe error/);
    expect((await log.next(({ status }) => status === 503)).reason).toContain("--max-streams");
  });

  it("drops a client whose packet is too large", async () => {
    const { client, closed, logged } = await subscribed("gate");
    await client.publishAsync("chat", JSON.stringify({ text: "x".repeat(1_000_000) }), { qos: 1 });
    client.publish("chat", "x".repeat(2 ** 21));
    await closed;
    expect((await logged("packet")).status).toBe(413);
  });

  it("lets faults strike", async () => {
    const { mock, say, inbox, closed } = await subscribed("chat");
    await mock.control.addFault({ kind: "duplicate", on: "say", once: true });
    await say("a");
    expect(texts(await inbox.take(2))).toEqual(["a", "a"]);
    await mock.control.addFault({ kind: "reorder", once: true });
    await mock.control.addFault({ kind: "cut", afterEvents: 2 });
    for (const text of "bcd") await say(text);
    await closed;
    expect(texts(inbox.all)).toEqual([..."aacb"]);
  });

  it("gives a kept session what it missed, also through a reload", async () => {
    const { mock, say } = await brokerMock({ mqttPort: 0, live: true });
    const session = { clientId: "kept", clean: false };
    const first = await mqttClient(mock.mqttUrl, session);
    await first.client.subscribeAsync("chat", { qos: 0 });
    await say("a");
    await first.inbox.next();
    await mock.reload({ contract: await depotContract() });
    await first.closed;
    for (const text of "bc") await say(text);
    const second = await mqttClient(mock.mqttUrl, session);
    await say("d");
    expect(texts(await second.inbox.take(3))).toEqual([..."bcd"]);
  });
});
