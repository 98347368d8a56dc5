import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, describe, expect, test } from "vitest";
import { dataOf, expectSempError, startSemp } from "../../support/semp.js";

const { mock, config, monitor, action, newVpn } = await startSemp();
afterAll(() => mock.stop());
const apis = { config, monitor, action };
const jobs = "/msgVpns/default/queues/jobs";

describe("addressing", () => {
  test("S1 an object comes and goes in all three APIs together", async () => {
    const queue = `${await newVpn()}/queues/q`;
    dataOf(await config.put(queue, { maxTtl: 7 }));
    expect(dataOf(await monitor.get(queue))).toMatchObject({ queueName: "q", maxTtl: 7 });
    expect(Object.keys(dataOf(await action.get(queue))).sort()).toEqual(["msgVpnName", "queueName"]);
    dataOf(await config.delete(queue));
    for (const api of [config, monitor, action]) expectSempError(await api.get(queue), 6);
  });

  test("S1 S17 state shows in monitor alone, and outlives a PUT", async () => {
    const settings = dataOf(await config.get(jobs));
    expect(settings).not.toHaveProperty("spooledMsgCount");
    dataOf(await config.put(jobs, settings));
    expect(dataOf(await monitor.get(jobs))).toMatchObject({ queueName: "jobs", spooledMsgCount: 42 });
  });

  test("S2 a composite id is comma-joined, and a part may be empty", async () => {
    const bridge = `${await newVpn()}/bridges/east,auto`;
    expect(dataOf(await config.put(bridge, {}))).toMatchObject({ bridgeName: "east", bridgeVirtualRouter: "auto" });
    const remote = { remoteMsgVpnName: "far", remoteMsgVpnLocation: "v:router" };
    const { body } = await config.post(`${bridge}/remoteMsgVpns`, remote);
    const path = `${bridge}/remoteMsgVpns/far,v%3Arouter,`;
    expect(body.links.uri).toBe(config.url + path);
    expect(dataOf(await config.get(path))).toMatchObject({ ...remote, remoteMsgVpnInterface: "" });
  });

  test("S3 an id is split before it is decoded", async () => {
    const bridges = `${await newVpn()}/bridges`;
    const { body } = await config.post(bridges, { bridgeName: "a,b", bridgeVirtualRouter: "auto" });
    expect(body.links.uri).toBe(`${config.url}${bridges}/a%2Cb,auto`);
    expect(dataOf(await config.get(`${bridges}/a%2Cb,auto`)).bridgeName).toBe("a,b");
    for (const id of ["a,b,auto", "a%2Cb%2Cauto", "a"]) expect((await config.get(`${bridges}/${id}`)).status).toBe(400);
  });

  test.for([
    ["a/*/>", "a%2F%2A%2F%3E"],
    ["it's (1)!", "it%27s%20%281%29%21"],
    ["a+b,c%2F", "a%2Bb%2Cc%252F"],
    ["å#?-_.~", "%C3%A5%23%3F-_.~"],
    ["__proto__", "__proto__"],
  ])("S3 the id %s is written %s", async ([subscriptionTopic, encoded]) => {
    const { body } = await config.post(`${jobs}/subscriptions`, { subscriptionTopic });
    expect(body.links.uri).toBe(`${config.url}${jobs}/subscriptions/${encoded}`);
    expect(dataOf(await monitor.get(`${jobs}/subscriptions/${encoded}`))).toMatchObject({ subscriptionTopic });
    dataOf(await config.delete(`${jobs}/subscriptions/${encoded}`));
  });

  test("S4 the broker is a singleton that can be patched", async () => {
    dataOf(await config.patch("/", { guaranteedMsgingMaxMsgSpoolUsage: 99 }));
    for (const api of [config, monitor]) expect(dataOf(await api.get("/")).guaranteedMsgingMaxMsgSpoolUsage).toBe(99);
    expect(dataOf(await config.get(""))).toEqual(dataOf(await config.get("/")));
  });

  test.for([
    ["config", "PUT", `${jobs}/subscriptions/jobs%2F%3E`],
    ["config", "DELETE", "/"],
    ["config", "DELETE", "/msgVpns"],
    ["config", "POST", jobs],
    ["config", "PATCH", "/about/api"],
    ["monitor", "PATCH", jobs],
    ["action", "GET", `${jobs}/deleteMsgs`],
  ] as const)("S1 S4 S5 S6 %s takes no %s of %s", async ([api, method, path]) => {
    expectSempError(await apis[api].send(method, path, method.startsWith("P") ? {} : undefined), 14);
  });

  test.for(["config", "monitor", "action"] as const)("S5 %s describes itself and its caller", async (name) => {
    const api = apis[name];
    expect(dataOf(await api.get("/about/api"))).toEqual({ platform: "VMR", sempVersion: "2.49" });
    const { data, links } = (await api.get("/about")).body;
    expect(data).toEqual({});
    expect(links).toEqual({
      uri: `${api.url}/about`,
      apiUri: `${api.url}/about/api`,
      userUri: `${api.url}/about/user`,
    });
    expect(dataOf(await api.get("/about/user"))).toMatchObject({ username: "admin", globalAccessLevel: "admin" });
    const access = { msgVpnName: "shop", accessLevel: "read-write" };
    expect(dataOf(await api.get("/about/user/msgVpns/shop"))).toEqual(access);
    expect(dataOf(await api.get("/about/user/msgVpns"))).toContainEqual(access);
    expectSempError(await api.get("/about/user/msgVpns/absent"), 6);
  });

  test("S5 systemInformation repeats about/api", async () => {
    expect(dataOf(await config.get("/systemInformation"))).toEqual({ platform: "VMR", sempVersion: "2.49" });
  });
});

describe("actions", () => {
  const copy = { sourceQueueName: "jobs", replicationGroupMsgId: "rmid1:00000-00000000000-00000000-00000001" };

  test("S6 an action answers with meta alone, and is recorded", async () => {
    const path = `${jobs}/copyMsgFromQueue`;
    const { body } = await action.put(path, copy);
    expect(body).toEqual({ meta: { responseCode: 200, request: { method: "PUT", uri: action.url + path } } });
    expect(mock.actions().at(-1)).toEqual({ action: "copyMsgFromQueue", object: jobs, arguments: copy });
  });

  test.for([
    [`${jobs}/copyMsgFromQueue`, { sourceQueueName: "jobs" }, 228],
    [`${jobs}/copyMsgFromQueue`, { ...copy, replicationGroupMsgId: "1" }, 11],
    [`${jobs}/startReplay`, { fromTime: "now" }, 11],
    [`${jobs}/deleteMsgs`, { all: true }, 11],
    [`${jobs}/msgs/7/delete`, {}, 6],
    ["/msgVpns/default/queues/absent/deleteMsgs", {}, 6],
  ] as const)("S6 %s with %j fails with %i and is not recorded", async ([path, body, code]) => {
    const before = mock.actions().length;
    expectSempError(await action.put(path, body), code);
    expect(mock.actions()).toHaveLength(before);
  });

  test("S6 actions exist in the action API alone", async () => {
    expectSempError(await config.put(`${jobs}/deleteMsgs`, {}), 535);
  });
});

describe("transport", () => {
  test("S7 a charset is tolerated, and another media type is not", async () => {
    const queue = `${await newVpn()}/queues/q`;
    const put = (type: string) => config.send("PUT", queue, { owner: "åsa" }, { "content-type": type });
    expect((await put("text/plain")).body.meta).toMatchObject({ responseCode: 400, error: {} });
    expectSempError(await config.get(queue), 6);
    expect(dataOf(await put("application/json; charset=utf-8")).owner).toBe("åsa");
  });

  test("S7 gzip works both ways", async () => {
    const headers = { "content-encoding": "gzip", "accept-encoding": "gzip" };
    const response = await config.open("PUT", `${await newVpn()}/queues/q`, gzipSync('{"maxTtl":3}'), headers);
    expect(response.headers["content-encoding"]).toBe("gzip");
    expect(JSON.parse(gunzipSync(Buffer.concat(await response.toArray())).toString()).data.maxTtl).toBe(3);
  });

  test.for([
    ["is not gzip", Buffer.from("{}")],
    ["is cut short", gzipSync('{"maxTtl":3}').subarray(0, 15)],
    ["unpacks to too much", gzipSync(`{"maxTtl":3${" ".repeat(40_000_000)}}`)],
  ] as const)("S7 a gzip body that %s changes nothing", async ([, body]) => {
    const answer = await config.send("PATCH", jobs, body, { "content-encoding": "gzip" });
    expect(answer.body.meta).toMatchObject({ responseCode: 400, error: { code: expect.any(Number) } });
    expect(dataOf(await config.get(jobs)).maxTtl).toBe(0);
  });

  test("S8 a POST runs as the method that its header names, and a GET does not", async () => {
    const queue = `${await newVpn()}/queues/q`;
    const as = (method: string) => ({ "x-http-method-override": method });
    dataOf(await config.send("POST", queue, { maxTtl: 1 }, as("PUT")));
    expect(dataOf(await config.send("POST", queue, { owner: "o" }, as("PATCH")))).toMatchObject({ maxTtl: 1 });
    expect(dataOf(await config.get(queue, as("DELETE"))).owner).toBe("o");
    dataOf(await config.send("POST", queue, undefined, as("DELETE")));
    expectSempError(await config.get(queue), 6);
  });
});

describe("the envelope", () => {
  test("S12 S13 S14 one object has data and links, and no children", async () => {
    const uri = config.url + jobs;
    expect((await config.get(`${jobs}?select=queueName`)).body).toEqual({
      data: { queueName: "jobs" },
      links: { uri, subscriptionsUri: `${uri}/subscriptions` },
      meta: { responseCode: 200, request: { method: "GET", uri: `${uri}?select=queueName` } },
    });
    expect(dataOf(await config.get(jobs))).not.toHaveProperty("subscriptions");
    expect((await action.get(jobs)).body.links.deleteMsgsUri).toBe(`${action.url}${jobs}/deleteMsgs`);
  });

  test("S13 S15 S16 a collection has parallel arrays and a count", async () => {
    const { data, links, collections, meta } = (await monitor.get("/msgVpns/default/queues")).body;
    expect([data.length, links.length, collections.length, meta.count]).toEqual([2, 2, 2, 2]);
    const index = data.findIndex(({ queueName }: any) => queueName === "jobs");
    expect(links[index].uri).toBe(monitor.url + jobs);
    expect(collections[index]).toEqual({ msgs: { count: 3 }, subscriptions: { count: 1 } });
  });

  test("S13 an empty collection is a success", async () => {
    expect(dataOf(await config.get(`${await newVpn()}/queues`))).toEqual([]);
  });

  test.for(["config", "monitor"] as const)("S14 every link in %s leads to what it says", async (name) => {
    const api = apis[name];
    const uris = new Set([`${api.url}/`, `${api.url}/msgVpns/shop`, `${api.url}/msgVpns/default`]);
    for (const uri of uris) {
      const { status, body } = await api.get(uri.slice(api.url.length));
      expect(status, uri).toBe(200);
      if (/\/vpn\d+$/.test(uri)) continue;
      for (const links of [body.links].flat()) for (const link of Object.values<string>(links)) uris.add(link);
    }
    expect(uris).toContain(`${api.url}/msgVpns/shop/bridges/warehouse,auto/remoteMsgVpns/stock,192.0.2.20%3A55555,`);
  });

  test.for([
    ["GET", "/nowhere", undefined, 535],
    ["GET", `${jobs}/nowhere`, undefined, 535],
    ["GET", `${jobs}?colour=red`, undefined, 11],
    ["GET", "/msgVpns/%E0%A4%A", undefined, 27],
    ["PATCH", jobs, "{", 27],
    ["PATCH", jobs, '{"maxTtl":1} x', 27],
  ] as const)("S10 S41 S42 %s %s with %s fails with %i", async ([method, path, body, code]) => {
    expectSempError(await config.send(method, path, body), code);
  });

  test.for(["[]", "null", "7", ""])("S10 the body %j is the caller's fault", async (body) => {
    expect((await config.patch(jobs, body)).body.meta).toMatchObject({ responseCode: 400, error: {} });
  });
});
