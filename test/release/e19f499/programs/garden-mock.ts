import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";
import { verify } from "livespec/conformance";
import { contract, createClient, type MockOptions, startMock } from "../recorded/garden/generated/index.js";
import { assertHas, send, take } from "./support.js";

async function start(context: TestContext, options?: MockOptions) {
  const mock = await startMock(options);
  context.after(() => mock.stop());
  return { mock, client: createClient({ baseUrl: mock.url }) };
}

const north = { path: { bedId: 1 } };
const longAgo = "2020-01-01T00:00:00Z";
const isRecent = (time: string | undefined) => Math.abs(Date.now() - Date.parse(time ?? "")) < 600_000;

test("a listing filters, pages by limit and offset, and fills in its envelope", async (context) => {
  const { client } = await start(context);
  assertHas((await client.listBeds({ query: { limit: 1, offset: 1 } })).body, {
    data: [{ id: 2 }],
    total: 3,
    hasMore: true,
    ok: true,
    meta: { itemCount: 3, hasNext: true },
  });
  assertHas((await client.listBeds({ query: { soil: "clay", offset: 1 } })).body, {
    data: [{ id: 3 }],
    total: 2,
    hasMore: false,
    meta: { itemCount: 2, hasNext: false },
  });
  assertHas((await client.listBeds({ query: { soil: "all" } })).body, { total: 3 });
});

test("pages count from 1, or from 0 where the parameter does", async (context) => {
  const { client } = await start(context);
  assertHas((await client.listPlants({ ...north, query: { page: 1, per_page: 2 } })).body, [
    { slug: "leek" },
    { slug: "kale" },
  ]);
  assertHas((await client.listPlants({ ...north, query: { page: 2, per_page: 2 } })).body, [{ slug: "rose" }]);
  assertHas((await client.listPlants({ ...north, query: { page: 2 } })).body, []);
  assertHas((await client.listPlants({ ...north, query: { tags: ["soup", "pie"] } })).body, [{ slug: "leek" }]);

  const codes = async (query: object) =>
    (await client.listNurseries({ query })).body.result.rows.map(({ code }) => code);
  assert.deepEqual(await codes({ page: 1, pageSize: 2 }), ["oak"]);
  assert.deepEqual(await codes({ skip: 1, max_results: 1 }), ["elm"]);
  assert.deepEqual(await codes({ size: 1 }), ["ash", "oak"]);
});

test("a new record gets its id, defaults, times and read-only fields", async (context) => {
  const { client, mock } = await start(context);
  const { status, body, headers } = await client.createBed({ body: { name: "West", gateCode: "1" } });
  assertHas(
    { status, body },
    { status: 201, body: { success: true, data: { id: 4, soil: "clay", gateCode: undefined } } },
  );
  assert.equal(new URL(headers.get("location")!, mock.url).href, `${mock.url}/beds/4`);
  assert.ok([body.data.createdAt, body.data.updatedAt, body.data.lastModified].every(isRecent), "A time is not recent");
  assert.equal(typeof body.data.serial, "string");
  assertHas(await client.getBed({ path: { bedId: 4 } }), { body });
  assertHas(await client.createPlant({ path: { bedId: 4 }, body: { name: "Sweet pea" } }), {
    body: { slug: "sweet-pea", bedId: 4 },
  });
  assertHas(await client.createPlant({ path: { bedId: 9 }, body: { name: "Lost" } }), { status: 404 });
});

test("PATCH merges or applies steps, PUT replaces, and both move the update times", async (context) => {
  const { client } = await start(context);
  await client.updateBed({ ...north, body: { size: { width: 1, length: 2 }, note: "Wet" } });
  const merged = await client.updateBed({ ...north, body: { size: { length: null }, note: null } });
  assert.ok(merged.ok, "updateBed is refused");
  assertHas(merged.body, {
    success: true,
    data: { name: "North", note: null, size: { width: 1, length: undefined }, createdAt: longAgo },
  });
  assert.ok([merged.body.data.updatedAt, merged.body.data.lastModified].every(isRecent), "A time is not recent");
  assertHas(await client.replaceBed({ ...north, body: { name: "Top" } }), {
    body: { data: { id: 1, name: "Top", size: undefined, createdAt: longAgo } },
  });
  assertHas(await client.replaceBed({ path: { bedId: 9 }, body: { name: "None" } }), { status: 404 });
  const steps = [{ op: "add", path: "/tags/-", value: "pie" }];
  assertHas(await client.patchPlant({ path: { bedId: 1, slug: "leek" }, body: steps }), {
    body: { tags: ["winter", "soup", "pie"] },
  });
});

test("DELETE acknowledges, and removes what is below", async (context) => {
  const { client } = await start(context);
  assertHas(await client.deletePlant({ path: { bedId: 1, slug: "leek" } }), { status: 204 });
  assertHas(await client.deleteBed({ path: { bedId: 3 } }), { status: 200, body: { deleted: true } });
  await client.deleteBed(north);
  assertHas(await client.getPlant({ path: { bedId: 1, slug: "kale" } }), { status: 404 });
  assertHas((await client.listBeds()).body, { data: [{ id: 2 }], total: 1 });
});

test("each key of the overlay has its effect", async (context) => {
  const { client, mock } = await start(context);
  assertHas(await client.getNursery({ path: { ref: "elm" } }), { body: { result: { row: { id: 11 } } } });
  assertHas(await client.putPlotsById({ path: { id: "b~7" }, body: {} }), { body: { row: "b", column: "7" } });
  assertHas(await client.putLabelsById({ path: { id: "a/b" }, body: {} }), { body: { id: "a%2Fb" } });
  assertHas(await send("PUT", `${mock.url}/sensors/192.0.2.1`, {}), { status: 200 });
  assertHas(await send("PUT", `${mock.url}/sensors/shed`, {}), { status: 400 });
  assertHas(await send("POST", `${mock.url}/beds/1/plants`, { name: "A", source: "/nurseries/none" }), { status: 400 });
  assertHas(await send("POST", `${mock.url}/beds/1/plants`, { name: "A", nurseryCode: "none" }), { status: 400 });
  assertHas(await client.putSurveysById({ path: { id: "a" }, body: {} }), { status: 200 });
  assert.equal(mock.dump()["/surveys"], undefined);
  await client.putSetting({ path: { key: "lights" }, body: { level: 3 } });
  assert.deepEqual((await client.getSetting({ path: { key: "lights" } })).body, { level: 3 });
});

test("a stream that no write feeds sends made-up events, and resumes", async (context) => {
  const { client } = await start(context);
  const [first, second] = await take(client.weatherStream(), 2);
  assert.deepEqual([first.event, typeof first.data.mm], ["rain", "number"]);
  assertHas(await take(client.weatherStream({ cookie: first.id }), 1), [second]);
});

test("the users of livespec.yaml, and tokens", async (context) => {
  const { mock } = await start(context, { auth: true });
  const statusFor = async (token: string) =>
    (await send("POST", `${mock.url}/beds`, { name: "A" }, { authorization: `Bearer ${token}` })).status;
  assert.equal(await statusFor("head-token"), 201);
  assert.equal(await statusFor("visitor-token"), 403);
  assert.equal(await statusFor(await mock.token({ scopes: ["dig"], subject: "head" })), 201);
  assert.equal(await statusFor(await mock.token({ expiresIn: -1 })), 401);
});

test("the control methods", async (context) => {
  const { client, mock } = await start(context, { fixtures: { "/beds": [{ id: 1, name: "Only" }] } });
  const total = async () => (await client.listBeds()).body.total;
  await mock.add({ "/beds": [{ id: 2, name: "More" }], "/beds/1/plants": [{ slug: "a", name: "A" }] });
  assert.equal(await mock.move("/beds/1/plants/a", { to: "/beds/2", id: "b" }), "/beds/2/plants/b");
  assertHas(await client.getPlant({ path: { bedId: 2, slug: "b" } }), { body: { bedId: 2 } });
  const dump = mock.dump();
  await mock.reset();
  assert.equal(await total(), 1);
  await mock.load(dump);
  assert.equal(await total(), 2);

  const { id } = mock.addFault({ kind: "error", status: 404, on: "getBed" });
  assertHas(mock.faults(), [{ id, kind: "error" }]);
  assertHas(await client.getBed(north), { status: 404 });
  assertHas(mock.requests().at(-1), { method: "GET", url: "/v1/beds/1", status: 404 });
  mock.clearFaults(id);
  mock.addFault({ kind: "drop", on: "GET /beds/{bedId}", once: true });
  await assert.rejects(client.getBed(north));
  assertHas(await client.getBed(north), { status: 200 });
  assert.deepEqual(mock.actions(), []);

  const subscription = client.weatherStream();
  await subscription[Symbol.asyncIterator]().next();
  assertHas(mock.streams(), [{ name: "weatherStream" }]);
  assert.equal(mock.cutStream(mock.streams()[0].id), true);
  subscription.close();
});

test("the control routes", async (context) => {
  const { mock } = await start(context);
  const at = (method: string, path: string, body?: unknown) =>
    send(method, mock.controlUrl.replace(/\/$/, "") + path, body);
  const beds = "ou=beds,dc=example,dc=org";
  const entry = `/entry?dn=${encodeURIComponent(`id=2,${beds}`)}`;

  assertHas(await at("GET", "/health"), { status: 200, body: { status: "ok" } });
  assertHas((await at("GET", "/about")).body, {
    title: "Garden",
    dialect: "rest",
    url: mock.url,
    ldapUrl: mock.ldapUrl,
  });
  assertHas((await at("GET", `/children?dn=${beds}&after=1&count=1`)).body, {
    children: [{ path: "/beds/2" }],
    hasMore: true,
  });
  assertHas(await at("PUT", entry, { id: 2, name: "Changed" }), { status: 204 });
  assertHas((await at("GET", entry)).body, { kind: "record", record: { name: "Changed" } });
  assertHas(await at("DELETE", entry), { status: 204 });
  assertHas((await at("POST", "/move", { path: "/beds/3", id: 8 })).body, { path: "/beds/8" });
  assertHas(await at("POST", "/fixtures", { "/beds": [{ id: 9, name: "Added" }] }), { status: 204 });
  assert.equal((await at("GET", "/fixtures")).body["/beds"].length, 3);
  const fault = await at("POST", "/faults", { kind: "delay", ms: 1 });
  assertHas((await at("GET", "/faults")).body, [fault.body]);
  assertHas(await at("DELETE", `/faults/${fault.body.id}`), { status: 204 });
  assertHas(await at("DELETE", "/faults"), { status: 204 });
  assertHas((await at("POST", "/token", { scope: "dig", expires_in: 60 })).body, {
    token_type: "Bearer",
    scope: "dig",
    expires_in: 60,
  });
  assertHas((await at("GET", "/jwks")).body, { keys: [{ kty: "EC" }] });
  assertHas(await at("POST", "/reset"), { status: 204 });
  for (const path of ["/requests?after=0", "/actions", "/streams"])
    assertHas(await at("GET", path), { status: 200, body: [] });
});

test("verify takes the generated contract", async (context) => {
  const { mock } = await start(context);
  const { results } = await verify({ contract, url: mock.url, only: ["crud/lifecycle"] });
  assertHas(
    results.find(({ target }) => target === "/beds"),
    { outcome: "passed" },
  );
});
