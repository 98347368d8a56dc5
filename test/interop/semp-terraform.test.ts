import { expect, onTestFinished, test } from "vitest";
import { startMock } from "livespec/semp";

/** Speaks as S44 says that Solace's Terraform provider does. The provider itself is not run. */
function providerAt(base: string) {
  let cookie: string | undefined;
  async function request(method: string, path: string, body?: object) {
    const credentials: Record<string, string> = cookie ? { cookie } : { authorization: `Basic ${btoa("admin:admin")}` };
    const headers = { "content-type": "application/json", ...credentials };
    const response = await fetch(base + path, { method, headers, body: body && JSON.stringify(body) });
    cookie = response.headers.getSetCookie()[0]?.split(";")[0] ?? cookie;
    expect([200, 400]).toContain(response.status);
    const answer: any = await response.json();
    if (!("data" in answer) && answer.meta.error) throw new Error(answer.meta.error.status);
    return answer;
  }
  async function list(path: string): Promise<object[]> {
    const { data, meta } = await request("GET", path);
    const next = meta.paging?.nextPageUri.split("/SEMP/v2/config")[1];
    return next ? [...data, ...(await list(next))] : data;
  }
  return { list, send: async (...call: Parameters<typeof request>) => (await request(...call)).data };
}

test("S44 apply, refresh, update, export and destroy", async () => {
  const mock = await startMock({ auth: true });
  onTestFinished(() => mock.stop());
  const { send, list } = providerAt(`${mock.url}/config`);
  const vpn = "/msgVpns/tf";
  const queue = `${vpn}/queues/in%2Fbox`;
  const ids = { msgVpnName: "tf", queueName: "in/box" };
  const subscriptions = Array.from({ length: 12 }, (_, index) => ({ ...ids, subscriptionTopic: `in/${index}/>` }));

  const { platform, sempVersion } = await send("GET", "/about/api");
  expect(platform).toBe("VMR");
  expect(Number(/^2\.(\d+)$/.exec(sempVersion)?.[1])).toBeGreaterThanOrEqual(33);

  await expect(send("GET", vpn)).rejects.toThrow("NOT_FOUND");
  await send("PUT", vpn, { msgVpnName: "tf", enabled: true });
  const applied = await send("PUT", queue, { ...ids, egressEnabled: true, maxTtl: 60 });
  for (const subscription of subscriptions) await send("POST", `${queue}/subscriptions`, subscription);
  expect(await send("GET", queue)).toEqual(applied);

  // An attribute that was taken out of the plan goes back to its default.
  expect(await send("PUT", queue, { ...ids, egressEnabled: true })).toEqual({ ...applied, maxTtl: 0 });
  expect(await send("PATCH", "/", { serviceMqttEnabled: true })).toMatchObject({ serviceMqttEnabled: true });

  expect(new Set(await list(`${queue}/subscriptions`))).toEqual(new Set(subscriptions));
  await expect(list(`${vpn}/laterFeatures`)).rejects.toThrow("INVALID_PATH");

  for (const { subscriptionTopic } of subscriptions)
    await send("DELETE", `${queue}/subscriptions/${encodeURIComponent(subscriptionTopic)}`);
  for (const path of [queue, vpn]) await send("DELETE", path);
  await expect(send("DELETE", queue)).rejects.toThrow("NOT_FOUND");
});
