import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { createServer, startMock } from "../../generated/subman/index.js";
import { BatchWriter } from "../../runtime/streams/batch-writer.js";
import { bodySinks } from "../../runtime/streams/registry.js";
import { apiAt } from "../support/api.js";

// One line for each event: its name, its cookie and its data, with tabs between.
bodySinks.set("text/x-toy", (connection) => {
  const writer = new BatchWriter(connection);
  const { flush, end, cut } = writer;
  return { send: ({ event, id }, payload) => writer.write(`${event}\t${id}\t${payload}\n`), flush, end, cut };
});

async function follow(url: string, headers = {}) {
  const response = await apiAt(url).open("GET", "/realm?subscribe=1", undefined, { accept: "text/x-toy", ...headers });
  onTestFinished(() => void response.destroy());
  const reader = createInterface(response).on("error", () => undefined);
  const lines = reader[Symbol.asyncIterator]();
  const next = async () => {
    const [event, cookie, data] = (await lines.next()).value.split("\t");
    return { event, cookie, id: JSON.parse(data).body?.id };
  };
  return { response, next };
}

test("a registered sink carries a mock's live events, with resume and faults", async () => {
  const mock = await startMock({ fixtures: { "/realm": [{ id: "a" }] } });
  onTestFinished(mock.stop);
  const { response, next } = await follow(mock.url);
  expect(response.headers["content-type"]).toBe("text/x-toy");
  const replay = [await next(), await next()];
  expect(replay).toMatchObject([{ event: "entry", id: "a" }, { event: "ready" }]);
  await mock.add({ "/realm": [{ id: "b" }] });
  expect(await next()).toMatchObject({ event: "entry", id: "b" });
  expect(mock.streams()).toMatchObject([{ name: "receiveRealmStream", events: 3 }]);

  const closed = new Promise((resolve) => response.on("close", resolve));
  mock.addFault({ kind: "cut", once: true });
  await closed;
  expect(response.complete).toBe(false);
  const resumed = await follow(mock.url, { "last-event-id": replay[1].cookie });
  const missed = [await resumed.next(), await resumed.next()];
  expect(missed.map(({ id }) => id).filter(Boolean)).toEqual(["b"]);
  expect((await apiAt(mock.url).subscribe("/realm")).headers["content-type"]).toBe("text/event-stream");
});

test("a generated server has it too", async () => {
  const server = createServer({
    async *receiveRealmStream() {
      yield { event: "ready", id: "7", data: {} };
    },
  } as any);
  onTestFinished(() => server.close());
  const { next } = await follow(await server.listen({ host: "127.0.0.1", port: 0 }));
  expect(await next()).toEqual({ event: "ready", cookie: "7", id: undefined });
});
