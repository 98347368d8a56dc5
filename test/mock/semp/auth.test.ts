import { expect, onTestFinished, test } from "vitest";
import { type MockOptions, startMock } from "../../../generated/semp/index.js";
import { loadContract } from "../../../generator/index.js";
import { apiAt } from "../../support/api.js";
import { createProject, repoRoot } from "../../support/project.js";

const basic = (name: string, password = name) => ({ authorization: `Basic ${btoa(`${name}:${password}`)}` });
const outcome = ({ status, body }: any) => (status === 200 ? 200 : `${status}/${body.meta.error.code}`);
const user = (name: string, access: Record<string, string>) => ({ name, password: name, access });

async function start(options: MockOptions = { auth: true }) {
  const mock = await startMock(options);
  onTestFinished(() => mock.stop());
  return apiAt(mock.url);
}

test("without auth, any credentials or none are accepted", async () => {
  const api = await start({});
  for (const headers of [{}, basic("anyone", "x"), { authorization: "Bearer x" }, { cookie: "Session=stale" }])
    expect((await api.get("/config/msgVpns", headers)).status).toBe(200);
});

test("S9: wrong or missing credentials get 401 in the envelope", async () => {
  const api = await start();
  for (const headers of [
    {},
    basic("admin", "x"),
    basic("nobody"),
    { authorization: "Bearer x" },
    { cookie: "Session=x" },
  ]) {
    const answer = await api.get("/config/msgVpns", headers);
    expect([outcome(answer), answer.body.meta.responseCode]).toEqual(["401/72", 401]);
  }
});

test("S9: Basic opens a session that lasts until logout, and Bearer has none", async () => {
  const api = await start();
  const cookie = (await api.get("/config/about", basic("viewer"))).headers["set-cookie"]![0].split(";")[0];
  expect((await api.get("/monitor/about/user", { cookie })).body.data).toMatchObject({
    username: "viewer",
    sessionActive: true,
  });
  const bearer = await api.get("/config/about/user", { cookie, authorization: "Bearer admin-token" });
  expect([bearer.body.data.username, bearer.body.data.sessionActive, bearer.headers["set-cookie"]]).toEqual([
    "admin",
    false,
    undefined,
  ]);
  expect((await api.get("/config/about", { cookie, authorization: "Bearer x" })).status).toBe(401);
  expect((await api.send("PUT", "/action/about/user/logout", {}, { cookie })).status).toBe(200);
  expect((await api.get("/config/about", { cookie })).status).toBe(401);
});

test("S33, S34: each level allows what it should, and a refusal is 400 with code 72", async () => {
  const users = [
    user("none", {}),
    user("viewer", { global: "read-only" }),
    user("shop", { vpn: "read-only", "vpn/shop": "read-write" }),
    user("fenced", { vpn: "read-write", "vpn/default": "none" }),
    user("mesh", { global: "mesh-manager" }),
    user("writer", { global: "read-write" }),
  ];
  const api = await start({ auth: true, users });
  const allowedFor = async (method: string, path: string, body?: (name: string, index: number) => object) => {
    const allowed = [];
    for (const [index, { name }] of users.entries()) {
      const result = outcome(await api.send(method, path, body?.(name, index), basic(name)));
      expect([200, "400/72"]).toContain(result);
      if (result === 200) allowed.push(name);
    }
    return allowed.join(" ");
  };
  expect(await allowedFor("GET", "/config/about/api")).toBe("none viewer shop fenced mesh writer");
  expect(await allowedFor("GET", "/config/")).toBe("viewer mesh writer");
  expect(await allowedFor("GET", "/config/msgVpns/default/queues")).toBe("viewer shop mesh writer");
  expect(await allowedFor("GET", "/monitor/msgVpns/default/queues/jobs")).toBe("viewer shop mesh writer");
  expect(await allowedFor("POST", "/config/msgVpns/shop/queues", (queueName) => ({ queueName }))).toBe(
    "shop fenced writer",
  );
  expect(await allowedFor("PATCH", "/config/msgVpns/default/queues/jobs", () => ({}))).toBe("writer");
  expect(await allowedFor("PUT", "/action/msgVpns/shop/queues/orders/deleteMsgs", () => ({}))).toBe(
    "shop fenced writer",
  );
  expect(await allowedFor("POST", "/config/msgVpns", (msgVpnName) => ({ msgVpnName: `${msgVpnName}2` }))).toBe(
    "writer",
  );
  expect(outcome(await api.send("DELETE", "/config/msgVpns/shop/queues/orders", undefined, basic("viewer")))).toBe(
    "400/72",
  );
});

test("S19, S33: PUT keeps what the caller may not change, and changing it is refused", async () => {
  const api = await start();
  const put = (body: object) => api.send("PUT", "/config/msgVpns/shop", body, basic("shop"));
  expect(outcome(await put({ maxMsgSpoolUsage: 9 }))).toBe("400/72");
  expect((await put({})).body.data).toMatchObject({ maxMsgSpoolUsage: 500, enabled: false });
});

test("a user sees only the VPNs that they have access to", async () => {
  const api = await start();
  const { body } = await api.get("/config/msgVpns?select=msgVpnName", basic("shop"));
  expect([body.data, body.meta.count]).toEqual([[{ msgVpnName: "shop" }], 1]);
  expect((await api.get("/config/about/user/msgVpns", basic("shop"))).body.data).toEqual([
    { msgVpnName: "shop", accessLevel: "read-write" },
  ]);
});

test("a wrong level in livespec.yaml is named with its place", async () => {
  const project = createProject({
    "livespec.yaml": `openapi: ${repoRoot}/specs/semp/config.yaml\nusers:\n  - { name: a, access: { vpn: admin } }\n`,
  });
  await expect(loadContract({ contract: project.root })).rejects.toThrow(/livespec.yaml:3:\d+ .*read-write/);
});

test("S15: the caller's count of VPNs is that of their listing", async () => {
  const api = await start();
  for (const [name, count] of [
    ["admin", 2],
    ["shop", 1],
  ] as const) {
    const { collections } = (await api.get("/monitor/about/user", basic(name))).body;
    const { data } = (await api.get("/monitor/about/user/msgVpns", basic(name))).body;
    expect([collections.msgVpns.count, data.length]).toEqual([count, count]);
  }
});
