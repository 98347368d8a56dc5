import { Attribute, Change } from "ldapts";
import { expect, onTestFinished, test } from "vitest";
import { createClient, type MockOptions, ResponseError, startMock } from "../../../generated/semp/index.js";
import { apiAt } from "../../support/api.js";
import { codeOf, ldapAt, suffix } from "../../support/ldap.js";

const shop = `id=shop,ou=msgVpns,${suffix}`;

async function start(options: MockOptions = {}) {
  const mock = await startMock(options);
  onTestFinished(() => mock.stop());
  return { ...apiAt(mock.url), mock };
}

test("objects cross between REST and LDAP, with odd and empty id parts", async () => {
  const api = await start();
  const ldap = await ldapAt(api.mock.ldapUrl);
  await api.post("/config/msgVpns/shop/bridges", { bridgeName: "east", bridgeVirtualRouter: "auto" });
  const remotes = `ou=remoteMsgVpns,bridgeName=east+bridgeVirtualRouter=auto,ou=bridges,${shop}`;
  const dn = `remoteMsgVpnLocation=h:1+remoteMsgVpnName=a\\2Cb,${remotes}`;
  await ldap.client.add(dn, { objectClass: "livespecRemoteMsgVpns" });
  await ldap.change(dn, "replace", "connectOrder", "2");
  const { body } = await api.get("/config/msgVpns/shop/bridges/east,auto/remoteMsgVpns/a%2Cb,h%3A1,");
  expect(body.data).toMatchObject({
    remoteMsgVpnName: "a,b",
    remoteMsgVpnInterface: "",
    connectOrder: 2,
    enabled: false,
  });
  await ldap.client.modifyDN(shop, "id=store");
  expect((await api.get("/monitor/msgVpns/store/queues/orders")).body.data.msgVpnName).toBe("store");
});

test("LDAP keeps to the deletion rules, and shows a password only to the administrator", async () => {
  const api = await start();
  const ldap = await ldapAt(api.mock.ldapUrl);
  expect(await codeOf(ldap.client.del(`id=default,ou=aclProfiles,${shop}`))).toBe(53);
  expect(await codeOf(ldap.client.del(`id=guaranteed,ou=clientProfiles,${shop}`))).toBe(19);
  await ldap.client.add(`id=new,ou=msgVpns,${suffix}`, { objectClass: "livespecMsgVpns" });
  expect((await api.get("/config/msgVpns/new/clientProfiles/default")).status).toBe(200);
  expect(await codeOf(ldap.client.del(`id=new,ou=msgVpns,${suffix}`))).toBe(0);
  const anonymous = await ldapAt(api.mock.ldapUrl, { anonymous: true });
  expect(JSON.stringify(await anonymous.entries(shop))).not.toContain("checkout-secret");
});

test("fixtures take any API's base, set singletons, and may fill in default objects", async () => {
  const api = await start({
    fixtures: {
      "/SEMP/v2/monitor/msgVpns/default/queues": [{ queueName: "q", spooledMsgCount: 7 }],
      "/config/msgVpns/default/clientUsernames": [{ clientUsername: "default", enabled: true }],
      "/about/api": [{ platform: "Appliance" }],
      "/": [{ serviceAmqpEnabled: true }],
    } as any,
  });
  await api.put("/config/msgVpns/default/queues/q", { maxTtl: 3 });
  expect((await api.get("/monitor/msgVpns/default/queues/q")).body.data).toMatchObject({
    spooledMsgCount: 7,
    maxTtl: 3,
  });
  expect((await api.get("/config/msgVpns/default/clientUsernames/default")).body.data.enabled).toBe(true);
  expect((await api.get("/config/about/api")).body.data).toEqual({ platform: "Appliance", sempVersion: "2.49" });
  expect((await api.get("/config")).body.data.serviceAmqpEnabled).toBe(true);
});

test("a fixture with a mistyped attribute is refused with its place", async () => {
  await expect(startMock({ fixtures: { "/msgVpns": [{ msgVpnName: "a", enable: true } as any] } })).rejects.toThrow(
    'fixtures["/msgVpns"][0]["enable"]  enable is not a known field.',
  );
});

test("a test sees the actions that were called, and not those that were refused", async () => {
  const api = await start();
  await api.put("/action/msgVpns/default/queues/jobs/startReplay", { fromTime: 5 });
  await api.put("/action/msgVpns/default/queues/jobs/startReplay", { fromTime: "soon" });
  await api.put("/action/msgVpns/default/queues/jobs/msgs/40/delete", {});
  expect(api.mock.actions()).toEqual([
    { action: "startReplay", object: "/msgVpns/default/queues/jobs", arguments: { fromTime: 5 } },
    { action: "delete", object: "/msgVpns/default/queues/jobs/msgs/40", arguments: {} },
  ]);
  expect((await api.get("/monitor/msgVpns/default/queues/jobs")).body.collections.msgs.count).toBe(2);
});

test("the client walks every page, and throws for a refusal", async () => {
  const names = Array.from({ length: 25 }, (_, index) => `q,${index + 10}`);
  const { mock } = await start({ fixtures: { "/msgVpns/default/queues": names.map((queueName) => ({ queueName })) } });
  const { getMsgVpnQueues } = createClient({ baseUrl: new URL(mock.url).origin });
  const seen = [];
  const query = { count: 4, where: ["queueName!=q,10"], select: ["queueName", "owner"] };
  for await (const queue of getMsgVpnQueues.all({ path: { msgVpnName: "default" }, query })) seen.push(queue.queueName);
  expect(seen).toEqual(names.slice(1));
  await expect(getMsgVpnQueues.pages({ path: { msgVpnName: "none" } }).next()).rejects.toThrow(ResponseError);
});

test("LDAP keeps x-requires, in a modify, an add and a threshold", async () => {
  const api = await start();
  const ldap = await ldapAt(api.mock.ldapUrl);
  const replace = (values: Record<string, string>) =>
    ldap.client.modify(
      shop,
      Object.entries(values).map(
        ([type, value]) => new Change({ operation: "replace", modification: new Attribute({ type, values: [value] }) }),
      ),
    );
  await expect(replace({ authenticationBasicProfileName: "p" })).rejects.toMatchObject({
    code: 19,
    message: expect.stringContaining("requires authenticationBasicType"),
  });
  expect(await codeOf(replace({ eventConnectionCountThreshold: '{"setPercent":90}' }))).toBe(19);
  const fields = { objectClass: "livespecMsgVpns", authenticationBasicProfileName: "p" };
  expect(await codeOf(ldap.client.add(`id=new,ou=msgVpns,${suffix}`, fields))).toBe(19);
  expect((await api.get("/config/msgVpns/shop")).body.data.authenticationBasicProfileName).toBe("default");

  await replace({ authenticationBasicProfileName: "p", authenticationBasicType: "internal" });
  await replace({ eventConnectionCountThreshold: '{"setValue":9,"clearValue":5}' });
  await replace({ authenticationBasicProfileName: "p", enabled: "FALSE" });
  expect((await api.get("/config/msgVpns/shop")).body.data).toMatchObject({
    authenticationBasicProfileName: "p",
    eventConnectionCountThreshold: { setValue: 9, clearValue: 5 },
  });
});

test("fixtures need not keep x-requires, and do not block later writes", async () => {
  const api = await start({ fixtures: { "/msgVpns": [{ msgVpnName: "default", authorizationProfileName: "p" }] } });
  const ldap = await ldapAt(api.mock.ldapUrl);
  expect(await codeOf(ldap.change(`id=default,ou=msgVpns,${suffix}`, "replace", "enabled", "TRUE"))).toBe(0);
});
