import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, type TestContext, test, vi } from "vitest";
import { installedFolder } from "../support/outside.js";
import { dataOf, startSemp } from "../support/semp.js";

/** The package asks for Node 22 and a native build, so it is no dependency of ours: `.ci/run` installs it apart. */
async function importClient(context: TestContext) {
  const folder = installedFolder(context, "LIVESPEC_SEMP_CLIENT");
  const file = createRequire(join(folder, "package.json")).resolve("@dishantlangayan/sc-cli-core");
  return import(pathToFileURL(file).href);
}

test("S45 a published client provisions a VPN, a queue and a subscription", async (context) => {
  const { ScConnection } = await importClient(context);
  const { mock, monitor } = await startSemp({ auth: true });
  context.onTestFinished(() => mock.stop());
  const options = { apiType: "semp", authType: "basic" };
  const client = new ScConnection(new URL(mock.url).origin, btoa("admin:admin"), options);
  const vpns = "/SEMP/v2/config/msgVpns";

  await client.post(vpns, { msgVpnName: "red", enabled: true });
  await client.post(`${vpns}/red/queues`, { queueName: "work", permission: "consume" });
  await client.post(`${vpns}/red/queues/work/subscriptions`, { subscriptionTopic: "work/>" });
  const patched = await client.patch(`${vpns}/red/queues/work`, { ingressEnabled: true });
  expect(patched.data).toMatchObject({ permission: "consume", ingressEnabled: true });
  const seen = await monitor.get("/msgVpns/red/queues/work/subscriptions", { authorization: "Bearer admin-token" });
  expect(dataOf(seen)).toMatchObject([{ msgVpnName: "red", queueName: "work", subscriptionTopic: "work/>" }]);
  const params = { where: "queueName==w*,maxTtl<5", select: "queueName,permission" };
  expect((await client.get(`${vpns}/red/queues`, { params })).data).toEqual([
    { queueName: "work", permission: "consume" },
  ]);

  await client.delete(`${vpns}/red/queues/work`);
  await client.delete(`${vpns}/red`);
  // The client prints each failure.
  const printing = vi.spyOn(console, "error").mockReturnValue();
  context.onTestFinished(() => printing.mockRestore());
  await expect(client.get(`${vpns}/red`)).rejects.toMatchObject({
    response: { data: { meta: { error: { code: 6 } } } },
  });
});
