import { afterAll, describe, expect, test } from "vitest";
import { dataOf, expectSempError, startSemp } from "../../support/semp.js";

const { mock, config, monitor, newVpn } = await startSemp();
afterAll(() => mock.stop());

/** The path of a new object in a new VPN. */
async function created(member: string, body = {}) {
  const path = `${await newVpn()}/${member}`;
  dataOf(await config.put(path, body));
  return path;
}

describe("methods", () => {
  test("S18 S22 S29 POST fills in defaults, answers as GET does, and refuses a duplicate", async () => {
    const queues = `${await newVpn()}/queues`;
    const queue = dataOf(await config.post(queues, { queueName: "q", maxTtl: 5 }));
    expect(queue).toMatchObject({ maxTtl: 5, accessType: "exclusive", egressEnabled: false, maxBindCount: 1000 });
    expectSempError(await config.post(queues, { queueName: "q" }), 10, "Problem with POST: ");
    expect(dataOf(await config.get(`${queues}/q`))).toEqual(queue);
    expect(dataOf(await config.post(queues, { queueName: "Q" })).maxTtl).toBe(0);
  });

  test("S19 S21 PATCH keeps what it omits, and PUT resets it", async () => {
    const queue = await created("queues/q", { maxTtl: 5 });
    expect(dataOf(await config.patch(queue, { owner: "o" }))).toMatchObject({ maxTtl: 5, owner: "o" });
    expect(dataOf(await config.put(queue, { maxTtl: 6 }))).toMatchObject({ maxTtl: 6, owner: "" });
  });

  test("S19 PUT leaves children alone", async () => {
    dataOf(await config.put("/msgVpns/shop/queues/orders", {}));
    expect(dataOf(await config.get("/msgVpns/shop/queues/orders/subscriptions"))).toHaveLength(2);
  });

  test.for([
    ["GET", "/msgVpns/default/queues/absent"],
    ["PATCH", "/msgVpns/default/queues/absent", {}],
    ["DELETE", "/msgVpns/default/queues/absent"],
    ["GET", "/msgVpns/absent/queues"],
    ["POST", "/msgVpns/absent/queues", { queueName: "q" }],
    ["PUT", "/msgVpns/absent/queues/q", {}],
    ["GET", "/msgVpns/default/queues/absent/subscriptions"],
  ] as [string, string, object?][])("S10 S21 %s %s is not found", async ([method, path, body]) => {
    expectSempError(await config.send(method, path, body), 6, "absent");
  });

  test.for(["", "/queues/x", "/clientProfiles/x", "/aclProfiles/x", "/clientUsernames/x", "/bridges/x,auto"])(
    "S22 S30 what GET gives for a VPN%s can be written back by each method",
    async (member) => {
      const path = (await newVpn()) + member;
      const data = dataOf(await config.put(path, {}));
      expect(dataOf(await config.put(path, data))).toEqual(data);
      expect(dataOf(await config.patch(path, data))).toEqual(data);
      expect(Object.keys((await config.delete(path)).body)).toEqual(["meta"]);
      expect(dataOf(await config.post(path.replace(/\/[^/]*$/, ""), data))).toEqual(data);
    },
  );

  test.for([
    ["PUT", "/q", { queueName: "other" }],
    ["PATCH", "/q", { queueName: "other" }],
    ["PATCH", "/q", { msgVpnName: "default" }],
    ["POST", "", { msgVpnName: "default", queueName: "other" }],
  ] as const)("S23 S27 %s of queues%s with %j contradicts the URL", async ([method, member, body]) => {
    const queues = (await created("queues/q")).slice(0, -2);
    expectSempError(await config.send(method, queues + member, body), 11);
    expect(dataOf(await config.get(`${queues}?select=queueName`))).toEqual([{ queueName: "q" }]);
  });
});

describe("deletion", () => {
  test.for([
    ["queues/q", "subscriptions", { subscriptionTopic: "t" }],
    ["bridges/b,auto", "remoteMsgVpns", { remoteMsgVpnName: "far", remoteMsgVpnLocation: "v:router" }],
  ] as const)("S24 %s takes its %s along", async ([member, children, child]) => {
    const path = await created(member);
    dataOf(await config.post(`${path}/${children}`, child));
    dataOf(await config.delete(path));
    dataOf(await config.put(path, {}));
    expect(dataOf(await config.get(`${path}/${children}`))).toEqual([]);
  });

  test("S24 a VPN stays while it holds a queue", async () => {
    const vpn = await newVpn();
    dataOf(await config.put(`${vpn}/queues/q`, {}));
    expectSempError(await config.delete(vpn), 89);
    dataOf(await config.delete(`${vpn}/queues/q`));
    dataOf(await config.delete(vpn));
    expectSempError(await monitor.get(`${vpn}/clientProfiles/default`), 6);
  });

  test.for(["clientProfiles", "aclProfiles", "clientUsernames"])("S25 a new VPN keeps %s/default", async (name) => {
    const path = `${await newVpn()}/${name}/default`;
    expectSempError(await config.delete(path), 89);
    expect(Object.keys(dataOf(await config.get(path))).length).toBeGreaterThan(5);
  });

  test("S25 the default VPN is there without fixtures, and stays", async ({ onTestFinished }) => {
    const empty = await startSemp({ empty: true });
    onTestFinished(() => empty.mock.stop());
    expectSempError(await empty.config.delete("/msgVpns/default"), 89);
    expect(dataOf(await empty.config.get("/msgVpns?select=msgVpnName"))).toEqual([{ msgVpnName: "default" }]);
  });

  test("S42 a client profile stays while it is in use", async () => {
    const vpn = await newVpn();
    dataOf(await config.put(`${vpn}/clientProfiles/p`, {}));
    dataOf(await config.put(`${vpn}/clientUsernames/u`, { clientProfileName: "p" }));
    expectSempError(await config.delete(`${vpn}/clientProfiles/p`), 490);
    dataOf(await config.patch(`${vpn}/clientUsernames/u`, { clientProfileName: "default" }));
    dataOf(await config.delete(`${vpn}/clientProfiles/p`));
  });
});

describe("attributes", () => {
  const login = { remoteAuthenticationBasicClientUsername: "u", remoteAuthenticationBasicPassword: "hush" };

  test.for([
    ["queues", {}, 228, "queueName"],
    ["bridges", { bridgeName: "b" }, 228, "bridgeVirtualRouter"],
    ["queues", { queueName: "a*" }, 11, "queueName"],
    ["queues", { queueName: "" }, 11, "queueName"],
    ["bridges", { bridgeName: "b", bridgeVirtualRouter: "x" }, 11, "bridgeVirtualRouter"],
  ] as const)("S26 S43 POST to %s of %j fails with %i", async ([name, body, code, naming]) => {
    const path = `${await newVpn()}/${name}`;
    expectSempError(await config.post(path, body), code, naming);
    expect(dataOf(await config.get(path))).toEqual([]);
  });

  test.for(["queues/a%2A", `queues/${"q".repeat(201)}`, "bridges/b,x"])("S43 PUT checks the id in %s", async (path) => {
    expectSempError(await config.put(`/msgVpns/default/${path}`, {}), 11);
  });

  test.for([
    [{ colour: "red" }, 11],
    [{ spooledMsgCount: 1 }, 11],
    [{ subscriptions: [] }, 11],
    [{ maxTtl: "5" }, 11],
    [{ maxTtl: 1.5 }, 11],
    [{ maxTtl: -1 }, 11],
    [{ maxTtl: null }, 11],
    [{ maxRedeliveryCount: 256 }, 11],
    [{ accessType: "shared" }, 11],
    [{ owner: "o".repeat(190) }, 11],
    [{ eventBindCountThreshold: { colour: 1 } }, 11],
    [{ eventBindCountThreshold: { setPercent: 101, clearPercent: 1 } }, 11],
    [{ eventBindCountThreshold: { setPercent: 9, clearPercent: 1, setValue: 9, clearValue: 1 } }, 11],
    [{ eventBindCountThreshold: { setPercent: 90 } }, 228],
    [{ eventBindCountThreshold: { setValue: 90 } }, 228],
  ] as const)("S11 S30 S31 S43 %j fails with %i and changes nothing", async ([bad, code]) => {
    const queue = await created("queues/q");
    const before = dataOf(await config.get(queue));
    for (const method of ["PUT", "PATCH"])
      expectSempError(await config.send(method, queue, { maxBindCount: 1, ...bad }), code, Object.keys(bad)[0]);
    expect(dataOf(await config.get(queue))).toEqual(before);
  });

  test("S28 S36 a write-only attribute is in no answer", async () => {
    const user = await created("clientUsernames/u");
    const users = user.slice(0, -2);
    const answers = [
      await config.patch(user, { password: "hush" }),
      await config.get(`${user}?select=*`),
      await config.get(`${user}?select=password`),
      await config.get(users),
      await monitor.get(user),
    ];
    dataOf(answers[0]!);
    expect(JSON.stringify(answers)).not.toContain("hush");
    expect((await config.get(`${users}?where=password==h*`)).body.data ?? []).toEqual([]);
  });

  test("S29 a default that depends on the platform is within the attribute's limits", async () => {
    const { maxConnectionCount } = dataOf(await config.get(await newVpn()));
    expect(maxConnectionCount).toBeGreaterThan(0);
    expect(maxConnectionCount).toBeLessThanOrEqual(200_000);
  });

  test("S20 S30 a name needs its password only when it changes", async () => {
    const bridge = await created("bridges/b,auto", login);
    const name = "remoteAuthenticationBasicClientUsername";
    const password = "remoteAuthenticationBasicPassword";
    expectSempError(await config.patch(bridge, { [name]: "other" }), 228, password);
    expectSempError(await config.patch(bridge, { [password]: "hush" }), 228, name);
    expect(dataOf(await config.put(bridge, { [name]: "u" }))[name]).toBe("u");
    expect(dataOf(await config.put(bridge, {}))[name]).toBe("");
  });

  test("S31 a threshold shows the pair that was set last", async () => {
    const queue = await created("queues/q");
    const after = async (method: string, body: object) =>
      dataOf(await config.send(method, queue, body)).eventBindCountThreshold;
    const values = { setValue: 9, clearValue: 3 };
    const percents = { setPercent: 50, clearPercent: 40 };
    expect(await after("PATCH", { eventBindCountThreshold: values })).toEqual(values);
    expect(await after("PATCH", { eventBindCountThreshold: {} })).toEqual(values);
    expect(await after("PATCH", { eventBindCountThreshold: percents })).toEqual(percents);
    expect(await after("PUT", { eventBindCountThreshold: values })).toEqual(values);
    expect(await after("PUT", {})).toEqual({ setPercent: 80, clearPercent: 60 });
  });

  test("S32 a port changes only while its service is off", async () => {
    expectSempError(await config.patch("/", { serviceSempTlsListenPort: 8443 }), 89, "serviceSempTlsEnabled");
    dataOf(await config.patch("/", { serviceSempTlsListenPort: 1943 }));
    dataOf(await config.patch("/", { serviceSempTlsEnabled: false }));
    expect(dataOf(await config.patch("/", { serviceSempTlsListenPort: 8443 })).serviceSempTlsListenPort).toBe(8443);
  });

  test("S32 an auto-disable change leaves the flag on", async () => {
    const queue = await created("queues/q", { egressEnabled: true });
    expect(dataOf(await config.patch(queue, { owner: "o" }))).toMatchObject({ owner: "o", egressEnabled: true });
  });
});
