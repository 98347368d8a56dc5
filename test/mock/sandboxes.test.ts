import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { formatReport, verify } from "../../conformance/index.js";
import { loadContract } from "../../generator/index.js";
import { startMock } from "../../mock/index.js";
import { apiAt, eventsOf } from "../support/api.js";
import { ordersMock } from "../support/orders.js";
import { repoRoot } from "../support/project.js";
import { startSlapd } from "../support/slapd.js";
import { connectSocket } from "../support/sockets.js";
import { startSubman, subscribers } from "../support/subman.js";

const sandboxOf = async (api: { mock: { controlUrl: string } }) => {
  const { status, body } = await apiAt(api.mock.controlUrl).post("/sandboxes");
  expect(status).toBe(201);
  return { ...body, ...apiAt(body.url) };
};

test("fifty parallel tests create the same id, and each sees only its own events", async () => {
  const api = await ordersMock();
  const outside = eventsOf(await api.open("GET", "/events"));
  const seen = await Promise.all(
    Array.from({ length: 50 }, async (_, index) => {
      const own = await sandboxOf(api);
      const stream = eventsOf(await own.open("GET", "/events"));
      const socket = await connectSocket(`${own.url.replace("http", "ws")}/events`);
      await own.post("/orders", { item: `item ${index}` });
      await own.delete("/orders/1");
      return [(await stream.take(2)).map(({ data }) => data), await socket.take(2)];
    }),
  );
  const own = (index: number) => [expect.objectContaining({ id: 1, item: `item ${index}` }), { orderId: 1 }];
  expect(seen).toEqual(seen.map((_, index) => [own(index), own(index)]));
  await api.post("/orders", { item: "outside" });
  expect((await outside.next())!.data).toMatchObject({ id: 1, item: "outside" });
});

test("the header picks a sandbox, on the control routes too", async () => {
  const api = await ordersMock({ fixtures: { "/orders": [{ id: 1, item: "kite" }] } });
  await api.delete("/orders/1");
  const [a, b] = ["test one", "b"].map((name) => ({ "x-livespec-sandbox": name }));
  await api.send("POST", "/_livespec/faults", { kind: "error", status: 503 }, b);
  await api.send("POST", "/orders", { item: "own" }, a);
  expect((await api.get("/orders", a)).body.map(({ item }) => item)).toEqual(["kite", "own"]);
  expect([(await api.get("/orders", b)).status, (await api.get("/orders")).body]).toEqual([503, []]);
  expect((await api.get("/_livespec/requests", b)).body).toMatchObject([{ url: "/orders", status: 503 }]);
  await api.send("POST", "/_livespec/reset", undefined, a);
  expect((await api.get("/_sandbox/test%20one/orders")).body).toEqual([{ id: 1, item: "kite" }]);
  expect((await api.get("/orders", { "x-livespec-sandbox": "x".repeat(201) })).status).toBe(400);
});

test("ending one closes its streams, idle ones expire, and their number has a limit", async () => {
  const api = await ordersMock({ maxSandboxes: 2, sandboxIdle: 100 });
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  onTestFinished(() => void vi.useRealTimers());
  const [idle, busy] = [await sandboxOf(api), await sandboxOf(api)];
  const stream = eventsOf(await busy.open("GET", "/events"));
  expect((await api.post("/_livespec/sandboxes")).status).toBe(429);
  vi.advanceTimersByTime(100_001);
  expect((await idle.get("/orders")).body.detail).toContain("There is no sandbox");
  expect((await api.get("/_livespec/sandboxes")).body).toMatchObject([{ id: busy.id }]);
  expect((await api.delete(`/_livespec/sandboxes/${busy.id}`)).status).toBe(204);
  expect(await stream.untilEnd()).toEqual([]);
  expect((await api.delete(`/_livespec/sandboxes/${busy.id}`)).status).toBe(404);
});

test("links stay inside the sandbox", async () => {
  const loaded = await loadContract({ contract: `${repoRoot}/examples/library-server/openapi.yaml` });
  const mock = await startMock({ ...loaded, populate: 3 });
  onTestFinished(mock.stop);
  const sandbox = mock.sandbox();
  const api = apiAt(sandbox.url);
  const { link } = (await api.get("/members?limit=1")).headers;
  expect(link).toContain(`<${sandbox.url}/members?`);
  const { location } = (await api.post("/branches", { name: "Harbour" })).headers;
  expect(new URL(location!, mock.url).href).toMatch(`${sandbox.url}/branches/`);
  expect((await fetch(sandbox.controlUrl)).url).toBe(`${sandbox.controlUrl}/`);
});

test.for(["subman", "semp", "ditto"])("a sandbox of %s conforms, and leaves the mock as it was", async (name) => {
  const loaded = await loadContract({ contract: name });
  const mock = await startMock(loaded);
  onTestFinished(mock.stop);
  const before = mock.dump();
  const only = { subman: ["rest/create", "rename/pair"], semp: ["paging", "envelope"], ditto: ["things"] }[name];
  const report = await verify({ contract: loaded.contract, url: mock.sandbox().url, only });
  expect(report.ok, formatReport(report)).toBe(true);
  expect([mock.dump(), mock.requests()]).toEqual([before, []]);
});

test("a sandbox does what a mock of its own would", async () => {
  const shared = await startSubman();
  const [realm, group] = [fc.constantFrom("example.org", "a"), fc.constantFrom("residential", "b")];
  const step = fc.oneof(
    fc.tuple(realm, realm).map(([from, id]) => ["POST", "/rename", { url: `/realm/${from}`, id }]),
    fc.tuple(group, group).map(([from, id]) => ["POST", "/rename", { url: `/group/${from}`, id }]),
    group.map((id) => ["POST", "/group", { id }]),
    group.map((id) => ["DELETE", `/group/${id}`]),
    realm.map((id) => ["DELETE", `/realm/${id}?prune=1`]),
    fc.constant(["PATCH", `${subscribers}/1001+voice`, { statusReason: "changed" }]),
    fc.constant(["POST", "/_livespec/reset"]),
  );
  const before = shared.mock.control.dump();
  const property = fc.asyncProperty(fc.array(step, { maxLength: 6 }), async (steps) => {
    const [own, sandbox] = [await startSubman(), await sandboxOf(shared)];
    for (const [method, path, body] of steps)
      expect((await sandbox.send(method, path, body)).status).toBe((await own.send(method, path, body)).status);
    expect((await sandbox.get("/_livespec/fixtures")).body).toEqual(own.mock.control.dump());
  });
  await fc.assert(property, { seed: 1, numRuns: 20 });
  expect(shared.mock.control.dump()).toEqual(before);
});

test("it starts from the fixtures under an upstream, and writes nothing there", async (context) => {
  const api = await startSubman({ upstream: (await startSlapd(context)).url });
  await api.post("/realm", { id: "shared" });
  const own = await sandboxOf(api);
  await own.post("/realm", { id: "own" });
  expect(await own.ids("/realm")).toEqual(["business.example.org", "example.org", "own"]);
  expect(await api.ids("/realm")).toEqual(["business.example.org", "example.org", "shared"]);
});
