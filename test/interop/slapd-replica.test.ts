import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { codeOf, ldapAt, subscriberDn, suffix } from "../support/ldap.js";
import { requirePython } from "../support/outside.js";
import { acme, groups, people, startPeople } from "../support/people.js";
import { startProgram } from "../support/processes.js";
import { createProject } from "../support/project.js";
import { startSlapd } from "../support/slapd.js";
import { port, startSubman, subscribers } from "../support/subman.js";

/** slapd has no signal for "caught up", so its content is the event to wait for. */
async function expectConverged(replicaUrl: string, mockUrl: string, top = suffix) {
  const expected = await (await ldapAt(mockUrl, { top })).dump();
  await expect
    .poll(async () => (await ldapAt(replicaUrl, { top })).dump(), { timeout: 20_000, interval: 100 })
    .toEqual(expected);
}

test.for([100_000, 0])(
  "slapd replicates from the mock, through writes, renames and a restart, with a log of %i",
  async (logLength, context) => {
    const api = await startSubman({ logLength });
    const ldap = await ldapAt(api.mock.ldapUrl);
    const slapd = await startSlapd(context, { replicates: api.mock.ldapUrl });
    await expectConverged(slapd.url, api.mock.ldapUrl);

    await api.patch(`${subscribers}/1001+voice`, { statusReason: "", extra: { a: 1 } });
    await api.post("/realm", { id: "a,b+c=d\\ö" });
    await api.rename(`${subscribers}/1002+fixedLine`, "9+voice");
    await api.rename(port, "7/7");
    expect(
      await codeOf(
        ldap.client.modifyDN(
          subscriberDn,
          `serviceId=fixedLine+subscriberId=1001,ou=subscriber,id=business.example.org,ou=realm,${suffix}`,
        ),
      ),
    ).toBe(0);
    await ldap.client.add(`cn=Ann,${suffix}`, { objectClass: "inetOrgPerson", sn: "A" });
    await api.delete("/service/voice?prune=1");
    await expectConverged(slapd.url, api.mock.ldapUrl);

    await slapd.stop();
    await api.rename("/realm/example.org", "example.net");
    await api.patch("/realm/example.net/subscriber/1003+fixedLine", { serviceStatus: "enabled" });
    await api.delete("/accessDevice/olt-harbour?prune=1");
    await api.delete("/group/residential");
    await api.post("/group", { id: "residential" });
    await slapd.start();
    await expectConverged(slapd.url, api.mock.ldapUrl);
  },
);

test("a slapd replica converges on a new run of the mock", async (context) => {
  const first = await startSubman();
  await first.post("/realm", { id: "only-in-the-first-run" });
  const slapd = await startSlapd(context, { replicates: first.mock.ldapUrl });
  await expectConverged(slapd.url, first.mock.ldapUrl);
  await first.mock.stop();
  const second = await startSubman({ ldapPort: Number(new URL(first.mock.ldapUrl).port) });
  await expectConverged(slapd.url, second.mock.ldapUrl);
});

test("slapd and python-ldap follow an LDIF's mock through writes, renames and a cut", async (context) => {
  const python = await requirePython(context);
  const { mock, ldap } = await startPeople();
  const slapd = await startSlapd(context, { replicates: mock.ldapUrl, suffix: acme });
  const state = createProject().path("replica.json");
  const consumer = (mode: string) =>
    startProgram(python, [join(import.meta.dirname, "sync_consumer.py"), mock.ldapUrl, people, state, mode]);
  const live = consumer("refreshAndPersist");
  await live.waitFor(/refreshed/);
  await expectConverged(slapd.url, mock.ldapUrl, acme);

  await ldap.client.add(`uid=dee,${people}`, { objectClass: "inetOrgPerson", cn: "Dee", sn: "D" });
  await ldap.change(`cn=staff,${groups}`, "add", "member", `uid=dee,${people}`);
  await ldap.client.modifyDN(`uid=ann,${people}`, `uid=anna,${people}`);
  await live.waitFor(/entry uid=anna/);
  mock.addFault({ kind: "cut", on: "syncrepl" });
  expect((await live.exited).stdout).toMatch(/cut\n$/);
  await ldap.client.del(`uid=bob,${people}`);
  await ldap.client.modifyDN(`uid=cy,${people}`, `uid=cy,${groups}`);
  await ldap.client.modifyDN(groups, `ou=teams,${acme}`);
  mock.clearFaults();

  await expectConverged(slapd.url, mock.ldapUrl, acme);
  await consumer("refreshOnly").exited;
  const held = Object.values(JSON.parse(readFileSync(state, "utf8")).dns);
  expect(held.sort()).toEqual([`uid=anna,${people}`, `uid=dee,${people}`]);
});
