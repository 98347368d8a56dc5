import { expect, onTestFinished, test } from "vitest";
import * as ditto from "../../generated/ditto/index.js";
import * as semp from "../../generated/semp/index.js";
import * as subman from "../../generated/subman/index.js";
import { apiAt, eventsOf, summary } from "../support/api.js";
import { mockOf } from "../support/contracts.js";
import { brief, ldapAt, suffix, syncFrom } from "../support/ldap.js";
import { shopApi } from "../support/shop-api.js";
import { startSubman, subscribers } from "../support/subman.js";

const realms = (...ids: string[]) => ({ "/realm": ids.map((id) => ({ id })) });

test("a reset restores records and their order, and open streams get only the differences", async () => {
  const api = await startSubman({ fixtures: realms("a", "b", "c", "d") });
  const before = (await api.get("/realm")).body;
  await api.delete("/realm/a");
  await api.rename("/realm/b", "e");
  await api.patch("/realm/c", { description: "changed" });
  const stream = await api.live("/realm");
  const sync = await syncFrom(api.mock.ldapUrl, `ou=realm,${suffix}`, { scope: "one" });

  expect((await api.post("/_livespec/reset")).status).toBe(204);
  await api.post("/realm", { id: "last" });
  expect(summary(await stream.take(5))).toEqual(["delete e", "add a", "add b", "modify c", "add last"]);
  expect(brief(await sync.take(4))).toEqual(["delete id=e", "add id=a", "add id=b", "modify id=c"]);
  expect((await api.get("/realm")).body.slice(0, -1)).toEqual(before);
  const resumed = await api.subscribe("/realm", stream.replay[0].id);
  expect(resumed.headers["livespec-resume"]).toBeUndefined();
  const held = new Set([stream.replay[0].data.body.id]);
  for (const { data } of (await resumed.untilReady()).slice(0, -1))
    held[data.syncOp === "delete" ? "delete" : "add"](data.body.id);
  expect([...held].sort()).toEqual(["a", "b", "c", "d", "last"]);
});

test.for([subman, semp, ditto] as any[])("the dump of $contract.title loads back whole", async ({ startMock }) => {
  const source = await startMock();
  onTestFinished(source.stop);
  await (
    await ldapAt(source.ldapUrl)
  ).client.add(`cn=é,${suffix}`, { objectClass: "person", sn: " x", userPassword: "p" });
  const { body: dump } = await apiAt(source.controlUrl).get("/fixtures");
  expect([Object.keys(dump).length > 1, dump]).toEqual([true, source.dump()]);

  const [started, loaded] = await Promise.all([startMock({ fixtures: dump }), startMock({ empty: true })]);
  onTestFinished(() => Promise.all([started.stop(), loaded.stop()]).then(() => undefined));
  expect((await apiAt(loaded.controlUrl).put("/fixtures", dump)).status).toBe(204);
  expect([started.dump(), loaded.dump()]).toEqual([dump, dump]);
});

test("fixtures are added or loaded in any format, and faulty ones change nothing", async () => {
  const api = await startSubman({ fixtures: realms("a") });
  const send = (method: string, text: string) =>
    api.send(method, "/_livespec/fixtures", text, { "content-type": "application/x-www-form-urlencoded" });
  await send("POST", "/realm:\r\n  - id: b\r\n");
  await send("POST", `dn: id=c,ou=realm,${suffix}\nobjectClass: livespecRealm\n`);
  expect((await send("PUT", "/realm:\n  - id: x\n/relam: []")).body.detail).toMatch(
    /^body:3:1 .*Did you mean "\/realm"/,
  );
  expect((await send("POST", "/realm: [{ id: y }, { id: a }]")).body.detail).toContain("already exists");
  expect(await api.ids("/realm")).toEqual(["a", "b", "c"]);
  await api.mock.control.load(realms("b", "z"));
  expect(await api.ids("/realm")).toEqual(["b", "z"]);
});

test("a move keeps the entryUUID, and is a delete on one stream and an add on the other", async () => {
  const api = await startSubman();
  await api.post("/realm", { id: "new" });
  const [from, to] = [await api.live(subscribers), await api.live("/realm/new/subscriber")];
  const moved = await api.post("/_livespec/move", { path: `${subscribers}/1001+fixedLine`, to: "/realm/new" });
  expect(moved.body).toEqual({ path: "/realm/new/subscriber/1001+fixedLine" });
  const events = [(await from.next())!, (await to.next())!];
  expect(summary(events)).toEqual(["delete 1001+fixedLine", "add 1001+fixedLine"]);
  expect(events[0].data.entryUUID).toBe(events[1].data.entryUUID);
  expect((await api.post("/_livespec/move", { path: moved.body.path, to: "/realm/none" })).status).toBe(404);
  await expect(api.mock.control.move("/realm/new", "/group")).rejects.toThrow("cannot move");
});

test("after a reset, any contract's mock makes up the same ids again", async () => {
  const api = await mockOf(shopApi);
  const create = async () => (await api.post("/books", { title: "a" })).body;
  const first = await create();
  await api.mock.control.reset();
  expect([first.id !== undefined, (await create()).id]).toEqual([true, first.id]);
});

test("requests are listed with their reasons and without their tokens, and streams while they are open", async () => {
  const api = await startSubman({ fixtures: realms("a") });
  await api.get("/realm/none?access_token=hidden");
  await api.live("/realm");
  expect((await api.get("/_livespec/requests")).body).toMatchObject([
    { method: "GET", url: "/realm/none?access_token=...", status: 404, reason: "/realm/none does not exist" },
    { url: "/realm?subscribe=1", status: 200 },
  ]);
  const [stream] = (await api.get("/_livespec/streams")).body;
  expect(stream).toMatchObject({ name: "receiveRealmStream", events: 2 });
  await api.delete(`/_livespec/streams/${stream.id}`);
  expect(api.mock.control.streams()).toEqual([]);
});

test("a dump marks a foreign key whose target is gone, and only a marked one loads", async () => {
  const api = await startSubman();
  const { control } = api.mock;
  await api.rename("/service/voice", "voip");
  const dump = control.dump();
  expect(dump[subscribers]).toContainEqual(expect.objectContaining({ id: "1001+voice", _dangling: ["serviceId"] }));
  const other = await startSubman({ fixtures: dump });
  expect(other.mock.control.dump()).toEqual(dump);
  expect((await other.get(`${subscribers}/1001+voice`)).body).not.toHaveProperty("_dangling");
  const unmarked = JSON.parse(JSON.stringify(dump, (key, value) => (key === "_dangling" ? undefined : value)));
  await expect(control.load(unmarked)).rejects.toThrow("serviceId names /service/voice, which does not exist");
});

test("loading Ditto's own dump changes no Thing", async () => {
  const mock = await ditto.startMock();
  onTestFinished(mock.stop);
  const api = apiAt(mock.url);
  const stream = eventsOf(await api.open("GET", "/things", undefined, { accept: "text/event-stream" }));
  await mock.load(mock.dump());
  await api.put("/things/a:last", {});
  let event = await stream.next();
  while (event?.data === "") event = await stream.next();
  expect(event?.data.thingId).toBe("a:last");
});

test("a method names a wrong argument", async () => {
  const { control } = (await startSubman()).mock as any;
  await expect(control.token({ scopes: "read" })).rejects.toThrow("options.scopes must be of type array");
  await expect(control.token({ username: "viewer" })).rejects.toThrow("options.username");
  for (const none of [undefined, null]) await expect(control.load(none)).rejects.toThrow("fixtures must be");
});
