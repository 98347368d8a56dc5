import { once } from "node:events";
import { expect, onTestFinished, test } from "vitest";
import { createClient, createServer, type MockOptions, startMock } from "../../../generated/ditto/index.js";
import { ldapAt, suffix } from "../../support/ldap.js";

const things = ["a:1", "a:2", "a:3"].map((thingId) => ({ thingId, attributes: { n: 1 } }));
const retry = { initialDelayMs: 1 };

async function start(options: MockOptions = {}) {
  const mock = await startMock({ fixtures: { "/things": things }, ...options });
  onTestFinished(() => mock.stop());
  const opened = new EventTarget();
  const client = createClient({
    baseUrl: mock.url,
    retry,
    fetch: (url, init) => fetch(url, init).finally(() => opened.dispatchEvent(new Event("open"))),
  });
  /** The stream's events, once it is open. */
  const follow = async <T>(subscription: AsyncIterable<{ data: T }> & { close(): void }) => {
    onTestFinished(() => subscription.close());
    const events = subscription[Symbol.asyncIterator]();
    let next = events.next();
    await once(opened, "open");
    return async () => {
      const { value } = await next;
      next = events.next();
      return value.data as T;
    };
  };
  return { mock, client, follow };
}

async function idsOf(events: AsyncIterable<{ data: { thingId?: string } }>) {
  const ids = [];
  for await (const { data } of events) ids.push(data.thingId);
  return ids;
}

test("a pointer spans slashes, and each of its keys is encoded", async () => {
  const { client } = await start();
  const path = { thingId: "a:1", attributePath: "x y/50%?/a~1b" };
  expect((await client.putAttribute({ path, body: null })).status).toBe(201);
  expect((await client.getAttributes({ path })).body).toEqual({ n: 1, "x y": { "50%?": { "a/b": null } } });
  await expect(client.getAttribute({ path: { ...path, attributePath: "a/../n" } })).rejects.toThrow("cannot be");
});

test("the change stream skips keep-alives", async () => {
  const { client, follow } = await start({ keepAliveMs: 1 });
  const next = await follow(client.receiveChanges({ query: { ids: ["a:2", "a:3"] } }));
  for (const thingId of ["a:1", "a:2"]) await client.putAttribute({ path: { thingId, attributePath: "n" }, body: 2 });
  expect(await next()).toEqual({ thingId: "a:2", attributes: { n: 2 } });
});

test("a complete search ends, and one whose last Thing is gone throws", async () => {
  const { client } = await start();
  expect(await idsOf(client.receiveSearch())).toEqual(["a:1", "a:2", "a:3"]);
  await expect(idsOf(client.receiveSearch({ cookie: "a:gone" }))).rejects.toMatchObject({ status: 404 });
});

test("a search that a generated server breaks off is resumed, and not taken for complete", async () => {
  const cookies: unknown[] = [];
  const handlers = {
    async *receiveSearch({ cookie }: any) {
      const thingId = `a:${cookies.push(cookie)}`;
      yield { event: "message", id: thingId, data: { thingId } };
      if (cookies.length < 3) throw new Error("the index is gone");
    },
  };
  const app = createServer(handlers as any, { onError: () => undefined });
  onTestFinished(() => app.close());
  const client = createClient({ baseUrl: await app.listen({ host: "127.0.0.1", port: 0 }), retry });
  expect(await idsOf(client.receiveSearch())).toEqual(["a:1", "a:2", "a:3"]);
  expect(cookies).toEqual([undefined, "a:1", "a:2"]);
});

test("a write over LDAP raises the revision, and is an event with the whole Thing", async () => {
  const { mock, client, follow } = await start();
  await client.putAttribute({ path: { thingId: "a:1", attributePath: "m" }, body: 2 });
  const next = await follow(client.receiveChanges({ query: { fields: "thingId,attributes,definition,_revision" } }));
  const ldap = await ldapAt(mock.ldapUrl);
  await ldap.change(`id=a:1,ou=things,${suffix}`, "replace", "definition", "a:b:1");
  expect(await next()).toEqual({ thingId: "a:1", attributes: { n: 1, m: 2 }, definition: "a:b:1", _revision: 3 });
  await ldap.client.modifyDN(`id=a:2,ou=things,${suffix}`, "id=a:9");
  expect([await next(), await next()]).toMatchObject([{ thingId: "a:2" }, { thingId: "a:9", attributes: { n: 1 } }]);
});
