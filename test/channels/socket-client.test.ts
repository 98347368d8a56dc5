import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { type ServerOptions, type WebSocket, WebSocketServer } from "ws";
import { listen, market, reader, retry, startMarket } from "./market.js";

const north = { parameters: { deskId: "north" } };
const tick = (beat: number) => ({ channel: "desk", message: "tick", payload: { beat }, ...north });

/** A server of the contract that knows nothing of livespec. */
async function plainServer(onConnection: (socket: WebSocket, url?: string) => void, options: ServerOptions = {}) {
  const server = createServer();
  const sockets = new WebSocketServer({ server, ...options });
  sockets.on("connection", (socket, { url }) => onConnection(socket, url));
  onTestFinished(() => sockets.clients.forEach((each) => each.terminate()));
  return listen(server);
}

test("a socket resumes from the mock after a cut, even one before its first message", async () => {
  const { mock, client } = await startMarket();
  const desk = client.desk(north);
  const next = reader(desk);
  await desk.request("ask", { symbol: "A" });
  for (const beat of [1, 2]) {
    for (const { id } of mock.streams()) mock.cutStream(id);
    mock.emit(tick(beat));
    expect(await next()).toEqual({ event: "tick", data: { beat }, id: desk.cookie });
  }
  mock.emit(tick(3));
  expect(await reader(client.desk({ ...north, cookie: desk.cookie }))()).toMatchObject({ data: { beat: 3 } });
});

test("the first message after a useless cookie is marked as restarted", async () => {
  const { mock, client } = await startMarket();
  const desk = client.desk({ ...north, cookie: "damaged" });
  await desk.open();
  mock.emit(tick(1));
  expect(await reader(desk)()).toMatchObject({ data: { beat: 1 }, restarted: true });
});

test("a refused handshake throws with its status, and a missing parameter before it", async () => {
  const { client } = await startMarket();
  await expect(reader(client.desk({ ...north, query: { depth: 10 } }))()).rejects.toMatchObject({ status: 400 });
  expect(() => client.desk({ parameters: { deskId: ".." } })).toThrow('parameters.deskId cannot be ".."');
});

test.for([
  ["picks no subprotocol", { handleProtocols: () => false as const }],
  ["picks any subprotocol", {}],
])("a server that %s gets bare payloads, and a reconnection is a restart", async ([, options]) => {
  const urls: unknown[] = [];
  const baseUrl = await plainServer((socket, url) => {
    socket.once("message", (text) => {
      urls.push(`${url} ${String(text)}`);
      for (const frame of ["not JSON", '{"other":1}', `{"beat":${urls.length}}`]) socket.send(frame);
      socket.close();
    });
  }, options as ServerOptions);
  const onOpen = () => desk.send("note", { text: "hi" });
  const desk = market.createClient({ baseUrl, retry }).desk({ ...north, query: { depth: 2 }, onOpen });
  const next = reader(desk);
  expect(await next()).toEqual({ event: "tick", data: { beat: 1 } });
  expect(await next()).toEqual({ event: "tick", data: { beat: 2 }, restarted: true });
  expect(urls[0]).toBe('/desks/north?depth=2 {"text":"hi"}');
});

test("replies find their requests in any order, and a lost connection fails those that wait", async () => {
  const baseUrl = await plainServer((socket) => {
    const asked: { ref: string; symbol: string }[] = [];
    socket.on("message", (text) => {
      if (asked.unshift(JSON.parse(String(text))) < 3) return;
      for (const { ref, symbol } of asked.slice(0, 2))
        socket.send(JSON.stringify({ askRef: ref, price: symbol.length }));
      socket.close();
    });
  });
  const desk = market.createClient({ baseUrl, retry }).desk(north);
  onTestFinished(desk.close);
  const replies = await Promise.allSettled(["A", "BB", "CCC"].map((symbol) => desk.request("ask", { symbol })));
  expect(replies).toMatchObject([
    { status: "rejected" },
    { value: { event: "quote", data: { price: 2 } } },
    { value: { event: "quote", data: { price: 3 } } },
  ]);
  await expect(desk.request("ask", { symbol: "A" }, { timeoutMs: 1 })).rejects.toThrow("no reply in 1 ms");
});

test("with validators, a message that breaks the contract is neither sent nor handed out", async () => {
  const baseUrl = await plainServer((socket) => socket.send('{"beat":-1}'));
  const desk = market.createClient({ baseUrl, retry, validators: market.validators }).desk(north);
  await expect(desk.send("note", { text: "far too long" })).rejects.toThrow("payload.text");
  await expect(reader(desk)()).rejects.toThrow("payload.beat");
});

test("a socket that nobody iterates keeps its connection, and marks where it dropped messages", async () => {
  let connection: WebSocket | undefined;
  const baseUrl = await plainServer((socket) => {
    connection = socket.on("message", (text) => {
      for (let beat = 0; beat < 10_005; beat++) socket.send(`{"beat":${beat}}`);
      socket.send(JSON.stringify({ askRef: JSON.parse(String(text)).ref, price: 1 }));
    });
  });
  const desk = market.createClient({ baseUrl, retry }).desk(north);
  await desk.request("ask", { symbol: "A" });
  expect(await reader(desk)()).toMatchObject({ data: { beat: 9999 }, restarted: true });
  desk.close();
  await once(connection!, "close");
});
