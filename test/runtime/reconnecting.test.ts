import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { contractClient } from "../../runtime/client/index.js";
import { readEvents } from "../../runtime/client/read-events.js";
import { contractOf, object, openapi } from "../support/contracts.js";

/** A client of a server that answers each connection with the next text, and hangs up. */
async function following(texts: string[], retry = {}) {
  const content = { "text/event-stream": { itemSchema: object({ n: { type: "integer" } }) } };
  const { contract } = await contractOf(
    openapi({ "/": { get: { operationId: "ticks", responses: { 200: { description: "", content } } } } }),
  );
  const lastIds: unknown[] = [];
  const server = createServer(({ headers }, response) => {
    lastIds.push(headers["last-event-id"]);
    response.writeHead(texts.length > 0 ? 200 : 204, { "content-type": "text/event-stream" }).end(texts.shift());
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close());
  await once(server, "listening");
  const baseUrl = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  return { lastIds, subscription: (contractClient(contract, { baseUrl, retry }) as any).ticksStream() };
}

test("a block with only an id sets where to resume, once it is complete", async () => {
  const { lastIds, subscription } = await following(['id: 7\ndata: {"n":1}\n\nid: 9\n\n', "id: 10\n", "id\n\n"], {
    initialDelayMs: 1,
  });
  const events = [];
  for await (const { data } of subscription) events.push(data);
  expect([events, lastIds]).toEqual([[{ n: 1 }], [undefined, "9", "9", undefined]]);
});

test("the client does not come back before the server's retry time", async () => {
  const delays: number[] = [];
  for (let round = 0; round < 10; round++) {
    const onRetry = ({ delayMs }: any) => (delays.push(delayMs), subscription.close());
    const { subscription } = await following([`retry: ${round < 5 ? 1500 : 60_000}\n\n`], { onRetry });
    for await (const event of subscription) expect.unreachable(event);
  }
  expect(Math.min(...delays.slice(0, 5))).toBeGreaterThanOrEqual(1500);
  expect(Math.min(...delays.slice(5))).toBeGreaterThanOrEqual(60_000);
});

test("the same blocks come out with any line ending, however the bytes are cut", async () => {
  const lines = ["", "data: a", "data:", "", "", ": note", "id: 1", "", "event: e", "data", "", "data: cut off"];
  const property = fc.asyncProperty(
    fc.constantFrom("\n", "\r", "\r\n"),
    fc.integer({ min: 1, max: 9 }),
    async (ending, size) => {
      const chunks = lines.join(ending).match(new RegExp(`.{1,${size}}`, "gs"))!;
      const blocks = [];
      for await (const block of readEvents(
        ReadableStream.from(chunks.map((each) => Buffer.from(each))),
        () => undefined,
      ))
        blocks.push(block);
      expect(blocks).toEqual([{ data: "a\n" }, { id: "1" }, { event: "e", data: "" }]);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
