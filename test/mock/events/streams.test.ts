import { createInterface } from "node:readline";
import { Client } from "ldapts";
import { expect, onTestFinished, test } from "vitest";
import { loadContract } from "../../../generator/index.js";
import { launchMock } from "../../../mock/server/launch-mock.js";
import { type Api, apiAt, eventsOf } from "../../support/api.js";
import { inPath, object, ref, text } from "../../support/contracts.js";
import { liveMockOf, ordersApi } from "../../support/events.js";
import { corpusFile } from "../../support/outside.js";

const event = (name: string, data: object) => object({ event: { const: name }, data });
const itemSchema = {
  oneOf: [
    event("created", ref("Order")),
    event("updated", ref("Order")),
    event("cancelled", ref("Order")),
    event("deleted", object({ id: text })),
  ],
};
const feed = (type: string, schema: object) => ({
  parameters: [inPath("shop")],
  get: {
    parameters: [{ name: "itemName", in: "query", schema: text }],
    responses: { 200: { description: "", content: { [type]: { itemSchema: schema } } } },
  },
});
const document = ordersApi({
  "/shops/{shop}/order-events": feed("text/event-stream", itemSchema),
  "/shops/{shop}/changes": feed(
    "application/x-ndjson",
    object({ action: { enum: ["create", "delete"] }, order: ref("Order") }),
  ),
  "/shops/{shop}/export": feed("application/x-ndjson", ref("Order")),
});
const listen = async (api: Api, path = "/shops/a/order-events", cookie?: string) =>
  eventsOf(await api.open("GET", path, undefined, cookie === undefined ? {} : { "last-event-id": cookie }));
const brief = (events: any[]) => events.map(({ event, data }) => `${event} ${data.id}`);

async function linesOf(api: Api, path: string, accept = "application/json") {
  const response = await api.open("GET", path, undefined, { accept });
  onTestFinished(() => void response.destroy());
  const reader = createInterface({ input: response }).on("error", () => undefined);
  const lines = reader[Symbol.asyncIterator]();
  return async () => JSON.parse((await lines.next()).value);
}

test("a stream has its own shop's writes from every edge, and resumes from each event with the same bytes", async () => {
  const api = await liveMockOf(document);
  const stream = await listen(api);
  const ldap = new Client({ url: api.mock.ldapUrl });
  await ldap.bind("cn=admin,dc=example,dc=org", "secret");
  await api.post("/shops/b/orders", { id: "other" });
  await api.post("/shops/a/orders", { id: "1" });
  await api.post("/shops/a/orders", { id: "1" });
  await api.post("/shops/a/orders/1/cancel");
  api.mock.control.emit({ channel: "/shops/a/order-events", message: "updated", payload: { id: "told" } });
  await api.mock.control.move("/shops/a/orders/1", { id: "2" });
  await ldap.del("id=2,ou=orders,id=a,ou=shops,dc=example,dc=org");
  await ldap.unbind();
  await api.mock.control.add({ "/shops/a/orders": [{ id: "3" }] });
  await api.delete("/shops/a");
  const all = await stream.take(9);
  expect(brief(all)).toEqual([
    "created 1",
    "updated 1",
    "cancelled 1",
    "updated told",
    "deleted 1",
    "created 2",
    "deleted 2",
    "created 3",
    "deleted 3",
  ]);
  const cookies = [String(stream.headers["livespec-cursor"]), ...all.map(({ id }) => id!)];
  for (const [index, cookie] of cookies.slice(0, -1).entries())
    expect(await (await listen(api, undefined, cookie)).take(9 - index)).toEqual(all.slice(index));
  expect((await listen(api, undefined, "stale")).headers["livespec-resume"]).toBe("restarted");
});

test("a feed's query selects records, and a write-only field is in no event", async () => {
  const api = await liveMockOf(document);
  const stream = await listen(api, "/shops/a/order-events?itemName=Kite");
  for (const itemName of ["Ball", "Kite"]) await api.post("/shops/a/orders", { itemName, pin: "1234" });
  expect((await stream.next())!.data).toEqual({ id: "2", itemName: "Kite" });
});

test("without --live a stream sends samples and what is emitted, and the start-up suggests the flag", async () => {
  const api = await liveMockOf(document, undefined, { live: false });
  const stream = await listen(api);
  expect((await stream.take(4)).map(({ id }) => id)).toEqual(["1", "2", "3", "4"]);
  api.mock.control.emit({ channel: "/shops/a/order-events", message: "deleted", payload: { id: "told" } });
  while ((await stream.next())!.data.id !== "told");
  expect(api.mock.notes.join("\n")).toMatch(
    /^event +create in \/shops\/\{shopId\}\/orders -> created on .*\(sse\)$.*--live/ms,
  );
});

test("JSON lines carry changes where they are events, and an export still ends", async () => {
  const api = await liveMockOf(document);
  const next = await linesOf(api, "/shops/a/changes", "*/*");
  await api.post("/shops/a/orders", {});
  expect(await next()).toEqual({ action: "create", order: { id: "1" } });
  const exported = Buffer.concat(await (await api.open("GET", "/shops/a/export")).toArray());
  expect(String(exported).trim().split("\n")).toHaveLength(3);
});

test("a watch needs no flag, starts with the records, and follows its filter", async () => {
  const fixtures = {
    "/shops": [{ id: "a" }, { id: "b" }],
    "/shops/a/orders": [{ id: "1", status: "open" }],
    "/shops/b/orders": [{ id: "2", status: "open" }],
  };
  const api = await liveMockOf(document, undefined, { live: false, fixtures });
  const next = await linesOf(api, "/shops/a/orders?watch=true&status=open");
  await api.patch("/shops/a/orders/1", { quantity: 2 });
  await api.post("/shops/a/orders/1/cancel");
  expect([await next(), await next(), await next()].map(({ type, object }) => `${type} ${object.id}`)).toEqual([
    "ADDED 1",
    "MODIFIED 1",
    "DELETED 1",
  ]);
  expect((await api.get("/shops/a/orders?watch=false")).body).toHaveLength(1);
});

test.for<[string, string[], (api: Api) => Promise<unknown>, object]>([
  [
    "the order service",
    ["events/order-service/order-service-openapi.yml", "events/order-service/order-events-asyncapi.yml"],
    (api) =>
      api.post("/orders", {
        customerId: "ann",
        productQuantities: [{ productName: "Bun", quantity: 1 }],
        totalPrice: 2,
      }),
    { address: "orders-created", data: { order: { id: "1", customerId: "ann" } } },
  ],
  [
    "Svix",
    ["events/svix/openapi.json"],
    async (api) => {
      const { id } = (await api.post("/api/v1/app", { name: "App", uid: "mine" })).body;
      await api.post(`/api/v1/app/${id}/endpoint`, { url: "https://example.org/hook", uid: "hook" });
    },
    { data: { type: "endpoint.created", data: { appUid: "mine", endpointUid: "hook" } } },
  ],
])("%s tells of a write with no overlay", async ([, [api, events], write, wanted], context) => {
  const { contract } = await loadContract({
    contract: corpusFile(context, api),
    asyncapi: events ? [corpusFile(context, events)] : [],
  });
  const mock = await launchMock({ contract });
  onTestFinished(() => mock.stop());
  const hub = mock.control.world.events;
  const { messages } = await hub.open({ channels: hub.channels, signal: hub.closed });
  await write(apiAt(mock.url));
  expect((await messages[Symbol.asyncIterator]().next()).value).toMatchObject(wanted);
});
