import { once } from "node:events";
import { type IncomingMessage, request } from "node:http";
import { text } from "node:stream/consumers";
import { fastify } from "fastify";
import { expect, onTestFinished, test } from "vitest";
import { WebSocket } from "ws";
import { market, reader, retry } from "./market.js";

const north = { parameters: { deskId: "north" } };

async function serve(app: ReturnType<typeof fastify>) {
  onTestFinished(() => app.close());
  const url = await app.listen({ host: "127.0.0.1", port: 0 });
  return { url, client: market.createClient({ baseUrl: url, retry }) };
}

async function connect(url: string) {
  const socket = new WebSocket(`${url.replace("http", "ws")}/desks/north`);
  await once(socket, "open");
  return socket;
}

test("a handler gets typed parameters and the cookie, and the client goes on where it was", async () => {
  const inputs: unknown[] = [];
  async function* stream({ parameters, query, cookie, start }: any) {
    inputs.push({ parameters, query, cookie });
    const isLost = cookie === "2";
    start({ restarted: isLost });
    const beat = isLost ? 7 : Number(cookie ?? 0) + 1;
    yield { event: "tick", data: { beat }, id: String(beat) };
  }
  const { client } = await serve(market.createServer({ desk: { stream } }));
  const next = reader(client.desk({ ...north, query: { depth: 3 } }));
  expect([await next(), await next(), await next()]).toEqual([
    { event: "tick", data: { beat: 1 }, id: "1" },
    { event: "tick", data: { beat: 2 }, id: "2" },
    { event: "tick", data: { beat: 7 }, id: "7", restarted: true },
  ]);
  expect(inputs[1]).toEqual({ ...north, query: { depth: 3 }, cookie: "1" });
});

test("a reply gets the request's correlation id, and is bare for any other client", async () => {
  const ask = ({ symbol }: any) => ({ event: "quote", data: { price: symbol.length } });
  const { url, client } = await serve(market.createServer({ desk: { on: { ask } } }));
  expect(await client.desk(north).request("ask", { symbol: "AB" })).toMatchObject({ data: { price: 2 } });
  const socket = await connect(url);
  socket.send('{"ref":"r1","symbol":"A"}');
  expect(JSON.parse(String(await once(socket, "message").then(([frame]) => frame)))).toEqual({
    askRef: "r1",
    price: 1,
  });
});

test.for([
  ['{"text":"far too long"}', 1008, "payload.text", 0],
  ['{"text":"hi"}', 1008, "note is not implemented", 0],
  ['{"symbol":"A"}', 1011, "data.price breaks the contract", 1],
  [`"${"x".repeat(200)}"`, 1009, "", 0],
] as const)("the frame %s closes the connection with %d", async ([frame, code, reason, logged]) => {
  const errors: unknown[] = [];
  const desk = { on: { ask: () => ({ event: "quote", data: { price: "secret" } }) } };
  const { url } = await serve(
    market.createServer({ desk }, { bodyLimit: 100, onError: (error: unknown) => errors.push(error) }),
  );
  const socket = await connect(url);
  socket.send(frame);
  expect((await once(socket, "close")).map(String)).toEqual([String(code), expect.stringContaining(reason)]);
  expect(errors).toHaveLength(logged);
});

test("a handshake passes the app's hooks, the contract and the handler, each of which can refuse it", async () => {
  const app = fastify();
  app.addHook("onRequest", async ({ headers }, reply) => (headers.authorization ? undefined : reply.code(401).send()));
  const stream = async ({ parameters }: any) => {
    if (parameters.deskId === "south") throw new market.HttpError(404, "Closed");
    return (async function* () {
      yield { event: "tick", data: { beat: 1 } };
    })();
  };
  await app.register(market.createPlugin({ desk: { stream } }), { prefix: "/v2" });
  const { url } = await serve(app);
  const client = market.createClient({ baseUrl: url, socketUrl: `${url}/v2`, retry });
  const first = (deskId: string, headers = {}) => reader(client.desk({ parameters: { deskId }, headers }))();
  const headers = { authorization: "Bearer a" };
  await expect(first("north")).rejects.toMatchObject({ status: 401 });
  await expect(first("west", headers)).rejects.toMatchObject({ status: 400 });
  await expect(first("south", headers)).rejects.toMatchObject({ status: 404 });
  expect(await first("north", headers)).toEqual({ event: "tick", data: { beat: 1 } });
  expect((await fetch(`${url}/v2/desks/north`, { headers })).status).toBe(426);
});

test("a request that offers another upgrade is served as usual, with its body", async () => {
  const createOrder = ({ body }: any) => ({ status: 201, body });
  const { url } = await serve(market.createServer({ createOrder, desk: { on: {} } }));
  const order = { id: "a", item: "pen", count: 1 };
  const headers = { connection: "upgrade", upgrade: "h2c", "content-type": "application/json" };
  const sent = request(`${url}/orders`, { method: "POST", headers }).end(JSON.stringify(order));
  const [response] = (await once(sent, "response")) as [IncomingMessage];
  expect(JSON.parse(await text(response))).toEqual(order);
});

test("closing the server closes its sockets, and aborts their handlers", async () => {
  let signal: AbortSignal | undefined;
  async function* stream(input: any) {
    input.start();
    await once((signal = input.signal), "abort");
    yield { event: "tick", data: { beat: 1 } };
  }
  const app = market.createServer({ desk: { stream } });
  const socket = await connect((await serve(app)).url);
  const [[code]] = await Promise.all([once(socket, "close"), app.close()]);
  expect([code, signal?.aborted]).toEqual([1001, true]);
});
