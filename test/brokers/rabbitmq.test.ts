import { connect, type ConsumeMessage } from "amqplib";
import { describe, expect, it, onTestFinished, type TestContext } from "vitest";
import { loadContract } from "../../generator/index.js";
import { contractBroker, type MessageContext } from "../../runtime/brokers/index.js";
import { relayTo, sharedRabbit } from "../support/brokers.js";
import { brokerMock, depotContract, Inbox } from "../support/depot.js";
import { corpusFile } from "../support/outside.js";

const rabbit = sharedRabbit();

async function peer(context: TestContext) {
  const port = await rabbit(context);
  const url = `amqp://guest:guest@127.0.0.1:${port}`;
  const connection = await connect(url);
  onTestFinished(() => connection.close());
  const session = await connection.createConfirmChannel();
  const inbox = new Inbox<ConsumeMessage & { data: any }>();
  const read = (queue: string) =>
    session.consume(queue, (each) => each && inbox.add({ ...each, data: JSON.parse(each.content.toString()) }), {
      noAck: true,
    });
  const listen = async (exchange?: string, pattern = "#") => {
    const { queue } = await session.assertQueue("", { exclusive: true });
    if (exchange) await session.bindQueue(queue, exchange, pattern);
    await read(queue);
    return queue;
  };
  const connected = async (options = {}) => {
    const started = await brokerMock({ brokers: [url], ...options });
    await started.logged("connect");
    return started;
  };
  return { port, url, session, inbox, read, listen, connected };
}

const json = (value: unknown) => Buffer.from(JSON.stringify(value));

describe("--broker with RabbitMQ", () => {
  it("publishes in order, with headers", async (context) => {
    const { listen, inbox, connected } = await peer(context);
    await listen("amq.topic");
    const { emit } = await connected();
    const loads = Array.from({ length: 50 }, (_, load) => ({ load }));
    for (const payload of loads)
      await emit({ channel: "weighed", parameters: { scale: "a.#" }, payload, headers: { shift: 2 } });
    const messages = await inbox.take(50);
    expect(messages.map(({ data }) => data)).toEqual(loads);
    expect(messages[0]).toMatchObject({
      fields: { routingKey: "scales/a%2E%23/weighed" },
      properties: { headers: { shift: 2 }, contentType: "application/json" },
    });
  });

  it("publishes a write to the binding's exchange, and leaves that as it finds it", async (context) => {
    const { session, listen, inbox, connected } = await peer(context);
    await session.assertExchange("depot", "topic", { durable: false });
    await listen("depot", "parcels.*");
    const { body } = await (await connected()).post("/parcels", { id: "p1", grams: 5 });
    expect((await inbox.next()).data).toEqual(body);
  });

  it("fills the binding's queue, and answers on replyTo", async (context) => {
    const { session, listen, read, inbox, connected } = await peer(context);
    const { emit } = await connected();
    await emit({ channel: "gate", payload: { isOpen: true } });
    session.sendToQueue("quote-requests", json({ zone: 4 }), { replyTo: await listen(), correlationId: "c1" });
    expect(await inbox.next()).toMatchObject({ data: { zone: 4 }, properties: { correlationId: "c1" } });
    await read("gate-states");
    expect((await inbox.next()).data).toEqual({ isOpen: true });
  });

  it("takes neither its own messages nor those that another consumer wants", async (context) => {
    const { session, listen, read, inbox, connected } = await peer(context);
    const { say, logged } = await connected();
    await Promise.all([listen("amq.topic", "chat"), read("quote-requests")]);
    await say("own");
    for (const zone of [1, 2, 3, 4]) session.sendToQueue("quote-requests", json({ zone }));
    await inbox.take(5);
    session.publish("amq.topic", "chat", json({ text: 1 }));
    expect(await logged("message")).toMatchObject({ url: "chat", status: 400 });
  });

  it("skips a message that cannot be sent", async (context) => {
    const { listen, inbox, connected } = await peer(context);
    await listen("amq.topic");
    const { emit, say, warnings } = await connected();
    await emit({ channel: "weighed", parameters: { scale: "x".repeat(300) } });
    await say("next");
    expect((await inbox.next()).data).toEqual({ text: "next" });
    expect(warnings.all).toEqual([expect.stringContaining("was not sent")]);
  });

  it("sends what was missed during an outage", async (context) => {
    const { port, listen, inbox } = await peer(context);
    const relay = await relayTo(port);
    await listen("amq.topic", "chat");
    relay.mend();
    const { say, warnings, logged } = await brokerMock({ brokers: [`amqp://127.0.0.1:${relay.port}`] });
    await logged("connect");
    relay.cut();
    await warnings.next();
    for (const text of "abc") await say(text);
    relay.mend();
    expect((await inbox.take(3)).map(({ data }) => data.text)).toEqual([..."abc"]);
  });

  it("tells of a wrong password without showing it", async (context) => {
    const { warnings } = await brokerMock({ brokers: [`amqp://guest:hush@127.0.0.1:${await rabbit(context)}`] });
    expect(await warnings.next()).toMatch(/^(?!.*hush).*ACCESS.REFUSED/);
  });

  it("serves Springwolf's contract", async (context) => {
    const { contract } = await loadContract({ contract: corpusFile(context, "events/springwolf-amqp/asyncapi.yaml") });
    const { session, listen, inbox, connected } = await peer(context);
    const { emit, logged } = await connected({ contract });
    await listen("example-topic-exchange");
    await emit({ channel: "example-topic-exchange" });
    expect((await inbox.next()).data).toHaveProperty("example");
    session.sendToQueue("example-queue", json({ someEnum: "FOO1", someString: "a" }));
    expect(await logged("message")).toMatchObject({ url: "example-queue", status: 200 });
    session.publish("CRUD-topic-exchange-2", "r", json({ someEnum: "none" }));
    expect(await logged("message")).toMatchObject({ url: "r", status: 400 });
  });
});

describe("the adapters with RabbitMQ", () => {
  it("reply, and keep a group's messages while it is away", async (context) => {
    const { url, session, listen, inbox } = await peer(context);
    const heard = new Inbox<unknown>();
    const quote = ({ zone }: any, { reply }: MessageContext) => reply({ zone, cents: 9 });
    const options = { group: "depot", receivers: { hear: heard.add, quote } };
    const open = async () => contractBroker<object, any>(await depotContract(), url, options as object);
    await (await open()).close();
    session.publish("amq.topic", "chat", json({ text: "away" }));
    session.sendToQueue("quote-requests", json({ zone: 2 }), { replyTo: await listen(), correlationId: "c2" });
    onTestFinished((await open()).close);
    expect(await heard.next()).toEqual({ text: "away" });
    expect(await inbox.next()).toMatchObject({ data: { zone: 2, cents: 9 }, properties: { correlationId: "c2" } });
  });
});
