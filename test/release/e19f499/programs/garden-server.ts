import assert from "node:assert/strict";
import { once } from "node:events";
import { Server as HttpsServer } from "node:https";
import { test } from "node:test";
import Fastify, { type FastifyRequest } from "fastify";
import { notImplemented, type RequestLogEntry } from "livespec/runtime";
import * as garden from "../recorded/garden/generated/index.js";
import { assertHas, listen, readStream, send, some, take } from "./support.js";

declare module "fastify" {
  interface FastifyRequest {
    gardener: string;
  }
}

const bed = (id: number, name: string) => ({ success: true, data: { id, name } });

const handlers = some<garden.Handlers>({
  getBed: ({ path, headers, httpCookies }) => {
    if (path.bedId === 404) return { status: 404 };
    if (path.bedId === 418) throw new garden.HttpError(418, "Tea break", { "retry-after": "9" });
    if (path.bedId === 500) throw new Error("Frost");
    if (path.bedId === 501) throw notImplemented("getBed");
    if (path.bedId === 502) return { status: 200, body: bed(0.5, "Half") };
    const name = JSON.stringify([headers["x-trace"], httpCookies.visit]);
    return { status: 200, body: bed(path.bedId, name), headers: { "x-row": 2 } };
  },
  createBed: async ({ body }) => ({ status: 201, body: bed(1, body.name) }),
  listPlants: ({ query }) => ({ status: 200, body: [{ slug: "a", name: typeof query.page, tags: query.tags }] }),
  readGuide: ({ path, headers }) =>
    headers["x-brief"]
      ? { status: 200, variant: "x-brief", body: { words: 3 } }
      : { status: 200, body: { text: path.topic } },
  async *weatherStream({ cookie, item, signal, setHeader }) {
    if (cookie === "refused") throw new garden.HttpError(410, "Too old");
    assert.equal(item, undefined);
    setHeader("x-station", "roof");
    const next = Number(cookie ?? 0) + 1;
    yield { event: "rain", data: { mm: next }, id: String(next) };
    // The first connection ends, so that the client resumes.
    if (next > 1) await once(signal, "abort");
  },
});

test("the client and the server exchange typed values", async (context) => {
  const baseUrl = `${await listen(context, garden.createServer(handlers))}/v1`;
  const client: garden.Client = garden.createClient({ baseUrl });

  const got = await client.getBed({ path: { bedId: 7 }, headers: { "x-trace": 5 }, httpCookies: { visit: "v" } });
  assert.ok(got.ok, "getBed is refused");
  assert.deepEqual([got.status, got.body.data, got.headers.get("x-row")], [200, { id: 7, name: '[5,"v"]' }, "2"]);
  assertHas(await client.getBed({ path: { bedId: 404 } }), { status: 404, ok: false, body: undefined });
  assertHas(await client.createBed({ body: { name: "New" } }), { status: 201, body: bed(1, "New") });
  assertHas(await client.listPlants({ path: { bedId: 1 }, query: { page: 2, tags: ["a", "b"] } }), {
    body: [{ name: "number", tags: ["a", "b"] }],
  });
  assert.equal((await client.readGuide({ path: { topic: "soil/clay" } })).body.text, "soil/clay");
  assert.equal((await client.readGuide({ path: { topic: "soil" }, headers: { "x-brief": true } })).body.words, 3);
  await assert.rejects(client.getBed({ path: { bedId: 7 }, signal: AbortSignal.abort() }), { name: "AbortError" });
});

test("the client's options", async (context) => {
  const baseUrl = `${await listen(context, garden.createServer(handlers))}/v1`;
  const seen: RequestInit[] = [];
  const client = garden.createClient({
    baseUrl,
    headers: async () => ({ "x-trace": "8" }),
    credentials: "include",
    fetch: (url, init) => (seen.push(init), fetch(url, init)),
  });
  assertHas(await client.getBed({ path: { bedId: 1 } }), { body: bed(1, "[8,null]") });
  assertHas(seen, [{ method: "GET", credentials: "include" }]);
  const small = garden.createClient({ baseUrl, maxResponseBytes: 5 });
  await assert.rejects(small.getBed({ path: { bedId: 1 } }), garden.ResponseError);
});

test("refusals are problem+json, and onError gets what went wrong inside", async (context) => {
  const errors: unknown[] = [];
  const url = `${await listen(context, garden.createServer(handlers, { onError: (error) => errors.push(error) }))}/v1`;

  assertHas(await send("GET", `${url}/beds/418`), {
    status: 418,
    contentType: "application/problem+json",
    body: { type: "about:blank", title: "I'm a Teapot", status: 418, detail: "Tea break" },
  });
  assert.equal((await fetch(`${url}/beds/418`)).headers.get("retry-after"), "9");
  const invalid = await send("POST", `${url}/beds`, { name: 5 });
  assertHas(invalid, { status: 400, contentType: "application/problem+json" });
  assert.match(invalid.body.detail, /name/);
  assertHas(await send("GET", `${url}/nowhere`), { status: 404, body: { status: 404 } });
  assertHas(await send("POST", `${url}/weather`), { status: 405 });
  assertHas(await send("GET", `${url}/beds/501`), { status: 501 });
  assertHas(await send("GET", `${url}/beds/500`), { status: 500 });
  assertHas(await send("GET", `${url}/beds/502`), { status: 500 });
  // The class of the second is not exported, so its name is how a program tells it.
  assertHas(errors, [{ message: "Frost" }, { name: "ContractBreach" }]);

  const undeclared = await garden
    .createClient({ baseUrl: url })
    .getBed({ path: { bedId: 418 } })
    .catch((error) => error);
  assert.ok(undeclared instanceof garden.ResponseError, "It is no ResponseError");
  assertHas(undeclared, { name: "ResponseError", status: 418, body: { detail: "Tea break" } });
});

for (const kind of ["server", "plugin"]) {
  const appOf = (own: garden.Handlers, options?: garden.ServerOptions) => {
    if (kind === "server") return garden.createServer(own, options);
    const app = Fastify({ forceCloseConnections: true });
    void app.register(garden.createPlugin(own, options));
    return app;
  };

  test(`the ${kind}'s options`, async (context) => {
    const log: RequestLogEntry[] = [];
    const errors: unknown[] = [];
    const app = appOf(handlers, {
      basePath: "/other",
      bodyLimit: 32,
      keepAliveMs: 10,
      onError: (error) => errors.push(error),
      onRequest: (entry) => log.push(entry),
    });
    const url = `${await listen(context, app)}/other`;

    assertHas(await send("POST", `${url}/beds`, { name: "x".repeat(32) }), { status: 413 });
    assertHas(await send("GET", `${url}/beds/418`), { status: 418 });
    assertHas(await send("GET", `${url}/beds/500`), { status: 500 });
    assert.equal(
      await readStream(`${url}/weather`, ": keep-alive\n\n", { "last-event-id": "1" }).then((text) =>
        text.slice(text.indexOf("event")),
      ),
      'event: rain\nid: 2\ndata: {"mm":2}\n\n: keep-alive\n\n',
    );
    assertHas(errors, [{ message: "Frost" }]);
    assertHas(log[1], { method: "GET", url: "/other/beds/418", status: 418, reason: "Tea break" });
    assert.equal(typeof log[1].milliseconds, "number");
  });

  test(`a handler of the ${kind} gets Fastify's own request, after the host's hooks`, async (context) => {
    const hooked: FastifyRequest[] = [];
    const nameOf = (request: FastifyRequest) => {
      assert.equal(request, hooked.at(-1));
      return `${request.gardener} ${request.raw.method} ${request.ip}`;
    };
    const app = appOf(
      some<garden.Handlers>({
        getBed: ({ request }) => ({ status: 200, body: bed(1, nameOf(request)) }),
        async *weatherStream({ request }) {
          yield { event: "rain", data: { mm: 0 }, id: nameOf(request) };
        },
      }),
    );
    app.decorateRequest("gardener", "");
    app.addHook("onRequest", async (request, reply) => {
      if (request.headers["x-stranger"]) return reply.code(401).send("Keep out");
      hooked.push(Object.assign(request, { gardener: "Ada" }));
      void reply.header("x-host", "yes");
    });
    app.get("/own", async () => "the host's route");
    const url = await listen(context, app);

    const answer = await garden.createClient({ baseUrl: `${url}/v1` }).getBed({ path: { bedId: 1 } });
    assertHas(answer, { body: bed(1, "Ada GET 127.0.0.1") });
    assert.equal(answer.headers.get("x-host"), "yes");
    const stream = await fetch(`${url}/v1/weather`);
    assert.equal(stream.headers.get("x-host"), "yes");
    assert.match(await stream.text(), /id: Ada GET 127.0.0.1\n/);
    assertHas(await send("GET", `${url}/v1/beds/1`, undefined, { "x-stranger": "1" }), {
      status: 401,
      body: "Keep out",
    });
    assertHas(await send("GET", `${url}/own`), { body: "the host's route" });
    assertHas((await app.inject("/v1/beds/1")).json(), bed(1, "Ada GET 127.0.0.1"));
  });
}

test("the plugin takes a prefix", async (context) => {
  const app = Fastify();
  await app.register(garden.createPlugin(handlers), { prefix: "/garden" });
  assertHas(await send("GET", `${await listen(context, app)}/garden/v1/beds/3`), { body: { data: { id: 3 } } });
});

test("https makes a TLS server of the certificate and key", () => {
  assert.ok(
    garden.createServer(handlers, { https: { cert: "", key: "" } }).server instanceof HttpsServer,
    "It is no HTTPS server",
  );
  assert.throws(() => garden.createServer(handlers, { https: { cert: "no PEM", key: "no PEM" } }), /PEM/);
});

test("a subscription resumes with its cookie", async (context) => {
  const baseUrl = `${await listen(context, garden.createServer(handlers))}/v1`;
  const delays: number[] = [];
  const retry = {
    initialDelayMs: 1,
    maxDelayMs: 2,
    maxAttempts: 3,
    onRetry: ({ delayMs }: { delayMs: number }) => delays.push(delayMs),
  };
  const client = garden.createClient({ baseUrl, retry });

  const subscription = client.weatherStream();
  const events: garden.WeatherStreamEvent[] = await take(subscription, 2);
  assertHas(events, [
    { event: "rain", data: { mm: 1 }, id: "1" },
    { event: "rain", data: { mm: 2 }, id: "2" },
  ]);
  assert.equal(subscription.cookie, "2");
  assert.ok(delays.length === 1 && delays[0] <= 2, "onRetry is not called once, within maxDelayMs");
  assertHas(await take(client.weatherStream({ cookie: "7" }), 1), [{ id: "8" }]);
  await assert.rejects(take(client.weatherStream({ cookie: "refused" })), { name: "ResponseError", status: 410 });
  assert.equal((await fetch(`${baseUrl}/weather`)).headers.get("x-station"), "roof");
});

test("messages of other protocols have validators, senders and receivers", () => {
  const sent: unknown[] = [];
  const receivers: garden.Receivers = { onValve: ({ open }, { valveId }) => void sent.push([open, valveId]) };
  const senders: garden.Senders = { setValve: receivers.onValve };
  void senders.setValve(garden.validators.ValveSetPayload.parse({ open: true }), { valveId: "a" });
  assert.deepEqual(sent, [[true, "a"]]);
  assert.equal(garden.validators.ValveSetPayload.is({ open: 1 }), false);
  assert.throws(() => garden.validators.ValveSetPayload.parse({}), /open/);
});
