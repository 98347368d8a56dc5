import { once } from "node:events";
import type { ServerResponse } from "node:http";
import { constants, createGunzip, createGzip } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket, WebSocketServer } from "ws";
import { startLibrary } from "../../examples/library-server/server.js";
import { eventsOf } from "../support/api.js";
import { librarian, proxyTo, startUpstream } from "../support/proxy.js";

const time = "2026-01-01T00:00:00Z";
const stamps = { createdAt: time, updatedAt: time };
const book = { id: 1, branchId: 1, title: "Emma", genre: "fiction", status: "available", ...stamps };
const sse = (data: object, name = "bookCreated") => `event: ${name}\ndata: ${JSON.stringify(data)}\n\n`;

/** A stream through the proxy, whose upstream end the test writes to. */
async function openStream(path: string, headers: Record<string, string>, errors = false) {
  let source!: ServerResponse;
  const upstream = await startUpstream((_, response) => (source = response).writeHead(200, headers).flushHeaders());
  const proxy = await proxyTo(upstream.url, { errors });
  const answer = await proxy.open("GET", path, undefined, librarian);
  return { proxy, answer, source };
}
const openEvents = (errors = false, headers = {}) =>
  openStream("/branches/1/events", { "content-type": "text/event-stream", ...headers }, errors);

test("each event arrives before the next is sent, and is checked", async () => {
  const { proxy, answer, source } = await openEvents();
  const events = eventsOf(answer);
  for (const [data, name] of [[book], [{ ...book, genre: "opera" }], [book, "bookBurnt"]] as [object, string?][]) {
    const text = sse(data, name);
    for (const part of [": still here\n\n", text.slice(0, 30), text.slice(30)]) source.write(part);
    expect((await events.next())?.data).toEqual(data);
  }
  expect(proxy.violations).toEqual([
    expect.stringMatching(/^openapi.yaml:\d+:5 {2}error: watchBooks: response message.genre must be one of/),
    expect.stringContaining('response event "bookBurnt" is not declared'),
  ]);
  events.close();
  await once(source, "close");
});

test("--errors cuts a stream before its first invalid event", async () => {
  const { answer, source } = await openEvents(true);
  let text = "";
  answer.on("data", (chunk) => (text += chunk));
  const closed = once(source, "close");
  source.write(sse(book) + sse({}) + sse(book));
  await expect(once(answer, "end")).rejects.toThrow("aborted");
  expect(text).toBe(sse(book));
  await closed;
});

test("a compressed stream is checked as it goes by", async () => {
  const { proxy, answer, source } = await openEvents(false, { "content-encoding": "gzip" });
  const packer = createGzip({ flush: constants.Z_SYNC_FLUSH });
  packer.pipe(source);
  packer.write(sse({ ...book, id: "x" }));
  const [chunk] = await once(answer.on("error", () => undefined).pipe(createGunzip()), "data");
  expect(String(chunk)).toBe(sse({ ...book, id: "x" }));
  expect(proxy.violations).toEqual([expect.stringContaining("message.id must be of type integer")]);
});

test("lines of JSON are checked one by one, and an upstream's cut reaches the client as a cut", async () => {
  const { proxy, answer, source } = await openStream("/member-changes", { "content-type": "application/x-ndjson" });
  source.write('\n{"type":"created"}\n');
  expect(String((await once(answer, "data"))[0])).toBe('\n{"type":"created"}\n');
  expect(proxy.violations).toEqual([expect.stringContaining("watchMembers: response message.member is required")]);
  source.destroy();
  await expect(once(answer, "end")).rejects.toThrow("aborted");
});

test("an event past the limit ends the checks, and the stream goes on", async () => {
  const { proxy, answer, source } = await openEvents(true);
  const text = `data: ${"x".repeat(17 * 2 ** 20)}\n\n${sse({})}`;
  source.end(text);
  expect(Buffer.concat(await answer.toArray()).length).toBe(text.length);
  expect(proxy.violations).toEqual([expect.stringMatching(/warning: .*past 16 MiB, so it is not checked/)]);
});

function openSocket(url: string, headers = {}) {
  const socket = new WebSocket(url.replace("http", "ws"), { headers }).on("error", () => undefined);
  onTestFinished(() => socket.terminate());
  return socket;
}

test("the example server's WebSocket passes with no violation, and so does its refusal", async () => {
  const server = await startLibrary();
  onTestFinished(server.stop);
  const proxy = await proxyTo(server.url, { errors: true });
  const memberId = (await proxy.get("/members", librarian)).body.items[0].id;
  const url = `${proxy.url}/ws/members/${memberId}/loans`;
  expect((await once(openSocket(url), "unexpected-response"))[1].statusCode).toBe(401);
  const socket = openSocket(url, librarian);
  await once(socket, "open");
  const message = once(socket, "message");
  await proxy.send("POST", "/loans", { memberId, days: 3 }, librarian);
  expect(JSON.parse(String((await message)[0]))).toMatchObject({ event: "loan.created" });
  expect(proxy.violations).toEqual([]);
});

async function echoing(errors: boolean) {
  const { server, url } = await startUpstream();
  new WebSocketServer({ server, perMessageDeflate: true }).on("connection", (socket) =>
    socket.on("message", (data, binary) => socket.send(data, { binary })),
  );
  return proxyTo(url, { errors });
}

test("a WebSocket's messages are checked both ways, and its close code passes", async () => {
  const proxy = await echoing(false);
  const socket = openSocket(`${proxy.url}/ws/members/1/loans`);
  await once(socket, "open");
  const text = JSON.stringify({ event: "loan.updated", sentAt: "now", loan: {} });
  socket.send(text);
  expect(String((await once(socket, "message"))[0])).toBe(text);
  expect(proxy.violations).toEqual([
    expect.stringMatching(/^asyncapi.yaml:\d+:3 .*request message is not declared/),
    expect.stringMatching(/^asyncapi.yaml:\d+:13 .*response message.sentAt must match format/),
  ]);
  socket.close(4001);
  expect((await once(socket, "close"))[0]).toBe(4001);
});

test("a WebSocket that the contract lacks passes, and --errors closes one at an invalid message", async () => {
  const unknown = openSocket(`${(await echoing(false)).url}/other`);
  await once(unknown, "open");
  unknown.send(Buffer.from([0, 255]));
  expect([(await once(unknown, "message"))[0], unknown.extensions]).toEqual([
    Buffer.from([0, 255]),
    "permessage-deflate",
  ]);
  const socket = openSocket(`${(await echoing(true)).url}/ws/members/1/loans`);
  await once(socket, "open");
  socket.send("{}");
  expect((await once(socket, "close"))[0]).toBe(1006);
});
