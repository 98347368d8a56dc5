import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { formatJUnit, formatReport, verify } from "livespec/conformance";
import * as bundled from "livespec/subman";
import * as stored from "../recorded/subman/generated/index.js";
import { assertHas, listen, readStream, send, some, take } from "./support.js";

const entryUUID = "00000000-0000-4000-8000-000000000001";
const entry = { entryUUID, syncOp: "present", body: { _url: "http://localhost/realm/a", id: "a" } } as const;
const permissions: stored.components["schemas"]["Permissions"] = { id: ["read"] };

const handlers = {
  getRealm: ({ path, headers, request }) => {
    if (path.realmId === "none") throw new stored.HttpError(404, "No such realm");
    if (headers["x-permissions"]) return { status: 200, variant: "x-permissions", body: permissions };
    return { status: 200, body: { id: path.realmId, description: request.hostname } };
  },
  async *receiveRealmStream({ item, cookie, signal }) {
    if (item === "none") throw new stored.HttpError(404, "No such realm");
    yield { event: "entry", data: entry };
    yield { event: "ready", data: {}, id: cookie ?? "c1" };
    await once(signal, "abort");
  },
} satisfies Partial<stored.Handlers> & Partial<bundled.Handlers>;

// A program may use its own generated copy, or the one in the package.
const copies = [
  {
    name: "generated",
    ...stored,
    createServer: (options?: stored.ServerOptions) => stored.createServer(some<stored.Handlers>(handlers), options),
  },
  {
    name: "bundled",
    ...bundled,
    createServer: (options?: bundled.ServerOptions) => bundled.createServer(some<bundled.Handlers>(handlers), options),
  },
];

for (const { name, contract, createClient, createMirror, createServer, startMock } of copies) {
  test(`the ${name} server answers, and refuses in SubMan's words`, async (context) => {
    const baseUrl = await listen(context, createServer());
    const client = createClient({ baseUrl });
    const path = { realmId: "a" };
    assertHas(await client.getRealm({ path }), { body: { id: "a", description: "127.0.0.1" } });
    assertHas(await client.getRealm({ path, headers: { "x-permissions": true } }), { body: { id: ["read"] } });
    assertHas(await send("GET", `${baseUrl}/realm/none`), {
      status: 404,
      contentType: "application/json",
      body: { error_msg: "No such realm" },
    });
    assertHas(await send("POST", `${baseUrl}/rename`, { id: "b" }), { status: 405 });
    assertHas(await send("POST", `${baseUrl}/realm`, {}), { status: 400 });
    assertHas(await send("POST", `${baseUrl}/realm`, { id: "b" }, { "content-type": "text/plain" }), { status: 400 });
    await assert.rejects(take(client.receiveRealmStream({ item: "none" })), { status: 404 });
  });

  test(`the ${name} server frames its streams`, async (context) => {
    const url = await listen(context, createServer({ keepAliveMs: 50 }));
    const text = await readStream(`${url}/realm?subscribe=1`, "data: {}\n\n: keep-alive\n\n");
    assert.equal(
      text.slice(text.indexOf("event")),
      `event: entry\ndata: ${JSON.stringify(entry)}\n\nevent: ready\nid: c1\ndata: {}\n\n: keep-alive\n\n`,
    );
  });

  test(`a mirror of the ${name} mock follows writes, across a cut`, async (context) => {
    const mock = await startMock();
    const client = createClient({ baseUrl: mock.url, retry: { initialDelayMs: 1 } });
    const mirror = createMirror(client.receiveRealmStream(), { readyTimeoutMs: 30_000 });
    context.after(() => (mirror.close(), mock.stop()));
    const has = (id: string) => [...mirror.records.values()].some((record) => record.id === id);
    await mirror.ready;
    assert.ok(mirror.isReady && has("example.org"), "The replay is incomplete");

    const changes: unknown[] = [];
    mirror.onChange(({ before, after }) => changes.push([before?.id, after?.id]));
    assertHas(await client.createRealm({ body: { id: "new" } }), { status: 201 });
    await mirror.until(() => has("new"));
    mock.addFault({ kind: "cutRename", once: true });
    await mock.move("/realm/new", { id: "newer" });
    await mirror.until(() => has("newer"));
    assert.deepEqual(changes, [
      [undefined, "new"],
      ["new", undefined],
      [undefined, "newer"],
    ]);
    mirror.close();
    await mirror.closed;
  });

  test(`a subscription to the ${name} mock resumes, or says that it restarted`, async (context) => {
    const mock = await startMock({ empty: true });
    context.after(() => mock.stop());
    const client = createClient({ baseUrl: mock.url });
    const [{ id: cookie }] = await take(client.receiveRealmStream(), 1);
    await client.createRealm({ body: { id: "a" } });
    assertHas(await take(client.receiveRealmStream({ cookie }), 1), [{ data: { syncOp: "add", body: { id: "a" } } }]);
    assertHas(await take(client.receiveRealmStream({ item: "a" }), 2), [{ event: "entry" }, { event: "ready" }]);
    mock.addFault({ kind: "expireCookies" });
    assertHas(await take(client.receiveRealmStream({ cookie }), 1), [{ restarted: true, data: { syncOp: "present" } }]);
  });

  test(`verify takes the ${name} contract`, async (context) => {
    const mock = await startMock();
    context.after(() => mock.stop());
    const report = await verify({ contract, url: mock.url, only: ["ready/item"], seed: 3, timeout: 30_000 });
    assert.ok(report.ok && report.seed === 3, formatReport(report));
    assert.match(formatJUnit(report), /<testsuite /);
  });
}
