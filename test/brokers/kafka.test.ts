import { describe, expect, it, onTestFinished } from "vitest";
import { contractBroker } from "../../runtime/brokers/index.js";
import { relayTo, sharedKafka } from "../support/brokers.js";
import { brokerMock, depotContract, Inbox } from "../support/depot.js";
import { runProgram } from "../support/processes.js";

const kafka = sharedKafka();

function kcatAt(port: number) {
  const at = ["-b", `127.0.0.1:${port}`];
  return {
    url: `kafka://127.0.0.1:${port}`,
    /** Asking about a topic creates it. */
    create: (topic: string) => runProgram("kcat", [...at, "-L", "-t", topic]),
    write: (topic: string, input: string, ...args: string[]) =>
      runProgram("kcat", [...at, "-P", "-t", topic, ...args], { input }),
    async read(topic: string, count: number) {
      await this.create(topic);
      const { stdout } = await runProgram("kcat", [...at, "-C", "-t", topic, "-c", `${count}`, "-f", "%k|%h|%s\n"]);
      return stdout.trim().split("\n");
    },
  };
}

describe("--broker with librdkafka's test cluster", () => {
  it("publishes in order with keys and headers, after an outage too", async (context) => {
    const port = await kafka(context);
    const [kcat, relay] = [kcatAt(port), await relayTo(port)];
    const { emit, post, warnings } = await brokerMock({ brokers: [`kafka://127.0.0.1:${relay.port}`] });
    expect(await warnings.next()).toContain("Cannot use the broker kafka://127.0.0.1");
    for (const load of [1, 2, 3])
      await emit({
        channel: "weighed",
        parameters: { scale: "a.b" },
        payload: { load },
        headers: { shift: 2 },
        key: "k",
      });
    const { body } = await post("/parcels", { id: "p1", grams: 5 });
    relay.mend();
    expect(await kcat.read("scales.a_2Eb.weighed", 3)).toEqual([1, 2, 3].map((load) => `k|shift=2|{"load":${load}}`));
    expect(await kcat.read("depot-parcels", 1)).toEqual([
      `${body.id}|kafka_correlationId=${body.id}|${JSON.stringify(body)}`,
    ]);
  });

  it("validates and answers clients' records, and not its own", async (context) => {
    const kcat = kcatAt(await kafka(context));
    await kcat.create("tare.north");
    const { say, logged } = await brokerMock({ brokers: [kcat.url] });
    await logged("connect");
    await say("own");
    await kcat.read("chat", 1);
    await kcat.write("tare.north", '{"offset":"x"}');
    expect(await logged("message")).toMatchObject({ method: "Kafka message", url: "tare.north", status: 400 });
    await kcat.write("quotes", '{"zone":4}', "-H", "kafka_replyTopic=mine", "-H", "kafka_correlationId=c1");
    expect(await kcat.read("mine", 1)).toEqual([expect.stringMatching(/^\|kafka_correlationId=c1\|\{"zone":4,/)]);
  });

  it("carries the adapters' messages", async (context) => {
    const heard = new Inbox<unknown[]>();
    const receivers = { hear: (...args: unknown[]) => heard.add(args) };
    const { url } = kcatAt(await kafka(context));
    type Say = (payload: object) => void;
    const broker = await contractBroker<{ say: Say }, { hear: Say }>(await depotContract(), url, { receivers });
    onTestFinished(broker.close);
    await broker.senders.say({ text: "hi" }, { key: "k", correlationId: "c" });
    expect(await heard.next()).toMatchObject([{ text: "hi" }, { address: "chat", key: "k", correlationId: "c" }]);
  });
});
