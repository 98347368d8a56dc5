import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { market, retry, startMarket } from "./market.js";

type Order = { id: string; item: string; count: number };

const order = (id: string, count = 0): Order => ({ id, item: "pen", count });
const fixtures = { "/orders": ["a", "b", "c", "d", "e"].map((id) => order(id)) };
const byId = (orders: Iterable<Order>) => Object.fromEntries([...orders].map((each) => [each.id, each]));
const listing = async (client: any) => byId((await client.listOrders({ query: { limit: 1000 } })).body.items);

function mirrorOf(subscription: unknown) {
  const mirror = market.createMirror(subscription);
  onTestFinished(() => mirror.close());
  return mirror;
}

const id = fc.constantFrom("a", "b", "c", "x", "y", "z");
const writes = fc.array(
  fc.record({ kind: fc.constantFrom("create", "update", "delete", "rename"), id, to: id, count: fc.nat(9) }),
  { minLength: 4, maxLength: 12 },
);

test.for(["orderEvents", "orderIds", "orderCounts", "orderFeed", "listOrdersWatch"])(
  "a mirror of %s that is cut at every event equals the listing after any writes",
  async (channel) => {
    const { mock, client } = await startMarket({ fixtures });
    const property = fc.asyncProperty(writes, async (steps) => {
      await mock.reset();
      // A watch starts with its records each time, and must get past them.
      mock.addFault({ kind: "cut", afterEvents: channel === "listOrdersWatch" ? 12 : 1 });
      const mirror = mirrorOf(client[channel]());
      for (const [index, { kind, id, to, count }] of steps.entries()) {
        // The first writes race the subscription and the listing.
        if (index === 3) await mirror.ready;
        const [path, body] = [{ orderId: id }, order(id, count)];
        if (kind === "create") await client.createOrder({ body }).catch(() => undefined);
        if (kind === "update") await client.replaceOrder({ path, body });
        if (kind === "delete") await client.deleteOrder({ path }).catch(() => undefined);
        if (kind === "rename") await mock.move(`/orders/${id}`, { id: to }).catch(() => undefined);
      }
      // A listing may bring the first mark early. Only an event, after all others, can take it away.
      await client.createOrder({ body: order("mark") });
      await mirror.until((records: Map<string, Order>) => records.has("mark"));
      await client.deleteOrder({ path: { orderId: "mark" } });
      await mirror.until((records: Map<string, Order>) => !records.has("mark"));
      expect(byId(mirror.records.values())).toEqual(await listing(client));
      mirror.close();
      await mirror.closed;
    });
    await fc.assert(property, { seed: 16, numRuns: 5, endOnFailure: true });
  },
);

test("a write just before or after a page is read is not lost, and a listing that fails is tried again", async () => {
  const { mock, client } = await startMarket({ fixtures });
  mock.addFault({ kind: "error", status: 503, on: "listOrders", once: true });
  let pages = 0;
  const meddling = async (url: string, init: RequestInit) => {
    const response = await fetch(url, init);
    if (response.ok && url.includes("/orders") && ++pages === 1) {
      await client.deleteOrder({ path: { orderId: "a" } });
      await client.replaceOrder({ path: { orderId: "b" }, body: order("b", 1) });
    }
    return response;
  };
  const mirror = mirrorOf(market.createClient({ baseUrl: mock.url, retry, fetch: meddling }).orderEvents());
  await mirror.until((records: Map<string, Order>) => records.get("b")?.count === 1);
  expect(byId(mirror.records.values())).toEqual(await listing(client));
  expect(pages).toBe(3);
});

test.for(["orderEvents", "orderFeed"])(
  "after a restart of %s it lists again, and tells only what differs",
  async (channel) => {
    const { mock, client } = await startMarket({ fixtures });
    const mirror = mirrorOf(client[channel]());
    await mirror.ready;
    const changes: unknown[] = [];
    mirror.onChange((change: unknown) => changes.push(change));
    mock.addFault({ kind: "expireCookies" });
    for (const stream of mock.streams()) mock.cutStream(stream.id);
    await mock.load({ "/orders": fixtures["/orders"].slice(1) });
    await mirror.until((records: Map<string, Order>) => !records.has("a"));
    expect(changes).toEqual([{ entryUUID: "a", before: order("a"), after: undefined }]);
  },
);

test.for([
  ["orderEvents", 0],
  ["orderCounts", 0],
  ["orderIds", 1],
] as const)("an update on %s costs %d reads", async ([channel, reads]) => {
  const { mock, client } = await startMarket({ fixtures });
  const mirror = mirrorOf(client[channel]());
  await mirror.ready;
  await client.replaceOrder({ path: { orderId: "a" }, body: order("a", 5) });
  await mirror.until((records: Map<string, Order>) => records.get("a")?.count === 5);
  expect(mirror.records.get("a")).toEqual(order("a", 5));
  expect(mock.requests().filter(({ method, url }: any) => method === "GET" && url === "/orders/a")).toHaveLength(reads);
});

test("a channel that is bound to nothing cannot be mirrored", async () => {
  const { client } = await startMarket();
  expect(() => market.createMirror(client.desk({ parameters: { deskId: "north" } }))).toThrow("tells of no collection");
});
