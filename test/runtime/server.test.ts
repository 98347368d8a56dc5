import { once } from "node:events";
import { fastify } from "fastify";
import { expect, onTestFinished, test } from "vitest";
import { createPlugin, createServer, type Handlers, HttpError } from "../../generated/subman/index.js";
import { LazyList } from "../../runtime/http/lazy-list.js";
import { apiAt, expectRefusal, summary } from "../support/api.js";

const ready = { event: "ready", data: {} };
const entry = (syncOp: string, body: object) => ({
  event: "entry",
  id: "1",
  data: { entryUUID: crypto.randomUUID(), syncOp, body },
});

async function serve(handlers: Partial<Record<keyof Handlers, (input: any) => unknown>>, options = {}) {
  const logged: string[] = [];
  const server = createServer(handlers as Handlers, {
    onError: (error: any) => logged.push(error.message),
    ...options,
  });
  onTestFinished(() => server.close());
  return { ...apiAt(await server.listen({ host: "127.0.0.1", port: 0 })), logged, server };
}

test("a handler gets converted parameters, and only valid requests", async () => {
  const seen: unknown[] = [];
  const record = ({ path, query, headers, body }: any) => (
    seen.push({ path, query, headers, body }),
    { status: 200, body: { id: "7" } }
  );
  const api = await serve({ getClientPortStag: record, updateRealm: record }, { bodyLimit: 100 });
  const stag = "/client/192.0.2.0%2F24/port/a+b/stag";
  expectRefusal(await api.get(`${stag}/x`), 400, "path.svlan must be of type integer");
  expectRefusal(await api.get(`${stag}/7?timestamps=2`), 400, "query.timestamps");
  expectRefusal(await api.get(`${stag}/7?timestamps=1&timestamps=0`), 400, "query.timestamps must be given once");
  expectRefusal(await api.get(`${stag}/7`, { "x-permissions": "x" }), 400, "header.x-permissions");
  expectRefusal(await api.patch("/realm/a", { description: 1 }), 400, "body.description");
  expectRefusal(await api.patch("/realm/a", { extra: 1 }), 400, "body.extra is not a known field");
  expectRefusal(await api.patch("/realm/a", { description: "x".repeat(100) }), 413, "100 bytes");
  await api.get(`${stag}/7?timestamps=1`, { "X-Permissions": "false" });
  expect(seen).toEqual([
    {
      path: { clientId: "192.0.2.0/24", portId: "a+b", svlan: 7 },
      query: { timestamps: true },
      headers: { "x-permissions": false },
    },
  ]);
});

test.for<[unknown, string]>([
  [{ status: 201, headers: { location: "/a" }, body: { id: "a", description: ["secret"] } }, "body.description"],
  [{ status: 201, headers: { location: "/a" }, body: { id: "a", password: "secret" } }, "body.password"],
  [{ status: 201, body: { id: "secret" } }, "header.Location is required"],
  [{ status: 201, headers: { location: "/a\r\nx: secret" }, body: { id: "a" } }, "header.location"],
  [{ status: 200, body: { id: "secret" } }, "status 200"],
  [undefined, "numeric status"],
])(
  "an invalid response is a logged 500 that names the field, and never reaches the client (%#)",
  async ([result, naming]) => {
    const api = await serve({ createRealm: () => result });
    const response = await api.post("/realm", { id: "a" });
    expectRefusal(response, 500, naming);
    expect(JSON.stringify(response)).not.toContain("secret");
    expect(api.logged).toEqual([expect.stringContaining(naming)]);
  },
);

test("an HttpError is an answer, and any other error is logged and hidden", async () => {
  const api = await serve({
    getRealm: () => Promise.reject(new HttpError(429, "Slow down", { "retry-after": "1" })),
    listRealms: () => Promise.reject(new Error("secret")),
  });
  expect(await api.get("/realm/a")).toMatchObject({
    status: 429,
    headers: { "retry-after": "1" },
    body: { error_msg: "Slow down" },
  });
  expectRefusal(await api.get("/realm"), 500, "The server failed");
  expect(api.logged).toEqual(["secret"]);
});

test.for<[object, string]>([
  [entry("add", { id: "a" }), "data.body._url is required"],
  [entry("delete", { id: "a", _url: "/a", description: "x" }), "data.body.description is not a known field"],
  [entry("rename", {}), "data.syncOp must be one of"],
  [{ event: "done", data: {} }, '"done"'],
  [{ ...ready, id: "1\nevent: entry" }, "line break"],
])("an invalid event is logged and ends the stream unsent (%#)", async ([event, naming]) => {
  const api = await serve({
    async *receiveRealmStream() {
      yield* [ready, event, ready];
    },
  });
  expect(summary(await (await api.subscribe("/realm")).untilEnd())).toEqual(["ready"]);
  expect(api.logged).toEqual([expect.stringContaining(naming)]);
});

test("a stream handler gets the item and cookie, may refuse, and is aborted when the client leaves", async () => {
  let left: Promise<unknown> | undefined;
  const api = await serve({
    async *receiveRealmStream({ item, cookie, signal, setHeader }) {
      if (item === "gone") throw new HttpError(404, "gone");
      left = once(signal, "abort");
      setHeader("x-got", `${item} ${cookie}`);
      yield ready;
      await left;
    },
  });
  expectRefusal(await api.get("/realm/gone?subscribe=1"), 404, "gone");
  const stream = await api.subscribe("/realm/a%2Fb", "c1");
  expect(stream.headers["x-got"]).toBe("a/b c1");
  stream.close();
  await left;
  expect(api.logged).toEqual([]);
});

test("a silent handler's stream opens, and closing the server ends it although the signal is ignored", async () => {
  const api = await serve({
    async *receiveRealmStream() {
      yield await new Promise(() => undefined);
    },
  });
  const stream = await api.subscribe("/realm");
  await api.server.close();
  expect([stream.status, await stream.untilEnd()]).toEqual([200, []]);
});

test("the plugin lives under a prefix, beside an app's own routes, parser and hooks", async () => {
  const app = fastify();
  onTestFinished(() => app.close());
  app.addHook("onRequest", async (_request, reply) => void reply.header("x-app", "yes"));
  app.post("/echo", async ({ body }) => body);
  const handlers = {
    getRoot: () => ({ status: 200, body: {} }),
    updateRealm: ({ path, body }: any) => ({ status: 200, body: { id: path.realmId, ...body } }),
    async *receiveRealmStream() {
      yield ready;
    },
  };
  await app.register(createPlugin(handlers as unknown as Handlers), { prefix: "/v1" });
  const api = apiAt(await app.listen({ host: "127.0.0.1", port: 0 }));
  expect((await api.post("/echo", { a: 1 })).body).toEqual({ a: 1 });
  expect((await api.get("/v1/")).status).toBe(200);
  expect((await api.patch("/v1/realm/a", { description: "x" })).body).toEqual({ id: "a", description: "x" });
  expect((await api.subscribe("/v1/realm")).headers["x-app"]).toBe("yes");
  expect((await api.get("/v1/other")).body.message).toContain("not found");
});

test("each item of a list that is sent in batches is checked, and a late fault breaks the response off", async () => {
  let faultAt = 0;
  const items = () => Array.from({ length: 2500 }, (_, index) => ({ id: index === faultAt ? 7 : `r${index}` }));
  const api = await serve({ listRealms: () => ({ status: 200, body: new LazyList(items()) }) });
  expect((await api.get("/realm")).status).toBe(500);
  faultAt = 2400;
  await expect(api.get("/realm")).rejects.toThrow("aborted");
  expect(api.logged).toEqual([expect.stringContaining("body[0].id"), expect.stringContaining("body[2400].id")]);
});
