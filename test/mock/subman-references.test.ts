import { describe, expect, test } from "vitest";
import { expectRefusal, summary } from "../support/api.js";
import { port, startSubman, subscribers } from "../support/subman.js";

const bound = `${subscribers}/1001+fixedLine`;

describe("R8", () => {
  test("a URI must name an existing record of the right kind on this server", async () => {
    const api = await startSubman();
    const create = (serviceProfile: string) => api.post("/realm", { id: "a", serviceProfile });
    const profile = "/service/voice/profile/standard";
    for (const uri of [
      `http://elsewhere.example${profile}`,
      `http://127.0.0.1:1${profile}`,
      `${api.url}${profile}x`,
      `${api.url}/service/voice`,
      `${profile}?a`,
      "x",
    ]) {
      expectRefusal(await create(uri), 400, "serviceProfile");
    }
    expect((await create(api.url.replace("127.0.0.1", "localhost") + profile)).body.serviceProfile).toBe(
      api.url + profile,
    );
    expectRefusal(
      await api.patch(bound, { subscriberGroup: ["/group/residential", `${api.url}/group/residential`] }),
      400,
      "subscriberGroup",
    );
  });

  test("a URI comes back as it was spelled", async () => {
    const api = await startSubman();
    const portBindingIdentifier = `${api.url}${port}/qinq/100%2B202`;
    expect((await api.patch(bound, { portBindingIdentifier })).body).toMatchObject({ portBindingIdentifier });
    await api.delete(`${port}/qinq/100+202`);
    expect((await api.get(bound)).body).not.toHaveProperty("portBindingIdentifier");
  });

  test("references follow a renamed target or its ancestor, as one modify", async () => {
    const api = await startSubman();
    const stream = await api.live(subscribers);
    await api.rename("/client/192.0.2.1", "203.0.113.0/24");
    await api.rename("/client/203.0.113.0%2F24/port/1%2F2%2F3", "9/9");
    const events = await stream.take(2);
    expect(summary(events)).toEqual(["modify 1001+fixedLine", "modify 1001+fixedLine"]);
    expect(events[1].data.body).toMatchObject({
      portBindingClient: `${api.url}/client/203.0.113.0%2F24`,
      portBindingIdentifier: `${api.url}/client/203.0.113.0%2F24/port/9%2F9/qinq/100+201`,
    });
  });

  test("references vanish with a deleted or pruned target", async () => {
    const api = await startSubman();
    await api.patch(bound, { subscriberGroup: ["/group/residential", "/group/staticAddress"] });
    await api.delete("/group/residential");
    await api.delete("/client/192.0.2.1?prune=1");
    const { body } = await api.get(bound);
    expect(body.subscriberGroup).toEqual([`${api.url}/group/staticAddress`]);
    expect(Object.keys(body).filter((name) => /^portBinding(Client|Identifier)/.test(name))).toEqual([]);
  });

  test("a record may refer to itself through a rename and a delete", async () => {
    const api = await startSubman();
    await api.patch(port, { remoteAssociation: port });
    expect((await api.rename(port, "x")).body.remoteAssociation).toBe(`${api.url}/client/192.0.2.1/port/x`);
    expect((await api.delete("/client/192.0.2.1/port/x?prune=1")).status).toBe(200);
  });

  test("a subscriber outlives its service, and can still be changed", async () => {
    const api = await startSubman();
    await api.delete("/service/voice?prune=1");
    expect(await api.patch(`${subscribers}/1001+voice`, { serviceStatus: "disabled" })).toMatchObject({
      status: 200,
      body: { serviceId: "voice" },
    });
  });
});

test("R9 filters match exactly or by membership, and must all hold", async () => {
  const api = await startSubman();
  const ids = (query: string) => api.ids(`${subscribers}?${query}`);
  expect(await ids("filter_subscriberId=1001")).toEqual(["1001+fixedLine", "1001+voice"]);
  expect(await ids("filter_subscriberId=100")).toEqual([]);
  expect(await ids("filter_subscriberId=1001&filter_serviceId=voice")).toEqual(["1001+voice"]);
  const residential = `filter_subscriberGroup=${api.url}/group/residential`;
  expect(await ids(residential)).toEqual(["1001+fixedLine", "1002+fixedLine"]);
  expect(await ids(`${residential}&filter_subscriberGroup=${api.url}/group/staticAddress`)).toEqual([]);
  expect(await api.ids("/client/192.0.2.1/port?filter_port=1%2F2%2F3")).toEqual(["1%2F2%2F3"]);
  expectRefusal(
    await api.get(`${subscribers}?filter_servicestatus=enabled`),
    400,
    'Did you mean "filter_serviceStatus"',
  );
  expectRefusal(await api.get(`${subscribers}?filter_serviceStatus=on`), 400, "filter_serviceStatus");
});

test("R10 a URI filter is the same literal, encoded once and encoded twice", async () => {
  const api = await startSubman();
  for (const [field, path] of [
    ["portBindingClient", "/client/192.0.2.1"],
    ["portBindingIdentifier", `${port}/qinq/100+201`],
  ]) {
    const url = api.url + path;
    for (const value of [
      url,
      url.replaceAll("%", "%25"),
      encodeURIComponent(url),
      encodeURIComponent(encodeURIComponent(url)),
    ]) {
      expect(await api.ids(`${subscribers}?filter_${field}=${value}`), value).toEqual(["1001+fixedLine"]);
    }
    expect(await api.ids(`${subscribers}?filter_${field}=http://elsewhere.example${path}`)).toEqual([]);
  }
});

describe("R12", () => {
  const from = (path: string, recursive = false) => `?copy_uri=${encodeURIComponent(path)}&copy_recursive=${recursive}`;

  test("POST copies under the body's id, or else the source's", async () => {
    const api = await startSubman();
    const original = (await api.get(`${subscribers}/1002+fixedLine`)).body;
    const query = from(`${api.url}${subscribers}/1002+fixedLine`);
    expect((await api.post(subscribers + query, { id: "9+voice" })).body).toEqual({
      ...original,
      id: "9+voice",
      subscriberId: "9",
      serviceId: "voice",
    });
    expect(await api.post(`/realm/business.example.org/subscriber${query}`)).toMatchObject({
      status: 201,
      body: original,
    });
    expect((await api.post(subscribers + query)).status).toBe(409);
  });

  test("PUT replaces and PATCH merges", async () => {
    const api = await startSubman();
    await api.post("/accessDevice", { id: "a", freeradiusClientComment: "mine" });
    const copied = { id: "a", freeradiusClientShortname: "mill", freeradiusClientType: "dslam" };
    expect((await api.patch(`/accessDevice/a${from("/accessDevice/dslam-mill")}`)).body).toEqual({
      ...copied,
      freeradiusClientComment: "mine",
    });
    expect((await api.put(`/accessDevice/a${from("/accessDevice/dslam-mill")}`)).body).toEqual(copied);
  });

  test("descendants come along only with copy_recursive, as new records", async () => {
    const api = await startSubman();
    const ports = "/accessDevice/dslam-mill/port";
    await api.post(ports + from(port), { id: "shallow" });
    await api.post(`${ports}?copy_uri=${api.url}${port}&copy_recursive=1`, { id: "deep" });
    expect(await api.ids(`${ports}/shallow/qinq`)).toEqual([]);
    const [[original], [copy]] = [
      (await api.live(`${port}/qinq`)).replay,
      (await api.live(`${ports}/deep/qinq`)).replay,
    ];
    expect(copy.data.body).toEqual({ ...original.data.body, _url: `${ports}/deep/qinq/100+201` });
    expect(copy.data.entryUUID).not.toBe(original.data.entryUUID);

    await api.post(`${ports}/shallow/qinq`, { id: "1+1" });
    await api.post(`${ports}/shallow/qinq`, { id: "100+202", remoteAssociation: port });
    await api.put(`${ports}/shallow${from(port, true)}`);
    expect(await api.ids(`${ports}/shallow/qinq`)).toEqual(["1+1", "100+201", "100+202"]);
    expect((await api.get(`${ports}/shallow/qinq/100+202`)).body).not.toHaveProperty("remoteAssociation");
  });

  test("a source that is missing, foreign or of another type is refused", async () => {
    const api = await startSubman();
    expectRefusal(await api.post(`/realm${from("/realm/gone")}`, { id: "a" }), 404, "copy_uri");
    expectRefusal(
      await api.post(`/realm${from("http://elsewhere.example/realm/example.org")}`, { id: "a" }),
      400,
      "copy_uri",
    );
    expectRefusal(await api.post(`/service${from("/clientGroup/north")}`, { id: "a" }), 400, "copy_uri");
  });
});

describe("a record that was just read", () => {
  test("is read anew after each kind of change", async () => {
    const api = await startSubman();
    const readTwice = async (path = bound) => (await api.get(path), api.get(path));
    const original = (await readTwice()).body;
    await api.patch(bound, { statusReason: "Changed" });
    expect((await readTwice()).body).toEqual({ ...original, statusReason: "Changed" });
    await api.rename("/group/residential", "homes");
    expect((await readTwice()).body.subscriberGroup).toEqual([`${api.url}/group/homes`]);
    await api.rename("/realm/example.org", "example.net");
    expect((await readTwice()).status).toBe(404);
    await api.post("/_livespec/reset");
    expect((await readTwice()).body).toEqual(original);
    await api.delete(bound);
    expect((await readTwice()).status).toBe(404);
  });

  test("is read anew for another host, and for x-permissions", async () => {
    const api = await startSubman();
    const profileAt = async (host: string) => new URL((await api.get(bound, { host })).body.serviceProfile).host;
    for (const host of ["localhost:1", "localhost:1", "localhost:2"]) expect(await profileAt(host)).toBe(host);
    const { body } = await api.get("/realm/example.org");
    expect((await api.get("/realm/example.org", { "x-permissions": "1" })).body).toHaveProperty([subscribers]);
    expect((await api.get("/realm/example.org")).body).toEqual(body);
  });
});
