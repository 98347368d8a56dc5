import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { createClient, createMirror, ResponseError } from "../../generated/subman/client.js";
import { startSubman } from "../support/subman.js";

const retry = { initialDelayMs: 1 };
const entry = (syncOp: string, id: string) =>
  `event: entry\ndata: ${JSON.stringify({ entryUUID: id, syncOp, body: { id } })}\n`;

/** A server that answers each connection with the next script: a status, or a stream's text. */
async function scripted(...scripts: (number | string | ((response: ServerResponse) => void))[]) {
  const requests: IncomingMessage[] = [];
  const server = createServer((request, response) => {
    const script = scripts[requests.push(request) - 1] ?? 204;
    if (typeof script === "number") return void response.writeHead(script).end();
    response.writeHead(200, { "content-type": "text/event-stream" });
    if (typeof script === "string") response.end(script);
    else script(response);
  }).listen(0, "127.0.0.1");
  onTestFinished(() => void server.close().closeAllConnections());
  await once(server, "listening");
  const cookies = () => requests.map(({ headers }) => headers["last-event-id"]);
  return { baseUrl: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests, cookies };
}

async function all<T>(events: AsyncIterable<T>) {
  const collected: T[] = [];
  for await (const event of events) collected.push(event);
  return collected;
}

/** A fetch whose streams break after their first event, once `beforeEach` has had its turn. */
const cuttingFetch = (beforeEach: () => unknown) => async (url: string, init: RequestInit) => {
  await beforeEach();
  const response = await fetch(url, init);
  let text = "";
  for await (const chunk of response.body!.pipeThrough(new TextDecoderStream()))
    if ((text += chunk).includes("\n\n")) break;
  return new Response(text.slice(0, text.indexOf("\n\n") + 2), response);
};

test("methods encode their input, and return the status with its body", async () => {
  const client = createClient({ baseUrl: `${(await startSubman()).url}/` });
  const id = "a/b?c#d%e+f, ö";
  expect(await client.createRealm({ body: { id } })).toMatchObject({ status: 201, ok: true });
  expect((await client.getRealm({ path: { realmId: id } })).body).toEqual({ id });
  expect(await client.getRealm({ path: { realmId: "gone" } })).toMatchObject({
    status: 404,
    ok: false,
    body: { error_msg: expect.any(String) },
  });
  const filtered = await client.listSubscribers({
    path: { realmId: "example.org" },
    query: { filter_serviceId: "voice", timestamps: undefined },
  });
  expect(filtered.body).toMatchObject([{ id: "1001+voice" }]);
  await expect(client.deleteSubscriber({ path: { realmId: id, compoundSubscriberId: ".." } })).rejects.toThrow(
    "path.compoundSubscriberId",
  );
});

test("an undeclared status throws, and headers are asked for anew each time", async () => {
  const server = await scripted(418, 418);
  let token = 0;
  const client = createClient({ ...server, headers: async () => ({ Authorization: `Bearer ${++token}` }) });
  for (let count = 0; count < 2; count++)
    await expect(client.listRealms()).rejects.toMatchObject({ name: "ResponseError", status: 418 });
  expect(server.requests.map(({ headers }) => headers.authorization)).toEqual(["Bearer 1", "Bearer 2"]);
});

test("a subscription reconnects with its newest cookie, and drops a half-sent event", async () => {
  const server = await scripted(
    `id: 1\n${entry("add", "a")}\n${entry("add", "b")}\nid: 2\n${entry("add", "half")}`,
    503,
    `event: other\nid: 3\ndata: x\n\n`,
  );
  const events = await all(createClient({ ...server, retry }).receiveRealmStream({ cookie: "0" }));
  expect(events.map(({ data }: any) => data.body.id)).toEqual(["a", "b"]);
  expect(server.cookies()).toEqual(["0", "1", "1", "3"]);
});

test("CR, LF and CR LF all end a line, also when a chunk ends between the two", async () => {
  let stream!: ServerResponse;
  const server = await scripted((response) =>
    (stream = response).write(`${entry("add", "a")}\n`.replaceAll("\n", "\r")),
  );
  const events = createClient(server).receiveRealmStream()[Symbol.asyncIterator]();
  expect((await events.next()).value.data.body.id).toBe("a");
  stream.write("\nevent: ready\r\ndata: {\ndata: }\r\n\r\n");
  expect((await events.next()).value).toEqual({ event: "ready", data: {} });
  await events.return!();
  await once(stream, "close");
});

test("the delay doubles up to its limit, and the attempts can be limited", async () => {
  const delays: number[] = [];
  const onRetry = ({ delayMs }: { delayMs: number }) => delays.push(2 ** Math.ceil(Math.log2(delayMs)));
  const client = createClient({
    ...(await scripted(500, 502, 503, 429, 500)),
    retry: { initialDelayMs: 2, maxDelayMs: 8, maxAttempts: 4, onRetry },
  });
  await expect(all(client.receiveRealmStream())).rejects.toThrow("Gave up after 4 attempts");
  expect(delays).toEqual([2, 4, 8, 8]);
});

test("a refusal ends a subscription with an error, and an abort ends it quietly", async () => {
  const client = createClient({ baseUrl: (await startSubman()).url });
  await expect(createMirror(client.receiveRealmSubscriberStream({ path: { realmId: "gone" } })).ready).rejects.toThrow(
    ResponseError,
  );
  const controller = new AbortController();
  const seen = [];
  for await (const { event } of client.receiveRealmStream({ item: "example.org", signal: controller.signal })) {
    if (seen.push(event) === 2) controller.abort();
  }
  expect(seen).toEqual(["entry", "ready"]);
});

test("a mirror stays equal to the listing when it is cut after every event", async () => {
  const api = await startSubman({ fixtures: { "/realm": [{ id: "a" }, { id: "b" }, { id: "c" }] } });
  const writes = [
    undefined,
    () => api.delete("/realm/a"),
    () => api.rename("/realm/c", "d"),
    () => api.patch("/realm/b", { description: "x" }),
  ];
  const mirror = createMirror(
    createClient({ baseUrl: api.url, retry, fetch: cuttingFetch(() => writes.shift()?.()) }).receiveRealmStream(),
  );
  expect(mirror.isReady).toBe(false);
  await mirror.ready;
  expect([...mirror.records.values()]).toEqual([
    { id: "b", description: "x", _url: "/realm/b" },
    { id: "d", _url: "/realm/d" },
  ]);

  const changes: string[] = [];
  const keys = [...mirror.records.keys()];
  mirror.onChange(({ before, after }) => changes.push(`${before?.id} ${after?.id}`));
  await api.rename("/realm/d", "e");
  await mirror.until((records) => records.get(keys[1])?.id === "e");
  expect(changes).toEqual(["d undefined", "undefined e"]);
  mirror.close();
  await mirror.closed;
});

test("E15 a mirror drops what a restarted replay does not mention, even when that replay is cut", async () => {
  const api = await startSubman({ fixtures: { "/realm": [{ id: "a" }, { id: "b" }, { id: "c" }] }, logLength: 0 });
  let meanwhile: (() => unknown) | undefined;
  const fetch = cuttingFetch(() => [meanwhile?.(), (meanwhile = undefined)][0]);
  const mirror = createMirror(createClient({ baseUrl: api.url, retry, fetch }).receiveRealmStream());
  await mirror.ready;
  const readiness: boolean[] = [];
  mirror.onChange(() => readiness.push(mirror.isReady));
  meanwhile = () => api.delete("/realm/b");
  await mirror.until((records) => records.size === 2);
  expect([...mirror.records.values()].map(({ id }) => id)).toEqual(["a", "c"]);
  expect(readiness).toEqual([false, false, false]);
  mirror.close();
});

test("a mirror gets ready on a server that omits ready after a resume", async () => {
  const server = await scripted(
    `id: 1\n${entry("present", "a")}\n`,
    (response) => response.write(`id: 2\n${entry("present", "b")}\n`),
    (response) => response.write(`${entry("present", "b")}\nevent: ready\ndata: {}\n\n`),
  );
  const mirror = createMirror(createClient({ ...server, retry }).receiveRealmStream(), { readyTimeoutMs: 500 });
  await mirror.ready;
  expect([...mirror.records.keys()]).toEqual(["b"]);
  expect(server.cookies()).toEqual([undefined, "1", undefined]);
  mirror.close();
});
