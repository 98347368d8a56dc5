import { describe, expect, test } from "vitest";
import { contract } from "../../generated/subman/contract.js";
import { expectRefusal, summary } from "../support/api.js";
import { port, startSubman, subscribers } from "../support/subman.js";

const samples: Record<string, [path: string, id: string, renamed: string, fields: object]> = {
  "/realm": ["/realm", "a", "b", { description: "x" }],
  "/group": ["/group", "a", "b", { policy: { nested: [{ empty: "" }, []] } }],
  "/service": ["/service", "a", "b", {}],
  "/client": ["/client", "2001:db8::1", "203.0.113.0/24", { radiusClientSecret: "s" }],
  "/clientGroup": ["/clientGroup", "a", "b", {}],
  "/accessDevice": ["/accessDevice", "a", "b", { freeradiusClientType: "olt" }],
  "/realm/{realmId}/subscriber": [subscribers, "7+voice", "8+fixedLine", { serviceStatus: "enabled", anything: ["x"] }],
  "/service/{serviceId}/profile": ["/service/voice/profile", "a", "b", { portBinding: false }],
  "/service/{serviceId}/profile/{profileId}/policy": ["/service/voice/profile/standard/policy", "a", "b", { x: "1" }],
  "/client/{clientId}/port": ["/client/192.0.2.1/port", "9%2F9", "8%2F8", { port: "9/9" }],
  "/client/{clientId}/port/{portId}/qinq": [`${port}/qinq`, "0+4096", "3+4", { type: "qinq" }],
  "/client/{clientId}/port/{portId}/stag": [`${port}/stag`, "1", "4094", { type: "physStag" }],
  "/accessDevice/{accessDeviceId}/port": ["/accessDevice/olt-harbour/port", "eth0", "1%2F1", {}],
  "/accessDevice/{accessDeviceId}/port/{portId}/qinq": ["/accessDevice/olt-harbour/port/0%2F1/qinq", "1+2", "3+4", {}],
  "/accessDevice/{accessDeviceId}/port/{portId}/stag": ["/accessDevice/olt-harbour/port/0%2F1/stag", "5", "6", {}],
};

test.for(contract.collections.map(({ path }) => path))("every operation and the stream of %s", async (template) => {
  const [path, id, renamed, fields] = samples[template];
  const api = await startSubman();
  const stream = await api.live(path);
  expect(stream.replay.length, "the fixtures have something here").toBeGreaterThan(template.endsWith("policy") ? 0 : 1);

  const created = await api.post(path, { id, ...fields });
  expect(created).toMatchObject({ status: 201, body: { id, ...fields } });
  const url = created.headers.location!;
  expect((await api.get(url)).body).toEqual(created.body);
  expect((await api.get(path)).body).toContainEqual(created.body);
  expect(await api.put(url, created.body)).toMatchObject({ status: 200, body: created.body });
  expect(await api.patch(url, {})).toMatchObject({ status: 200, body: created.body });
  const moved = (await api.rename(url, renamed)).headers.location!;
  expect((await api.delete(moved)).status).toBe(200);

  const events = await stream.take(6);
  expect(summary(events)).toEqual([
    `add ${id}`,
    `modify ${id}`,
    `modify ${id}`,
    `delete ${id}`,
    `add ${renamed}`,
    `delete ${renamed}`,
  ]);
  expect(events.map(({ data }) => data.body._url)).toEqual([url, url, url, url, moved, moved]);
});

test("R1 a listing is a bare array, and no body has _url", async () => {
  const api = await startSubman();
  expect((await api.get("/service")).body).toEqual([{ id: "fixedLine" }, { id: "voice" }]);
  await api.patch(`${subscribers}/1001+voice`, { _url: "/x" });
  expect((await api.get(`${subscribers}/1001+voice`)).body).not.toHaveProperty("_url");
});

describe("R2", () => {
  test("POST answers 201 with Location, needs an id, and refuses a duplicate", async () => {
    const api = await startSubman();
    expect(await api.post("/realm", { id: "a b/c" })).toMatchObject({
      status: 201,
      headers: { location: "/realm/a%20b%2Fc" },
    });
    expectRefusal(await api.post("/realm", { id: "a b/c" }), 409, "id");
    expectRefusal(await api.post("/realm", {}), 400, "id");
    expectRefusal(await api.post("/realm"), 400, "body");
    expect((await api.post("/realm", { id: "A B/C" })).status).toBe(201);
  });

  test("fields in the id are derived, and must agree", async () => {
    const api = await startSubman();
    const phone = await api.post(subscribers, { id: "+4412+voice", serviceStatus: "enabled" });
    expect(phone.body).toEqual({
      id: "+4412+voice",
      subscriberId: "+4412",
      serviceId: "voice",
      serviceStatus: "enabled",
    });
    expect((await api.post(`${port}/qinq`, { id: "7+8", svlan: 7 })).body).toEqual({ id: "7+8", svlan: 7, cvlan: 8 });
    expectRefusal(await api.post(`${port}/qinq`, { id: "7+9", cvlan: 8 }), 400, "cvlan");
    expectRefusal(
      await api.post(subscribers, { id: "1+voice", subscriberId: "2", serviceStatus: "enabled" }),
      400,
      "subscriberId",
    );
  });

  test("of many simultaneous creates one succeeds, and one event is sent", async () => {
    const api = await startSubman();
    const stream = await api.live("/service");
    const results = await Promise.all(Array.from({ length: 20 }, () => api.post("/service", { id: "one" })));
    await api.post("/service", { id: "sentinel" });
    expect(results.map(({ status }) => status).sort()).toEqual([201, ...Array(19).fill(409)]);
    expect(summary(await stream.take(2))).toEqual(["add one", "add sentinel"]);
  });
});

test("R3 PUT replaces every field, ignores identity, and never creates", async () => {
  const api = await startSubman();
  const { body } = await api.put(`${subscribers}/1001+fixedLine`, {
    id: 5,
    subscriberId: "x",
    serviceStatus: "disabled",
    portBindingModified: "no",
  });
  expect(body).toEqual({
    id: "1001+fixedLine",
    subscriberId: "1001",
    serviceId: "fixedLine",
    serviceStatus: "disabled",
    portBindingModified: "2026-01-05T09:30:00Z",
  });
  expectRefusal(await api.put(`${subscribers}/1001+fixedLine`, {}), 400, "serviceStatus");
  expectRefusal(await api.put("/realm/new", {}), 404, "/realm/new");
});

test("R4 PATCH changes the given fields, null removes, and an array is replaced", async () => {
  const api = await startSubman();
  const url = `${subscribers}/1002+fixedLine`;
  const { statusReason, ...kept } = (await api.get(url)).body;
  const subscriberGroup = [`${api.url}/group/staticAddress`];
  expect(statusReason).toBeDefined();
  expect((await api.patch(url, { id: null, serviceId: "voice", statusReason: null, subscriberGroup })).body).toEqual({
    ...kept,
    subscriberGroup,
  });
  expectRefusal(await api.patch(url, { serviceStatus: null }), 400, "serviceStatus");
});

test("R5 an item with children needs prune", async () => {
  const api = await startSubman();
  expectRefusal(await api.delete("/client/192.0.2.1"), 409, "prune");
  expect((await api.delete("/client/192.0.2.1?prune=true")).status).toBe(200);
  await api.post("/client", { id: "192.0.2.1" });
  expect(await api.ids("/client/192.0.2.1/port")).toEqual([]);
});

test("R6 a missing item, and anything under one, gets 404", async () => {
  const api = await startSubman();
  for (const method of ["GET", "PUT", "PATCH", "DELETE"]) {
    const body = method.startsWith("P") ? {} : undefined;
    expectRefusal(await api.send(method, `${subscribers}/nobody`, body), 404, "nobody");
    expectRefusal(await api.send(method, "/service/gone/profile/p/policy/x", body), 404, "/service/gone does not");
  }
  expectRefusal(await api.get("/realm/gone/subscriber"), 404, "/realm/gone");
  expectRefusal(await api.post("/service/gone/profile", { id: "a" }), 404, "/service/gone");
  expect((await api.subscribe("/realm/gone/subscriber")).status).toBe(404);
});

test.for<[string, unknown, string]>([
  ["/realm", "{", "JSON"],
  ["/realm", "[]", "body"],
  ["/realm", "null", "body"],
  ["/realm", Buffer.from([0x22, 0xff, 0x22]), "UTF-8"],
  ["/realm", { id: 1 }, "id"],
  ["/realm", { id: "" }, "id"],
  ["/realm", { id: ".." }, "id"],
  ["/realm", { id: "\ud800" }, "id"],
  ["/realm", { id: "x".repeat(1025) }, "id"],
  ["/realm", { id: "a", description: null }, "description"],
  ["/realm", { id: "a", colour: "red" }, "colour"],
  ["/group", `{"id":"a","policy":${'{"a":'.repeat(200)}1${"}".repeat(200)}}`, "nested"],
  ["/client", { id: "300.1.1.1" }, "id"],
  ["/client", { id: "192.0.2.0/33" }, "id"],
  [subscribers, { id: "1+voice" }, "serviceStatus"],
  [subscribers, { id: "1+voice", serviceStatus: "on" }, "serviceStatus"],
  [subscribers, { id: "1+gone", serviceStatus: "enabled" }, "serviceId"],
  [
    subscribers,
    { id: "1+voice", serviceStatus: "enabled", subscriberLastDisconnected: "today" },
    "subscriberLastDisconnected",
  ],
  [`${port}/qinq`, { id: "1+4097" }, "cvlan"],
  [`${port}/qinq`, { id: "01+2" }, "id"],
  [`${port}/stag`, { id: "4095" }, "id"],
])("R7 a bad record for %s gets a 400 that names the field, and changes nothing (%#)", async ([path, body, naming]) => {
  const api = await startSubman();
  const head = api.mock.store.directory.log.head;
  const before = await api.get(path);
  expectRefusal(await api.post(path, body), 400, naming);
  expect((await api.get(path)).body).toEqual(before.body);
  expect(api.mock.store.directory.log.head).toBe(head);
});

test("R7 every other refusal has the same body", async () => {
  const api = await startSubman();
  expectRefusal(await api.send("POST", "/realm", "id=a", { "content-type": "text/plain" }), 400, "Content-Type");
  expectRefusal(await api.get("/realm/%E0%A4"), 400, "%E0%A4");
  expectRefusal(await api.get(`${port}/stag/5000`), 400, "svlan");
  expectRefusal(await api.post("/nowhere", "{"), 404, "/nowhere");
  expectRefusal(await api.delete("/realm"), 405, "GET, POST");
});

test("keys such as __proto__ are ordinary data", async () => {
  const api = await startSubman();
  const url = "/service/voice/profile/standard/policy";
  await api.post(url, '{"id":"p","__proto__":{"a":1},"constructor":"c"}');
  await api.patch(`${url}/p`, { toString: "t" });
  expect(JSON.stringify((await api.get(`${url}/p`)).body)).toBe(
    '{"id":"p","__proto__":{"a":1},"constructor":"c","toString":"t"}',
  );
});

test("R11 timestamps come only when asked for", async () => {
  const api = await startSubman();
  const stamp = expect.stringMatching(/^20\d{12}Z$/);
  const stamped = { id: "voice", createTimestamp: stamp, modifyTimestamp: stamp };
  const { body } = await api.get("/service/voice?timestamps=true");
  expect(body).toEqual(stamped);
  expect((await api.get("/service?timestamps=true")).body).toContainEqual(stamped);
  expect((await api.put("/service/voice", body)).body).toEqual({ id: "voice" });
});

describe("R13", () => {
  test("a rename answers with the new Location, and keeps the children", async () => {
    const api = await startSubman();
    const children = await api.ids(subscribers);
    expect(await api.rename(`${api.url}/realm/example.org`, "a%2Fb")).toMatchObject({
      status: 200,
      headers: { location: "/realm/a%2Fb" },
      body: { id: "a/b" },
    });
    expect(await api.ids("/realm/a%2Fb/subscriber")).toEqual(children);
    expect((await api.get("/realm/example.org")).status).toBe(404);
    expect((await api.rename("/realm/a%2Fb/subscriber/1001+voice", "5%2BfixedLine")).body).toMatchObject({
      subscriberId: "5",
      serviceId: "fixedLine",
    });
  });

  test.for<[unknown, number, string]>([
    [{ url: "/realm/example.org" }, 405, "id"],
    [{ id: "b" }, 405, "url"],
    [undefined, 405, "body"],
    [{ url: "/realm", id: "b" }, 405, "collection"],
    [{ url: subscribers, id: "b" }, 405, "collection"],
    [{ url: "/planet/earth", id: "b" }, 400, "url"],
    [{ url: "http://elsewhere.example/realm/example.org", id: "b" }, 400, "url"],
    [{ url: `${subscribers}/1001+voice`, id: "b" }, 400, "id"],
    [{ url: `${subscribers}/1001+voice`, id: "1+gone" }, 400, "serviceId"],
    [{ url: "/realm/gone", id: "b" }, 404, "/realm/gone"],
    [{ url: "/realm/example.org", id: "business.example.org" }, 409, "id"],
  ])("%j gets %i", async ([body, status, naming]) => {
    expectRefusal(await (await startSubman()).post("/rename", body), status, naming);
  });

  test("another method gets 405", async () => {
    expectRefusal(await (await startSubman()).get("/rename"), 405, "POST");
  });
});

test("R16 x-permissions lists the collections directly below", async () => {
  const api = await startSubman();
  const below = async (path: string) => (await api.get(path, { "x-permissions": "true" })).body;
  expect(await below("/realm/example.org")).toEqual({ [subscribers]: ["read", "write"] });
  expect(Object.keys(await below(port))).toEqual([`${port}/qinq`, `${port}/stag`]);
  expect(await below("/group/residential")).toEqual({});
  expect(Object.keys(await below("/"))).toEqual([
    "/realm",
    "/group",
    "/service",
    "/client",
    "/clientGroup",
    "/accessDevice",
  ]);
});

test("R17 booleans are 1, true, 0 and false", async () => {
  const api = await startSubman();
  const isStamped = async (value: string) =>
    "createTimestamp" in (await api.get(`/service/voice?timestamps=${value}`)).body;
  expect(await Promise.all(["1", "true", "0", "false"].map(isStamped))).toEqual([true, true, false, false]);
  expect((await api.get("/service?subscribe=0")).body).toHaveLength(2);
  expect((await api.open("GET", "/service?subscribe=true")).headers["content-type"]).toBe("text/event-stream");
  expectRefusal(await api.get("/service?timestamps=maybe"), 400, "timestamps");
});

test("R18 a path is split before it is decoded, and + is never a space", async () => {
  const api = await startSubman();
  const idAt = async (path: string) => (await api.get(path)).body.id;
  expect(await idAt(`${subscribers}/1001%2Bvoice`)).toBe("1001+voice");
  expect(await idAt(`${subscribers}/1001%20voice`)).toBeUndefined();
  expect(await idAt("/client/198.51.100.0%2f24")).toBe("198.51.100.0/24");
  expect(await idAt(port)).toBe("1%2F2%2F3");
  expect(await idAt("/client/192.0.2.1/port/1%252F2%252F3")).toBe("1%2F2%2F3");
  for (const id of ["a+b", "a%2Fb", "100%", "a?b#c", "Jö,=\\", "x".repeat(1024)]) {
    expect(await idAt((await api.post("/realm", { id })).headers.location!)).toBe(id);
    expect(await idAt(`/realm/${encodeURIComponent(id)}`)).toBe(id);
  }
});
