import { expect, onTestFinished, test } from "vitest";
import * as ditto from "../../generated/ditto/index.js";
import * as semp from "../../generated/semp/index.js";
import { apiAt, summary, type WireEvent } from "../support/api.js";
import { brief, suffix, syncFrom } from "../support/ldap.js";
import { startSubman } from "../support/subman.js";

const base = `ou=realm,${suffix}`;

async function start() {
  const api = await startSubman({ fixtures: { "/realm": ["a", "b", "c"].map((id) => ({ id })) } });
  return { ...api, control: api.mock.control };
}

/** The events that come before the connection breaks. It fails if the stream ends cleanly. */
async function untilCut(stream: { next(): Promise<WireEvent | undefined> }) {
  const events: WireEvent[] = [];
  await expect(async () => {
    for (let event = await stream.next(); event; event = await stream.next()) events.push(event);
  }).rejects.toThrow("aborted");
  return events;
}

test("an error strikes its operation once or until it is cleared, and changes nothing", async () => {
  const api = await start();
  await api.post("/_livespec/faults", { kind: "error", status: 503, on: "DELETE /realm/{realmId}", once: true });
  const { body: lasting } = await api.post("/_livespec/faults", {
    kind: "error",
    status: 415,
    on: "getRealm",
    message: "no",
  });
  expect([(await api.delete("/realm/a")).status, await api.ids("/realm")]).toEqual([503, ["a", "b", "c"]]);
  expect((await api.delete("/realm/a")).status).toBeLessThan(300);
  for (const id of ["b", "c"])
    expect(await api.get(`/realm/${id}`)).toMatchObject({ status: 415, body: { error_msg: "no" } });
  await api.delete(`/_livespec/faults/${lasting.id}`);
  expect([(await api.get("/realm/b")).status, api.control.faults()]).toEqual([200, []]);
});

test("an error has the dialect's body", async () => {
  const [broker, things] = await Promise.all([semp.startMock(), ditto.startMock()]);
  onTestFinished(() => Promise.all([broker.stop(), things.stop()]).then(() => undefined));
  for (const mock of [broker, things]) mock.addFault({ kind: "error", status: 404 });
  expect((await apiAt(broker.url).get("/config/about")).body.meta).toMatchObject({
    responseCode: 404,
    error: { code: 6 },
  });
  expect((await apiAt(things.url).get("/things")).body).toMatchObject({ status: 404, error: "livespec:fault" });
});

test("a delayed request is overtaken, and does not hold up a stop", async () => {
  const api = await start();
  api.control.addFault({ kind: "delay", ms: 3_600_000, on: "getRealm", once: true });
  const delayed = expect(api.get("/realm/a")).rejects.toThrow();
  while (api.control.faults().length > 0) await api.get("/realm");
  expect((await api.get("/realm/b")).status).toBe(200);
  await api.mock.stop();
  await delayed;
});

test.for([false, true])("a dropped request, with handled: %s", async (handled) => {
  const api = await start();
  api.control.addFault({ kind: "drop", handled, once: true });
  await expect(api.post("/realm", { id: "d" })).rejects.toThrow("socket hang up");
  expect((await api.get("/realm/d")).status).toBe(handled ? 200 : 404);
});

test("a cut comes after N events, counted from when it is set", async () => {
  const api = await start();
  api.control.addFault({ kind: "cut", afterEvents: 2, on: "receiveRealmStream", once: true });
  const first = await untilCut(await api.subscribe("/realm"));
  const resumed = await api.subscribe("/realm", first.at(-1)!.id);
  expect(summary([...first, ...(await resumed.untilReady())])).toEqual([
    "present a",
    "present b",
    "present c",
    "ready",
  ]);
  api.control.addFault({ kind: "cut", afterEvents: 1 });
  const rest = untilCut(resumed);
  await api.control.add({ "/realm": [{ id: "d" }, { id: "e" }] });
  expect(summary(await rest)).toEqual(["add d"]);
});

test("a cut between the halves of a rename spares a delete, and the resume brings the other half", async () => {
  const api = await start();
  const stream = await api.live("/realm");
  api.control.addFault({ kind: "cutRename", once: true });
  const cut = untilCut(stream);
  await api.delete("/realm/a");
  await api.rename("/realm/b", "z");
  const events = await cut;
  expect(summary(events)).toEqual(["delete a", "delete b"]);
  expect(summary(await (await api.subscribe("/realm", events[1].id)).untilReady())).toEqual(["add z", "ready"]);
});

test("ready is withheld until the fault is cleared, and then has the newest cookie", async () => {
  const api = await start();
  api.control.addFault({ kind: "withholdReady" });
  const stream = await api.subscribe("/realm");
  await api.post("/realm", { id: "d" });
  const events = await stream.take(4);
  expect(summary(events)).toEqual(["present a", "present b", "present c", "add d"]);
  api.control.clearFaults();
  expect(await stream.next()).toMatchObject({ event: "ready", id: events[3].id });
});

test("an expired cookie restarts the replay", async () => {
  const api = await start();
  api.control.addFault({ kind: "expireCookies", once: true });
  const cookie = (await api.live("/realm")).replay.at(-1)!.id;
  const restarted = await api.subscribe("/realm", cookie);
  expect([restarted.headers["livespec-resume"], (await restarted.untilReady()).length]).toEqual(["restarted", 4]);
  expect(summary(await (await api.subscribe("/realm", cookie)).untilReady())).toEqual(["ready"]);
});

test("cuts and expiry reach syncrepl", async () => {
  const api = await start();
  const open = (cookie?: string) => syncFrom(api.mock.ldapUrl, base, { scope: "one", cookie });
  const ended = expect.stringMatching(/^ended/);
  api.control.addFault({ kind: "cut", afterEvents: 2, on: "syncrepl", once: true });
  expect(brief((await open()).refresh)).toEqual(["add id=a", "add id=b", ended]);

  const whole = await open();
  expect(api.control.streams()).toMatchObject([{ name: "syncrepl", url: base, events: 3 }]);
  api.control.addFault({ kind: "cutRename", once: true });
  await api.rename("/realm/a", "z");
  expect(brief(await whole.take(1))).toEqual([ended]);
  expect(brief((await open(whole.cookie)).refresh)).toEqual(["add id=z", "refreshDelete"]);
  api.control.addFault({ kind: "expireCookies" });
  expect((await open(whole.cookie)).refresh.at(-1)!.kind).toBe("refreshPresent");
});

test("Ditto's client finishes a search that is cut after every second Thing", async () => {
  const mock = await ditto.startMock();
  onTestFinished(mock.stop);
  mock.addFault({ kind: "cut", afterEvents: 2, on: "receiveSearch" });
  const client = ditto.createClient({ baseUrl: mock.url, retry: { initialDelayMs: 1 } });
  const ids = [];
  for await (const { id } of client.receiveSearch()) ids.push(id);
  expect(ids).toEqual((mock.dump()["/things"] as any[]).map(({ thingId }) => thingId).sort());
  expect(mock.requests().length).toBeGreaterThan(ids.length / 2);
});

test.for([
  [{ kind: "error" }, 'needs "status"'],
  [{ kind: "error", status: 200 }, "status must be >= 400"],
  [{ kind: "drop", ms: 5 }, 'takes no "ms"'],
  [{ kind: "delay", ms: 5, on: "getRelam" }, 'Did you mean "getRealm"'],
  [{ kind: "cut", on: "getRealm" }, "which is no stream"],
  [{ kind: "cut", stream: 9 }, "No stream with the id 9"],
] as const)("the fault %j is refused", async ([fault, cause]) => {
  const api = await start();
  expect(await api.post("/_livespec/faults", fault)).toMatchObject({
    status: 400,
    body: { detail: expect.stringContaining(cause) },
  });
  expect(() => api.control.addFault(fault as any)).toThrow(cause);
});
