import { expect, test } from "vitest";
import { inPath, json, object, text } from "../../support/contracts.js";
import { liveMockOf, ordersApi, pairOf, sending } from "../../support/events.js";

const integer = { type: "integer" };
const choice = (...values: string[]) => ({ type: "string", enum: values });
/** As another document has it: in another case style, and with no reference to the first. */
const order = object({ id: text, item_name: text, quantity: integer, status: text }, ["id"]);
const kite = { id: "1", item_name: "Kite", quantity: 1, status: "open" };
const [shipped, cancelled] = [
  { ...kite, status: "shipped" },
  { ...kite, status: "cancelled" },
];
const eventType = choice("*", "shop.invoice.created", "shop.order.created", "shop.order.updated", "shop.order.deleted");
const shared = object({ payload: object({ event_type: eventType, entity_id: text }) });
const time = expect.stringMatching(/^20\d\d-/);

/** What a reader gets when an order is created, shipped, cancelled, printed and deleted. */
async function told(channels: Record<string, Record<string, object>>) {
  const api = await liveMockOf(ordersApi(), sending(channels));
  const { events } = api.mock.control.world;
  const stop = new AbortController();
  const { messages } = await events.open({
    channels: events.channels.filter(({ stream }) => !stream),
    signal: stop.signal,
  });
  await api.post("/shops/a/orders", { itemName: "Kite", quantity: 1, status: "open", pin: "1234" });
  await api.patch("/shops/a/orders/1", { quantity: "many" });
  await api.patch("/shops/a/orders/1", { status: "shipped" });
  await api.post("/shops/a/orders/1/cancel");
  await api.post("/shops/a/orders/1/print");
  await api.delete("/shops/a/orders/1");
  const last = events.emit({ channel: "channel0" });
  const all = [];
  for await (const message of messages) {
    if (message.messageId === last.messageId) break;
    all.push(message);
  }
  stop.abort();
  return all;
}

test.for<[string, string, Record<string, object>, unknown[]]>([
  ["the record itself", "orders", { OrderCreated: order }, [kite]],
  ["a kind in the address", "orders.deleted", { Event: order }, [cancelled]],
  ["no kind at all", "orders", { Order: order }, [kite, shipped, cancelled]],
  ["a shape alone", "feed", { Thing: order }, [kite, shipped, cancelled]],
  ["a state in the name", "orders", { orderShipped: order }, [shipped]],
  [
    "an open payload",
    "orders",
    { orderCreated: { type: "object" } },
    [{ id: "1", itemName: "Kite", quantity: 1, status: "open" }],
  ],
  [
    "ids alone",
    "orders",
    { orderDeleted: object({ orderId: integer, shopId: text, shopName: text }) },
    [{ orderId: 1, shopId: "a", shopName: "Attic" }],
  ],
  [
    "some fields",
    "orders",
    { OrderStatusChanged: object({ orderId: text, oldStatus: text, newStatus: text, changedAt: text }) },
    [
      { orderId: "1", oldStatus: "open", newStatus: "shipped", changedAt: time },
      { orderId: "1", oldStatus: "shipped", newStatus: "cancelled", changedAt: time },
    ],
  ],
  [
    "a kind in an enum",
    "changes",
    { Change: object({ op: choice("ADDED", "MODIFIED", "DELETED"), data: object({ object: order }) }) },
    [
      { op: "ADDED", data: { object: kite } },
      { op: "MODIFIED", data: { object: shipped } },
      { op: "MODIFIED", data: { object: cancelled } },
      { op: "DELETED", data: { object: cancelled } },
    ],
  ],
  [
    "types of several things",
    "events",
    {
      Event: object({
        type: choice("invoice.created", "order.created", "order.cancelled", "order.refunded"),
        data: { type: "object" },
      }),
    },
    [
      { type: "order.created", data: expect.objectContaining({ itemName: "Kite" }) },
      { type: "order.cancelled", data: expect.objectContaining({ status: "cancelled" }) },
    ],
  ],
  [
    "a union",
    "events",
    {
      Event: {
        oneOf: [
          object({ type: { const: "created" }, order }, ["type", "order"]),
          object({ type: { const: "deleted" }, orderId: text }, ["type"]),
        ],
      },
    },
    [
      { type: "created", order: kite },
      { type: "deleted", orderId: "1" },
    ],
  ],
  [
    "a CloudEvent",
    "events",
    {
      Event: object(
        {
          specversion: { const: "1.0" },
          id: text,
          source: text,
          type: { const: "com.example.order.created" },
          subject: text,
          time: { ...text, format: "date-time" },
          data: order,
        },
        ["id", "source"],
      ),
    },
    [
      {
        specversion: "1.0",
        id: expect.stringMatching(/^[\da-f-]{36}$/),
        source: expect.stringMatching(/\/orders\/1$/),
        type: "com.example.order.created",
        subject: "1",
        time,
        data: kite,
      },
    ],
  ],
  [
    "a type that may be any text",
    "orders",
    { Event: object({ type: { ...text, examples: ["ORDER_CREATED"] }, order: object({ id: text }) }) },
    ["CREATED", "UPDATED", "UPDATED", "DELETED"].map((verb) => ({ type: `ORDER_${verb}`, order: { id: "1" } })),
  ],
  [
    "an enum that it shares with another",
    "orders",
    { OrderCreated: shared, OrderDeleted: shared, OrderReviewed: shared },
    ["created", "deleted"].map((verb) => ({ payload: { event_type: `shop.order.${verb}`, entity_id: "1" } })),
  ],
  [
    "an enum that it has alone",
    "orders",
    { OrderUpdated: object({ op: choice("created", "updated"), orderId: text }) },
    ["created", "updated", "updated"].map((op) => ({ op, orderId: "1" })),
  ],
  ["a bare id", "orders", { OrderDeleted: text }, ["1"]],
  ["a bare value", "orders/{orderId}/status", { Status: text }, ["open", "shipped", "cancelled"]],
  [
    "the states before and after",
    "db.orders",
    {
      Row: object(
        {
          op: choice("c", "d"),
          before: { ...order, type: ["object", "null"] },
          after: { ...order, type: ["object", "null"] },
        },
        ["before", "after"],
      ),
    },
    [
      { op: "c", before: null, after: kite },
      { op: "d", before: cancelled, after: null },
    ],
  ],
  ["an action that changes nothing", "orders", { orderPrinted: object({ orderId: text }) }, [{ orderId: "1" }]],
  ["something that no write does", "orders", { orderReviewed: order }, []],
  [
    "a part of the record that is no collection",
    "orders",
    { orderCommentCreated: object({ order, comment: text }) },
    [],
  ],
  ["the record as a bystander", "log", { pinged: object({ cause: order }) }, []],
  ["another thing", "lights", { lightCreated: object({ id: text, lumens: integer }) }, []],
])("a message with %s", async ([, address, payloads, wanted]) => {
  const messages = Object.fromEntries(Object.entries(payloads).map(([name, payload]) => [name, { payload }]));
  expect((await told({ [address]: messages })).map(({ data }) => data)).toEqual(wanted);
});

test("the address, headers, key and correlation id come from the record and its parents", async () => {
  const headers = object({ "x-shop-id": text, traceId: text, eventType: choice("created", "deleted") }, ["traceId"]);
  const message = { payload: order, headers, correlationId: { location: "$message.header#/traceId" } };
  expect(await told({ "shops/{id}/orders/{orderId}/{status}": { Order: message } })).toMatchObject([
    { address: "shops/a/orders/1/open", key: "1", headers: { "x-shop-id": "a", traceId: "1", eventType: "created" } },
    { address: "shops/a/orders/1/cancelled", headers: { eventType: "deleted" } },
  ]);
  expect((await told({ "orders/{action}": { Order: { payload: order } } })).map(({ address }) => address)).toEqual(
    ["created", "updated", "updated", "deleted"].map((verb) => `orders/${verb}`),
  );
});

test("a parameter at the start of the address may be a field of the parent", async () => {
  const messages = await told({ "{name}/orders": { OrderCreated: { payload: order } } });
  expect(messages).toMatchObject([{ address: "Attic/orders" }]);
});

test("headers with an API's own prefix tell the kind of change, and one message from another", async () => {
  const key = { ...text, examples: ["same"] };
  const headers = object({ "X-Acme-Event-Type": eventType, "X-Acme-Idempotency-Key": key });
  const message = { payload: shared, headers };
  const messages = await told({ orders: { OrderCreated: message, OrderDeleted: message } });
  expect(messages.map((each) => each.headers)).toEqual(
    ["created", "deleted"].map((verb, index) => ({
      "X-Acme-Event-Type": `shop.order.${verb}`,
      "X-Acme-Idempotency-Key": messages[index].messageId,
    })),
  );
});

test("a default state is that of a create, and not every webhook tells of /webhooks", async () => {
  const visit = object({ id: text, state: { ...choice("held", "booked", "done"), default: "booked" } });
  const post = (schema: object) => ({ post: { requestBody: json(schema), responses: { 201: json(schema) } } });
  const get = (schema: object) => ({ parameters: [inPath("id")], get: { responses: { 200: json(schema) } } });
  const hook = object({ id: text, url: text });
  const paths = {
    "/visits": post(visit),
    "/visits/{id}": get(visit),
    "/webhooks": post(hook),
    "/webhooks/{id}": get(hook),
  };
  const webhooks = { "visit.booked": post(visit), alarm: post(object({ id: text, level: integer })) };
  const { contract } = await pairOf(ordersApi(paths, { "x-webhooks": webhooks }));
  expect(contract.webhooks!.map(({ messages }) => messages[0].bindings?.[0].on)).toEqual([["create"], undefined]);
});

test("emit takes a stream's operation, or the path that a client connects to", async () => {
  const get = { operationId: "feed", responses: { 200: { description: "", content: { "text/event-stream": {} } } } };
  const api = ordersApi({ "/feed": { get } }, { servers: [{ url: "/v2" }] });
  const { mock } = await liveMockOf(api, sending({ "rooms/{room}": { said: { payload: text } } }));
  const addresses = ["feed", "/v2/feed", "/rooms/a"].map((channel) => mock.control.emit({ channel }).address);
  expect(addresses).toEqual(["/feed", "/feed", "rooms/a"]);
});

test("x-livespec binds what no name shows, and unbinds a guess", async () => {
  const payload = object({ a: object({ b: { type: "object" } }), ref: text });
  const stated = {
    collection: "/shops/{id}/orders",
    on: ["postShopsByShopIdOrdersByOrderIdCancel", "create"],
    record: "/a/b",
    fields: { ref: "parent.name" },
  };
  const messages = {
    Ping: { payload, "x-livespec": stated },
    orderDeleted: { payload: order, "x-livespec": { collection: false } },
  };
  expect((await told({ misc: messages })).map(({ data }) => data)).toMatchObject([
    { a: { b: { status: "open" } }, ref: "Attic" },
    { a: { b: { status: "cancelled" } }, ref: "Attic" },
  ]);
});

test.for<[object, string]>([
  [{ collection: "/shop" }, 'Did you mean "/shops"?'],
  [{ on: ["created"] }, 'Did you mean "create"?'],
  [{ record: "/nowhere" }, "is not a place in the payload"],
  [{ fields: { "/id": "record.colour" } }, '"colour" is not a field'],
  [{ parameters: { shop: "id" } }, '"shop" is not a parameter of orders'],
])("the statement %j is refused with its place", async ([stated, cause]) => {
  const { message } = await pairOf(
    ordersApi(),
    sending({ orders: { orderCreated: { payload: order, "x-livespec": stated } } }),
  ).catch((error) => error);
  expect(message).toMatch(/events\.json:\d+:\d+/);
  expect(message).toContain(cause);
});

test("what the application receives is bound, with a warning, only if it tells of what has happened", async () => {
  const channels = {
    "orders/created": { publish: { message: { name: "orderCreated", payload: order } } },
    "orders/create": { publish: { message: { name: "createOrder", payload: order } } },
  };
  const { contract, warnings } = await pairOf(ordersApi(), {
    asyncapi: "2.6.0",
    info: { title: "", version: "1" },
    channels,
  });
  expect(contract.channels.slice(0, 2).map(({ messages }) => messages[0].bindings?.[0].on)).toEqual([
    ["create"],
    undefined,
  ]);
  expect(warnings).toEqual([expect.stringMatching(/events\.json:\d+.*receives orderCreated/)]);
});
