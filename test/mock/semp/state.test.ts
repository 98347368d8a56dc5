import { expect, onTestFinished, test } from "vitest";
import type { MockOptions } from "../../../generated/semp/index.js";
import { dataOf, expectSempError, startSemp } from "../../support/semp.js";

const vpn = "/msgVpns/default";
const jobs = `${vpn}/queues/jobs`;

async function start(options?: MockOptions) {
  const semp = await startSemp(options);
  onTestFinished(() => semp.mock.stop());
  return { ...semp, read: async (path: string) => dataOf(await semp.monitor.get(path)) };
}

test("the spool's gauges fall with one message, and with all", async () => {
  const { action, read } = await start();
  dataOf(await action.put(`${jobs}/msgs/40/delete`, {}));
  expect(await read(jobs)).toMatchObject({ msgSpoolUsage: 1280 });
  expect(await read(vpn)).toMatchObject({ msgSpoolUsage: 1280, msgSpoolMsgCount: 2 });
  dataOf(await action.put(`${jobs}/deleteMsgs`, {}));
  expect(await read(jobs)).toMatchObject({ msgSpoolUsage: 0, spooledMsgCount: 42 });
  expect(await read(vpn)).toMatchObject({ msgSpoolUsage: 0, msgSpoolMsgCount: 0 });
});

test("a deleted queue gives back its share of the spool, and no other's", async () => {
  const { config, read } = await start({
    fixtures: {
      "/msgVpns": [{ msgVpnName: "default", msgSpoolUsage: 100, msgSpoolMsgCount: 5 }],
      [`${vpn}/queues`]: [{ queueName: "jobs", msgSpoolUsage: 30 }],
      [`${jobs}/msgs`]: [{ msgId: 1 }, { msgId: 2 }],
    } as any,
  });
  dataOf(await config.send("DELETE", jobs));
  expect(await read(vpn)).toMatchObject({ msgSpoolUsage: 70, msgSpoolMsgCount: 3 });
});

test("a VPN is up only while it is enabled", async () => {
  const { config, read, newVpn } = await start();
  dataOf(await config.patch(vpn, { enabled: false }));
  expect(await read("/msgVpns?where=state==down&select=msgVpnName")).toEqual([{ msgVpnName: "default" }]);
  const added = await newVpn();
  expect((await read(added)).state).toBe("down");
  for (const path of [vpn, added]) {
    dataOf(await config.patch(path, { enabled: true }));
    expect((await read(path)).state).toBe("up");
  }
});

test("a write with Sol-Session is refused", async () => {
  const { config, read } = await start();
  expectSempError(await config.send("PATCH", vpn, { enabled: false }, { "sol-session": "x" }), 14, "Sol-Session");
  expect((await read(vpn)).enabled).toBe(true);
});
