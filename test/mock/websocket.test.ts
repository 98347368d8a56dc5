import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { loadContract } from "../../generator/index.js";
import { launchMock } from "../../mock/server/launch-mock.js";
import type { Contract } from "../../runtime/contract/contract.js";
import { refTo } from "../../runtime/contract/schema.js";
import { Validator } from "../../runtime/validation/validator.js";
import { apiAt } from "../support/api.js";
import { createCertificate } from "../support/certificate.js";
import { startChat } from "../support/chat-api.js";
import { object, text } from "../support/contracts.js";
import { liveMockOf, ordersApi, sending } from "../support/events.js";
import { corpusFile } from "../support/outside.js";
import { connectSocket, refusalOf, socketUrl } from "../support/sockets.js";

const resumable = ["livespec.v1"];
const numbers = (frames: any[]) => frames.map((frame) => (frame.data ?? frame).n);
const handshake = { connection: "upgrade", upgrade: "websocket" };

test("a subscriber gets the bare payloads of its own scope, also below the base path", async () => {
  const chat = await startChat();
  const up = await connectSocket(socketUrl(chat, "/talk/up?since=3"));
  const down = await connectSocket(socketUrl(chat, "/api/talk/down"), ["chat", "other"]);
  expect(down.socket.protocol).toBe("chat");
  chat.say(1, "down");
  chat.say(2, "up");
  expect([await up.nextText(), await down.nextText()]).toEqual(['{"n":2}', '{"n":1}']);
  expect(chat.control.streams()).toMatchObject([
    { name: "talk", url: "/talk/up?since=3", events: 1 },
    { name: "talk", url: "/api/talk/down", events: 1 },
  ]);
  expect(chat.control.requests()[0]).toMatchObject({ method: "GET", status: 101 });
  up.socket.close();
  await expect.poll(() => chat.control.streams()).toHaveLength(1);
});

test("a write comes out at a path that an operation has too, and a refused one does not", async () => {
  const chat = await startChat({ live: false });
  const client = await connectSocket(socketUrl(chat, "/api/rooms"), resumable);
  const { id } = await client.next();
  expect((await chat.post("/rooms", { id: "a" })).status).toBe(400);
  const { body } = await chat.post("/rooms", { id: "b", topic: "Tea" });
  const frame = await client.nextText();
  expect(JSON.parse(frame)).toEqual({ id: expect.any(String), event: "roomCreated", data: body });
  const again = await connectSocket(socketUrl(chat, `/rooms?lastEventId=${id}`), resumable);
  await again.next();
  expect(await again.nextText()).toBe(frame);
});

test("a channel with no server is a WebSocket too, where its address is also a listing's", async () => {
  const created = { orderCreated: { payload: object({ id: text, itemName: text }) } };
  const api = await liveMockOf(ordersApi(), sending({ "/shops/{shopId}/orders": created }));
  const client = await connectSocket(socketUrl(api.mock, "/shops/a/orders"));
  await api.post("/shops/a/orders", { itemName: "Kite" });
  expect(await client.next()).toMatchObject({ itemName: "Kite" });
});

test("a channel that no change is bound to sends samples, unless the mock is live", async () => {
  const client = await connectSocket(socketUrl(await startChat({ live: false }), "/talk/up"), resumable);
  expect((await client.take(2))[1]).toEqual({
    event: "said",
    data: expect.objectContaining({ n: expect.any(Number) }),
  });
});

test.for([
  ["/talk/sideways", 400, "parameters.floor"],
  ["/talk/up?since=never", 400, "query.since"],
  ["/talk/up?other=1", 400, "other"],
  ["/nowhere", 404, "/nowhere"],
] as const)("a handshake at %s is refused with its cause", async ([path, status, cause]) => {
  const chat = await startChat();
  expect(await refusalOf(socketUrl(chat, path))).toEqual({ status, detail: expect.stringContaining(cause) });
  expect(chat.control.streams()).toEqual([]);
});

test("other requests go on as they did, with or without an Upgrade header", async () => {
  const chat = await startChat();
  const plain = await chat.get("/talk/up");
  expect([plain.status, plain.headers.upgrade]).toEqual([426, "websocket"]);
  const h2c = { connection: "upgrade", upgrade: "h2c" };
  expect((await chat.send("POST", "/rooms", { id: "a", topic: "Tea" }, h2c)).status).toBe(201);
  expect((await chat.get("/rooms", h2c)).body).toEqual([{ id: "a", topic: "Tea" }]);
  expect(await chat.get("/rooms/a", handshake)).toMatchObject({ status: 200, headers: { connection: "keep-alive" } });
  expect((await chat.get("/talk/up", handshake)).body.detail).toContain("Sec-WebSocket-Key");
  await expect.poll(() => chat.control.streams()).toEqual([]);
});

test("channels share a path, an invalid message is logged, and a reply goes only to who asked", async () => {
  const chat = await startChat();
  const [asker, other] = [await connectSocket(socketUrl(chat, "/")), await connectSocket(socketUrl(chat, "/"))];
  asker.socket.send("{");
  asker.send({ type: "ping", reqid: "seven" });
  asker.send({ type: "ping", reqid: 7 });
  expect(await asker.next()).toEqual({ type: "pong", reqid: 7 });
  chat.control.emit({ channel: "notice", payload: "Closing soon" });
  expect([await asker.nextText(), await other.nextText()]).toEqual(["Closing soon", "Closing soon"]);
  expect(chat.control.requests().slice(2)).toMatchObject([
    { method: "WebSocket message", url: "/", status: 400, reason: expect.stringContaining("not JSON") },
    { status: 400, reason: expect.stringContaining("payload.reqid") },
    { status: 200 },
  ]);
});

test("livespec.v1 wraps each payload, and resumes from any cookie", async () => {
  const chat = await startChat();
  const open = (path: string) => connectSocket(socketUrl(chat, path), ["chat", ...resumable]);
  const first = await open("/talk/up");
  [1, 2].forEach((n) => chat.say(n));
  const frames = await first.take(3);
  const id = expect.any(String);
  expect(frames.slice(0, 2)).toEqual([
    { id, restarted: false },
    { id, event: "said", data: { n: 1 } },
  ]);
  chat.say(3);
  for (const [index, { id }] of frames.entries()) {
    const [opening, ...rest] = await (await open(`/talk/up?lastEventId=${encodeURIComponent(id)}`)).take(4 - index);
    expect([opening.restarted, numbers(rest)]).toEqual([false, [1, 2, 3].slice(index)]);
  }
  expect(await (await open("/talk/up?lastEventId=damaged")).next()).toEqual({ id, restarted: true });
  chat.control.addFault({ kind: "expireCookies", on: "talk" });
  expect((await (await open(`/talk/up?lastEventId=${frames[1].id}`)).next()).restarted).toBe(true);

  const root = await open("/");
  root.send({ type: "ping", reqid: 1 });
  expect((await root.take(2))[1]).toEqual({ event: "pong", data: { type: "pong", reqid: 1 } });
  chat.control.emit({ channel: "notice", payload: 'Say "hi"' });
  expect(await root.next()).toEqual({ id, event: "notice", data: 'Say "hi"' });
});

test("a page of another origin needs --cors-origin", async () => {
  const url = socketUrl(await startChat({ corsOrigins: ["https://app.test"] }), "/talk/up");
  expect(await refusalOf(url, { origin: "https://other.test" })).toEqual({
    status: 403,
    detail: "Start the mock with --cors-origin https://other.test",
  });
  for (const origin of ["https://app.test", "http://localhost:5173"]) await connectSocket(url, [], { origin });
});

test("--auth guards a secured channel, and cuts it when the token expires", async () => {
  const chat = await startChat({ auth: true });
  const url = socketUrl(chat, "/staff");
  expect(await refusalOf(url)).toEqual({ status: 401, detail: expect.stringContaining("bearer token") });
  expect(await refusalOf(url, { auth: "admin:wrong" })).toEqual({
    status: 401,
    detail: expect.stringContaining("wrong"),
  });
  await connectSocket(url, [], { auth: "admin:admin" });
  await connectSocket(socketUrl(chat, "/talk/up"));
  const brief = await connectSocket(`${url}?access_token=${await chat.control.token({ expiresIn: 2 })}`);
  expect(chat.control.streams().at(-1)?.url).toBe("/staff?access_token=...");
  expect(await brief.closed).toBe(1006);
});

test("--max-streams counts sockets, and a message over the limit closes one", async () => {
  const chat = await startChat({ maxStreams: 1 });
  const client = await connectSocket(socketUrl(chat, "/"));
  expect(await refusalOf(socketUrl(chat, "/"))).toMatchObject({ status: 503 });
  client.socket.send("x".repeat(10 * 2 ** 20 + 1));
  expect(await client.closed).toBe(1009);
  expect(chat.control.requests().at(-1)).toMatchObject({ status: 413, reason: "message is over 10485760 bytes" });
});

test("faults refuse or drop a handshake, and cut a socket after what was sent", async () => {
  const chat = await startChat();
  const url = socketUrl(chat, "/talk/up");
  chat.control.addFault({ kind: "error", status: 502, message: "Away", on: "talk", once: true });
  expect(await refusalOf(url)).toEqual({ status: 502, detail: "Away" });
  chat.control.addFault({ kind: "drop", on: "talk", once: true });
  await expect(connectSocket(url)).rejects.toThrow("socket hang up");
  const client = await connectSocket(url);
  chat.control.addFault({ kind: "cut", on: "talk", afterEvents: 2, once: true });
  [1, 2, 3].forEach((n) => chat.say(n));
  expect([numbers(await client.take(2)), await client.closed]).toEqual([[1, 2], 1006]);
});

test("duplicate and reorder strike only their channel, and no cookie skips a message", async () => {
  const chat = await startChat();
  const client = await connectSocket(socketUrl(chat, "/talk/up"), resumable);
  await client.next();
  chat.control.addFault({ kind: "duplicate", on: "notice" });
  chat.control.addFault({ kind: "duplicate", on: "talk", once: true });
  [1, 2].forEach((n) => chat.say(n));
  expect(numbers(await client.take(3))).toEqual([1, 1, 2]);

  chat.control.addFault({ kind: "reorder", ms: 3_600_000, once: true });
  [3, 4, 5].forEach((n) => chat.say(n));
  const swapped = await client.take(3);
  expect([numbers(swapped), swapped[0].id]).toEqual([[4, 3, 5], undefined]);
  const resumed = await connectSocket(socketUrl(chat, `/talk/up?lastEventId=${swapped[1].id}`), resumable);
  expect((await resumed.take(2))[1].data).toEqual({ n: 5 });

  chat.control.addFault({ kind: "reorder", ms: 1 });
  chat.say(6);
  expect((await client.next()).data).toEqual({ n: 6 });
  expect(() => chat.control.addFault({ kind: "reorder", on: "syncrepl" })).toThrow("cannot be on");
});

test("a reader that has stopped holds no backlog, and gets everything when it goes on", async () => {
  const chat = await startChat();
  const [slow, quick] = [
    await connectSocket(socketUrl(chat, "/talk/up")),
    await connectSocket(socketUrl(chat, "/talk/up")),
  ];
  slow.socket.pause();
  const all = Array.from({ length: 48 }, (_, n) => n);
  for (const n of all) chat.say(n, "up", "x".repeat(2 ** 20));
  await quick.take(all.length);
  expect(chat.control.streams()[0]?.events).toBeLessThan(all.length);
  slow.socket.resume();
  expect(numbers(await slow.take(all.length))).toEqual(all);
});

test("a reload cuts a socket whose cookie still works, and a stop closes one that does not answer", async () => {
  const chat = await startChat();
  const before = await connectSocket(socketUrl(chat, "/talk/up"), resumable);
  const { id } = await before.next();
  await chat.mock.reload({ contract: structuredClone(chat.contract) });
  expect(await before.closed).toBe(1006);
  chat.say(1);
  const after = await connectSocket(socketUrl(chat, `/talk/up?lastEventId=${id}`), resumable);
  expect((await after.take(2))[1].data).toEqual({ n: 1 });
  after.socket.pause();
  await chat.mock.stop();
  after.socket.resume();
  expect(await after.closed).toBe(1001);
});

test("it serves wss with a certificate", async (context) => {
  const certificate = await createCertificate(context);
  const chat = await startChat(certificate);
  const ca = readFileSync(certificate.tlsCert);
  const client = await connectSocket(socketUrl(chat, "/talk/up"), [], { ca });
  chat.say(1);
  expect(await client.next()).toEqual({ n: 1 });
  expect(await refusalOf(socketUrl(chat, "/talk/sideways"), { ca })).toMatchObject({ status: 400 });
});

test.for(["GET", "POST"])("%s on a channel of an HTTP server gives JSON lines", async (method) => {
  const chat = await startChat();
  const response = await chat.open(method, "/ticker");
  expect(response.headers["content-type"]).toBe("application/x-ndjson");
  chat.control.emit({ channel: "ticker", payload: { n: 1 } });
  expect(String((await once(response, "data"))[0])).toBe('{"n":1}\n');
  response.destroy();
  await expect.poll(() => chat.control.streams()).toEqual([]);
});

test("POST /_livespec/events sends a message, and names what is wrong with one", async () => {
  const chat = await startChat();
  const client = await connectSocket(socketUrl(chat, "/talk/down"));
  const emit = (body: object) => apiAt(chat.mock.controlUrl).post("/events", body);
  for (const [body, cause] of [
    [{ channel: "talks" }, 'Did you mean "talk"?'],
    [{ channel: "talk", message: "shouted" }, "It has said"],
    [{ channel: "talk", payload: { n: "one" } }, "payload.n"],
    [{ channel: "talk", parameters: { floor: "sideways" } }, "parameters.floor"],
    [{ channel: "talk", data: {} }, "data"],
  ] as const)
    expect(await emit(body)).toMatchObject({ status: 400, body: { detail: expect.stringContaining(cause) } });
  const { body } = await emit({ channel: "talk", parameters: { floor: "down" } });
  expect(body).toEqual({ channel: "talk", message: "said", address: "/talk/down", payload: await client.next() });
});

async function serveFile(path: string) {
  const { contract } = await loadContract({ contract: path });
  const mock = await launchMock({ contract });
  onTestFinished(() => mock.stop());
  return { mock, contract };
}

const isDeclared = ({ channels, schemas }: Contract, data: unknown) =>
  channels
    .flatMap(({ messages }) => messages)
    .some(({ schemaName }) => !Validator.for(schemas, "response").check(refTo(schemaName), data));

test.for([
  ["kraken-websocket/kraken-websocket-request-reply-multiple-channels-asyncapi.yml", "/"],
  ["social-media-backend/backend/asyncapi.yaml", "/update/comment/likes"],
  ["events/gemini-websocket/websocket-gemini-asyncapi.yml", "/v1/marketdata/btcusd?heartbeat=true"],
] as const)("%s sends valid messages", async ([file, path], context) => {
  const { mock, contract } = await serveFile(corpusFile(context, file));
  const frames = await (await connectSocket(socketUrl(mock, path))).take(3);
  expect(frames.filter((frame) => !isDeclared(contract, frame))).toEqual([]);
});

test("Kraken answers a ping with its reqid", async (context) => {
  const file = "kraken-websocket/kraken-websocket-request-reply-multiple-channels-asyncapi.yml";
  const client = await connectSocket(socketUrl((await serveFile(corpusFile(context, file))).mock, "/"));
  client.send({ event: "ping", reqid: 42 });
  await expect.poll(client.next, { interval: 1, timeout: 10_000 }).toEqual({ event: "pong", reqid: 42 });
});

test("Gitter streams valid lines", async (context) => {
  const { mock, contract } = await serveFile(corpusFile(context, "gitter-streaming/gitter-streaming-asyncapi.yml"));
  const response = await apiAt(new URL(mock.url).origin).open(
    "POST",
    "/v1/rooms/53307860c3599d1de448e19d/chatMessages",
  );
  const [line] = await once(createInterface(response), "line");
  response.destroy();
  expect([response.statusCode, isDeclared(contract, JSON.parse(line))]).toEqual([200, true]);
});
