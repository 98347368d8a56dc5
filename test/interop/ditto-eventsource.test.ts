import { on, once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { EventSource } from "eventsource";
import { beforeAll, expect, onTestFinished, test } from "vitest";
import { type Ditto, fan, startDitto, withQuery } from "../support/ditto.js";

let ditto: Ditto;
beforeAll(async () => {
  ditto = await startDitto({ empty: true, keepAliveMs: 20 });
  return () => ditto.mock.stop();
});

function follow(url: string) {
  const source = new EventSource(url);
  onTestFinished(() => source.close());
  const messages: MessageEvent[] = [];
  source.onmessage = (message) => messages.push(message);
  return { source, messages };
}

/** A proxy to the mock that drops its first connection just after `marker` has passed. */
async function cutAfter(marker: string) {
  let isCut = false;
  const proxy = createServer((client) => {
    const server = connect(Number(new URL(ditto.url).port), "127.0.0.1");
    onTestFinished(() => [client, server].forEach((socket) => socket.destroy()));
    for (const socket of [client, server]) socket.on("error", () => socket.destroy());
    client.pipe(server);
    if (isCut) return void server.pipe(client);
    let seen = "";
    server.setEncoding("latin1").on("data", (chunk: string) => {
      const start = seen.length;
      const at = (seen += chunk).indexOf(marker);
      if (at < 0) return void client.write(chunk, "latin1");
      isCut = true;
      client.end(seen.slice(start, at + marker.length), "latin1");
      server.destroy();
    });
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void proxy.close());
  await once(proxy, "listening");
  return `http://127.0.0.1:${(proxy.address() as AddressInfo).port}/api/2`;
}

test("D14, D39: the eventsource package follows a filtered change stream, between empty keep-alives", async () => {
  const { thingId, path } = await ditto.newThing(fan);
  const query = { filter: "gt(features/fan/properties/rpm,1000)", extraFields: "attributes/site" };
  const { source } = follow(ditto.url + withQuery("/things", query));
  const messages = on(source, "message");
  expect((await messages.next()).value[0].data).toBe("");
  for (const rpm of [900, 1200]) await ditto.put(`${path}/features/fan/properties/rpm`, rpm);
  for await (const [{ data }] of messages) {
    if (data === "") continue;
    const features = { fan: { properties: { rpm: 1200 } } };
    return expect(JSON.parse(data)).toEqual({ thingId, attributes: { site: "dock" }, features });
  }
});

test("D36, D39: the eventsource package resumes a search that was cut inside an event", async () => {
  const namespaces = await ditto.newThings({ a: { rank: 1 }, b: { rank: 2 }, c: { rank: 3 }, d: { rank: 4 } });
  const url = await cutAfter(`data:{"thingId":"${namespaces}:b"`);
  const query = { namespaces, fields: "thingId", option: "sort(-attributes/rank)" };
  const { source, messages } = follow(url + withQuery("/search/things", query));
  const received = () => messages.map(({ data, lastEventId }) => [JSON.parse(data).thingId, lastEventId]);
  const events = (...names: string[]) => names.map((name) => [`${namespaces}:${name}`, `${namespaces}:${name}`]);
  // The package reports both a cut and the normal end as an error, and then reconnects.
  await once(source, "error");
  expect(received()).toEqual(events("d", "c"));
  await once(source, "error");
  expect(received()).toEqual(events("d", "c", "b", "a"));
});
