import { EventEmitter, once } from "node:events";
import { createServer } from "node:http";
import { setImmediate as nextTurn } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import express from "express";
import { describe, expect, test } from "vitest";
import { WebSocket } from "ws";
import { market } from "../channels/market.js";
import { inPath, json, object, openapi, text } from "../support/contracts.js";
import { adapters, generated, listen, posting, withSockets } from "./adapters.js";

const note = object({ text, tags: { type: "array", items: text }, place: object({ row: { type: "integer" } }) }, [
  "text",
]);
const streamOf = (operationId: string, type: string) => ({
  get: { operationId, responses: { 200: { description: "", content: { [type]: { schema: note } } } } },
});
const upload = object({ file: { type: "string", format: "binary" }, text });
const code = await generated({
  openapi: openapi({
    "/notes": {
      post: {
        operationId: "add",
        requestBody: {
          required: true,
          content: { "application/json": { schema: note }, "application/x-www-form-urlencoded": { schema: note } },
        },
        responses: { 201: json(note) },
      },
    },
    "/notes/{id}": {
      parameters: [inPath("id")],
      get: {
        operationId: "read",
        parameters: [{ name: "n", in: "query", schema: { type: "integer" } }],
        responses: { 200: json(note) },
      },
      delete: { operationId: "remove", responses: { 204: { description: "" } } },
    },
    "/files": {
      post: {
        operationId: "upload",
        requestBody: { content: { "multipart/form-data": { schema: upload } } },
        responses: { 200: { description: "", content: { "application/octet-stream": {} } } },
      },
    },
    "/events": streamOf("events", "text/event-stream"),
    "/lines": streamOf("lines", "application/x-ndjson"),
  }),
});

const handlers = {
  add: ({ body }: any) => ({ status: 201, body, headers: { "set-cookie": ["a=1", "b=2"] } }),
  read: ({ path, query }: any) => ({ status: 200, body: { text: `${path.id} ${query.n + 1} é` } }),
  remove: () => ({ status: 204 }),
  upload: async ({ body }: any) => ({ status: 200, body: new Uint8Array(await body.file.arrayBuffer()) }),
};
const message = (words: unknown, id?: string) => ({ event: "message", data: { text: words }, id });
const readerOf = (response: Response) => response.body!.pipeThrough(new TextDecoderStream()).getReader();

/** A stream handler that sends one event and waits, and a promise for its end. */
function waiting() {
  const news = new EventEmitter();
  async function* stream({ signal, cookie }: any) {
    try {
      yield message(`after ${cookie}`, "2");
      if (!signal.aborted) await once(signal, "abort");
    } finally {
      news.emit("over", signal.aborted);
    }
  }
  return { stream, over: once(news, "over") };
}

describe.each(Object.keys(adapters))("%s", (name) => {
  const serve = (own: object = handlers, options?: object) => adapters[name](code, own, options);

  test("carries parameters, bodies and headers both ways", async () => {
    const { send } = await serve();
    expect(await (await send("/notes/a%2Fb?n=1")).json()).toEqual({ text: "a/b 2 é" });
    const added = await send("/notes", posting({ text: "é" }));
    expect([added.status, added.headers.getSetCookie(), await added.json()]).toEqual([
      201,
      ["a=1", "b=2"],
      { text: "é" },
    ]);
    const removed = await send("/notes/1", { method: "DELETE" });
    expect([removed.status, await removed.text()]).toEqual([204, ""]);
  });

  test("reads forms, files and packed bodies", async () => {
    const { send } = await serve();
    const form = new URLSearchParams("text=a+%26+b&tags=x&tags=y&place[row]=3");
    expect(await (await send("/notes", { method: "POST", body: form })).json()).toEqual({
      text: "a & b",
      tags: ["x", "y"],
      place: { row: 3 },
    });
    const [parts, bytes] = [new FormData(), Uint8Array.of(0, 255, 13, 10, 45, 45)];
    parts.set("file", new Blob([bytes]), "a.bin");
    const echoed = await send("/files", { method: "POST", body: parts });
    expect(new Uint8Array(await echoed.arrayBuffer())).toEqual(bytes);
    const packed = { ...posting({}, { "content-encoding": "gzip" }), body: gzipSync('{"text":"z"}') };
    expect(await (await send("/notes", packed)).json()).toEqual({ text: "z" });
  });

  test("refuses what breaks the contract, and logs a handler's failure", async () => {
    const logged: unknown[] = [];
    const { send } = await serve(
      { ...handlers, remove: () => Promise.reject("secret") },
      { onError: (error: unknown) => logged.push(error) },
    );
    const refusal = async (path: string, init?: RequestInit) => {
      const response = await send(path, init);
      return `${response.status} ${((await response.json()) as any).detail}`;
    };
    expect(await refusal("/notes", posting({ text: 1 }))).toBe("400 body.text must be of type string, but is 1");
    expect(await refusal("/notes", posting(undefined))).toBe("400 body is required");
    expect(await refusal("/notes", posting("a", { "content-type": "text/plain" }))).toMatch(/^415 /);
    expect(await refusal("/notes")).toMatch(/^405 .*takes POST/);
    expect(await refusal("/notes/1", { method: "DELETE" })).toBe("500 The server failed");
    expect((await send("/other")).status).toBe(404);
    expect(logged).toEqual(["secret"]);
  });

  test("limits a body, with a length or without", async () => {
    const { send } = await serve(handlers, { bodyLimit: 50 });
    const long = posting({ text: "x".repeat(50) });
    expect((await send("/notes", long)).status).toBe(413);
    const chunked = { ...long, body: new Blob([long.body]).stream(), duplex: "half" as const };
    expect((await send("/notes", chunked)).status).toBe(413);
    expect((await send("/notes", posting({ text: "x" }))).status).toBe(201);
  });

  test("answers HEAD with the headers alone, and lets go of a stream", async () => {
    const { stream, over } = waiting();
    const { send } = await serve({ ...handlers, eventsStream: stream });
    const head = await send("/notes/a?n=1", { method: "HEAD" });
    expect([head.status, head.headers.get("content-length"), await head.text()]).toEqual([200, "17", ""]);
    const streamed = await send("/events", { method: "HEAD" });
    expect([streamed.headers.get("content-type"), await streamed.text()]).toEqual(["text/event-stream", ""]);
    await over;
  });

  test.each(["cancels", "aborts"])("sends an event at once, and tells the handler when the client %s", async (how) => {
    const [{ stream, over }, leaving] = [waiting(), new AbortController()];
    const { send } = await serve({ eventsStream: stream });
    const reader = readerOf(await send("/events", { headers: { "last-event-id": "1" }, signal: leaving.signal }));
    expect((await reader.read()).value).toBe('id: 2\ndata: {"text":"after 1"}\n\n');
    if (how === "aborts") leaving.abort();
    else await reader.cancel();
    expect(await over).toEqual([true]);
  });

  test("ends its streams when the server stops", async () => {
    const { stream, over } = waiting();
    const { send, endStreams } = await serve({ eventsStream: stream });
    const response = await send("/events");
    await endStreams();
    expect([await response.text(), await over]).toEqual([expect.stringContaining("id: 2"), [true]]);
  });

  test("ends JSON lines cleanly, and breaks them off after an invalid one", async () => {
    const news = new EventEmitter();
    async function* linesStream({ request }: any) {
      yield message("a");
      if (request.url.includes("bad")) yield message(await once(news, "read"));
    }
    const { send } = await serve({ linesStream }, { onError: () => undefined });
    expect(await (await send("/lines")).text()).toBe('{"text":"a"}\n');
    const reader = readerOf(await send("/lines?bad"));
    expect((await reader.read()).value).toBe('{"text":"a"}\n');
    news.emit("read");
    await expect(reader.read()).rejects.toThrow();
  });

  test("refuses a stream with a status before its first event", async () => {
    const { send } = await serve({ eventsStream: () => Promise.reject(new code.HttpError(403, "Not yours")) });
    expect((await send("/events")).status).toBe(403);
  });

  test("pulls events only as fast as the client reads", async () => {
    const [total, long] = [2000, Object.freeze({ text: "x".repeat(64 * 1024) })];
    let pulled = 0;
    async function* eventsStream() {
      for (; pulled < total; pulled++) yield { event: "message", data: long };
    }
    const reader = (await (await serve({ eventsStream })).send("/events")).body!.getReader();
    // Left to run, the producer would make an event in each turn.
    for (let seen = -1; seen !== pulled;) {
      seen = pulled;
      for (let turn = 0; turn < 50; turn++) await nextTurn();
    }
    const stalledAt = pulled;
    expect(stalledAt).toBeLessThan(total / 4);
    while (pulled === stalledAt) expect((await reader.read()).done).toBe(false);
    await reader.cancel();
  });

  test.runIf(withSockets.includes(name))("serves WebSockets", async () => {
    const ask = () => ({ event: "quote", data: { price: 1 } });
    const { url, send } = await adapters[name](market, { desk: { on: { ask } } });
    const socket = new WebSocket(`${url.replace("http", "ws")}/desks/north`);
    await once(socket, "open");
    socket.send('{"ref":"r1","symbol":"A"}');
    expect(JSON.parse(String((await once(socket, "message"))[0]))).toEqual({ askRef: "r1", price: 1 });
    expect((await send("/desks/north")).status).toBe(426);
  });
});

describe("in an Express app", () => {
  test("other paths go on with their bodies unread, and earlier headers stay", async () => {
    const app = express()
      .use((_request: any, response: any, next: any) => (response.cookie("own", "1"), next()))
      .use(code.createMiddleware(handlers))
      .post("/notes/1/echo", express.json(), (request: any, response: any) => response.json(request.body));
    const url = await listen(createServer(app));
    expect(await (await fetch(`${url}/notes/1/echo`, posting([1]))).json()).toEqual([1]);
    const { headers } = await fetch(`${url}/notes`, posting({ text: "a" }));
    expect(headers.getSetCookie()).toEqual(["own=1; Path=/", "a=1", "b=2"]);
  });

  test.each(["raw", "text"])("a body that express.%s() has read is used as it came", async (parser) => {
    const app = express().use(express[parser]({ type: "*/*" }), code.createMiddleware(handlers));
    const response = await fetch(`${await listen(createServer(app))}/notes`, posting({ text: "é" }));
    expect(await response.json()).toEqual({ text: "é" });
  });

  test("a body that is gone is a logged 500 that says what to do", async () => {
    const logged: string[] = [];
    const app = express().use(
      (request: any, _response: any, next: any) => request.resume().on("end", next),
      code.createMiddleware(handlers, { onError: (error: Error) => logged.push(error.message) }),
    );
    const { status } = await fetch(`${await listen(createServer(app))}/notes`, posting({ text: "a" }));
    expect([status, logged]).toEqual([500, [expect.stringContaining("Put the contract's middleware before it")]]);
  });
});

test("a Web handler says that it takes no WebSocket, and that a body was read before it", async () => {
  const handshake = new Request("http://localhost/desks/north", { headers: { upgrade: "websocket" } });
  expect((await market.createHandler({ desk: {} })(handshake)).status).toBe(501);
  const logged: string[] = [];
  const request = new Request("http://localhost/notes", posting({ text: "a" }));
  await request.text();
  await code.createHandler(handlers, { onError: (error: Error) => logged.push(error.message) })(request);
  expect(logged).toEqual([expect.stringContaining("request.clone()")]);
});
