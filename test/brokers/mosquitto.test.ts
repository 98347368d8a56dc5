import { describe, expect, it } from "vitest";
import { loadContract } from "../../generator/index.js";
import { messageValidator } from "../../runtime/validation/index.js";
import { relayTo, sharedMosquitto } from "../support/brokers.js";
import { brokerMock, depotContract, mqttClient } from "../support/depot.js";
import { corpusFile, requireProgram } from "../support/outside.js";
import { runProgram, startProgram } from "../support/processes.js";

const mosquitto = sharedMosquitto();
const at = (url: string | undefined) => ["-h", "127.0.0.1", "-p", new URL(url!).port];

describe("Mosquitto's clients on the embedded broker", () => {
  it.for([
    ["streetlights-mqtt/streetlights-mqtt.yml", "smartylighting/streetlights/1/0/action/7/dim"],
    ["social-media-backend/backend/asyncapi.yaml", "comment/liked"],
  ] as const)("get valid samples of %s", async ([file, topic], context) => {
    const { contract } = await loadContract({ contract: corpusFile(context, file) });
    const { mock } = await brokerMock({ contract, mqttPort: 0 });
    const args = [...at(mock.mqttUrl), "-t", topic, "-C", "3"];
    const { stdout } = await runProgram(requireProgram(context, "mosquitto_sub"), args);
    const channel = contract.channels.find(({ address }) => address.replace(/\{\w+\}/, "7") === topic);
    const validator = messageValidator(contract, channel!.messages[0]!.schemaName);
    expect(
      stdout
        .trim()
        .split("\n")
        .map((line) => validator.is(JSON.parse(line))),
    ).toEqual([true, true, true]);
  });

  it("publish, and are told that MQTT 5 is not spoken", async (context) => {
    const { mock, logged } = await brokerMock({ mqttPort: 0 });
    const publish = (...args: string[]) =>
      runProgram(requireProgram(context, "mosquitto_pub"), [...at(mock.mqttUrl), "-t", "tare/north", ...args]);
    expect((await publish("-q", "2", "-m", '{"offset":1}')).code).toBe(0);
    expect((await logged("message")).status).toBe(200);
    expect((await publish("-V", "5", "-m", "{}")).stderr).toMatch(/Unsupported Protocol Version/i);
  });

  it("see a write", async (context) => {
    const { mock, logged, post } = await brokerMock({ mqttPort: 0 });
    const args = [...at(mock.mqttUrl), "-t", "parcels.created", "-C", "1"];
    const reader = startProgram(requireProgram(context, "mosquitto_sub"), args);
    await logged("subscribe");
    const { body } = await post("/parcels", { id: "p1", grams: 5 });
    expect(JSON.parse((await reader.exited).stdout)).toEqual(body);
  });
});

describe("--broker with Mosquitto", () => {
  async function connected(port: number, filter: string) {
    const url = `mqtt://127.0.0.1:${port}`;
    const reader = await mqttClient(url, { protocolVersion: 5 });
    await reader.client.subscribeAsync(filter, { qos: 2 });
    const started = await brokerMock({ brokers: [url] });
    await started.logged("connect");
    return { ...started, ...reader, url };
  }

  it("publishes headers as user properties, and no samples", async (context) => {
    const { emit, inbox } = await connected(await mosquitto(context), "scales/#");
    await emit({ channel: "weighed", parameters: { scale: "a/b" }, payload: { load: 3 }, headers: { shift: 2 } });
    expect(await inbox.next()).toMatchObject({
      ...{ topic: "scales/a%2Fb/weighed", data: { load: 3 } },
      properties: { userProperties: { shift: "2" }, contentType: "application/json" },
    });
  });

  it("publishes a write", async (context) => {
    const { post, inbox } = await connected(await mosquitto(context), "parcels.created");
    const { body } = await post("/parcels", { id: "p1", grams: 5 });
    expect((await inbox.next()).data).toEqual(body);
  });

  it("answers on the response topic, with the correlation data", async (context) => {
    const { client, inbox, warnings } = await connected(await mosquitto(context), "mine/1");
    const correlationData = Buffer.from([0xff, 0, 1]);
    await client.publishAsync("quotes", '{"zone":1}', { properties: { responseTopic: "$SYS/x" } });
    expect(await warnings.next()).toContain("no name that an answer can go to");
    await client.publishAsync("quotes", '{"zone":4}', { properties: { responseTopic: "mine/1", correlationData } });
    expect(await inbox.next()).toMatchObject({ data: { zone: 4 }, properties: { correlationData } });
  });

  it("does not take its own messages for a client's", async (context) => {
    const { url, say, inbox, logged } = await connected(await mosquitto(context), "chat");
    await say("own");
    await inbox.next();
    await runProgram(requireProgram(context, "mosquitto_pub"), [...at(url), "-t", "chat", "-m", '{"text":1}']);
    expect(await logged("message")).toMatchObject({ status: 400, reason: expect.stringContaining("payload.text") });
  });

  it("warns once for each outage, and then sends what was missed, also through a reload", async (context) => {
    const port = await mosquitto(context);
    const [relay, { client, inbox }] = [await relayTo(port), await mqttClient(`mqtt://127.0.0.1:${port}`)];
    await client.subscribeAsync("chat");
    const { mock, say, warnings, logged } = await brokerMock({ brokers: [`mqtt://me:hush@127.0.0.1:${relay.port}`] });
    for (const missed of ["abc", "def"]) {
      await warnings.next();
      for (const text of missed) await say(text);
      if (missed === "def") await mock.reload({ contract: await depotContract() });
      relay.mend();
      await logged("connect");
      expect((await inbox.take(3)).map(({ data }) => data.text)).toEqual([...missed]);
      // The answer shows that the broker's acknowledgements have come back too.
      await client.publishAsync("tare/north", '{"offset":1}', { qos: 1 });
      await logged("message");
      if (missed === "abc") relay.cut();
    }
    expect(warnings.all).toHaveLength(2);
    expect(JSON.stringify([warnings.all, await mock.control.streams()])).not.toContain("hush");
  });
});
