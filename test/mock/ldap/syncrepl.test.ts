import fc from "fast-check";
import { expect, test } from "vitest";
import { brief, codeOf, ldapAt, suffix, syncFrom, type SyncMessage } from "../../support/ldap.js";
import { startSubman } from "../../support/subman.js";

const realms = `ou=realm,${suffix}`;
const fixtures = { "/realm": ["a", "b", "c"].map((id) => ({ id })) };

async function afterAbsence(options = {}) {
  const api = await startSubman({ fixtures, ...options });
  const first = await syncFrom(api.mock.ldapUrl, realms, { scope: "one" });
  await api.delete("/realm/a");
  await api.rename("/realm/b", "d");
  const second = await syncFrom(api.mock.ldapUrl, realms, { scope: "one", cookie: first.cookie });
  return { api, second, uuids: first.refresh.map(({ uuid }) => uuid), live: await first.take(2) };
}

test("on this wire a rename is one modify, and each live message has a cookie", async () => {
  const { live, uuids } = await afterAbsence();
  const cookie = expect.stringMatching(/^rid=000,csn=\d{14}\.\d{6}Z#000000#000#\w{6}$/);
  expect(live).toMatchObject([
    { kind: "delete", dn: `id=a,${realms}`, uuid: uuids[0], cookie },
    { kind: "modify", dn: `id=d,${realms}`, uuid: uuids[1], cookie, attributes: { id: ["d"] } },
  ]);
});

test("while the log covers the gap, a resume is a delete phase", async () => {
  const { api, second, uuids } = await afterAbsence();
  expect(second.refresh).toMatchObject([
    { kind: "idSet", areDeleted: true, uuids: [uuids[0]] },
    { kind: "add", uuid: uuids[1] },
    { kind: "refreshDelete" },
  ]);
  const upToDate = await syncFrom(api.mock.ldapUrl, realms, { scope: "one", cookie: second.cookie });
  expect(upToDate.refresh).toEqual([{ kind: "refreshDelete", isDone: true }]);
});

test("when it does not, a present phase", async () => {
  const { second, uuids } = await afterAbsence({ logLength: 1 });
  expect(second.refresh).toMatchObject([
    { kind: "idSet", areDeleted: false, uuids: uuids.slice(1, 3) },
    { kind: "add", uuid: uuids[1] },
    { kind: "refreshPresent" },
  ]);
});

test("a cookie from another run, earlier or later, or from nowhere gets everything in a present phase", async () => {
  const [earlier, api, later] = [
    await startSubman({ fixtures }),
    await startSubman({ fixtures }),
    await startSubman({ fixtures }),
  ];
  await api.patch("/realm/a", {});
  const cookies = await Promise.all(
    [earlier, later].map(async ({ mock }) => (await syncFrom(mock.ldapUrl, realms)).cookie),
  );
  for (const cookie of [...cookies, "garbage"]) {
    const { refresh } = await syncFrom(api.mock.ldapUrl, realms, { scope: "one", cookie });
    expect(brief(refresh)).toEqual(["idSet", "add id=a", "add id=b", "add id=c", "refreshPresent"]);
  }
});

/** A consumer that keeps DNs, and so renames the descendants of a renamed entry itself. */
function consume(held: Map<string, string>, messages: SyncMessage[]) {
  const present = new Set<string>();
  for (const { kind, uuid = "", dn = "", uuids = [], areDeleted } of messages) {
    const old = held.get(uuid);
    if (kind === "modify")
      for (const [each, below] of held)
        if (below.endsWith(`,${old}`)) held.set(each, below.slice(0, -old!.length) + dn);
    if (kind === "add" || kind === "modify") held.set(uuid, dn);
    for (const each of kind === "delete" ? [uuid] : areDeleted ? uuids : []) held.delete(each);
    for (const each of uuids) present.add(each);
    if (kind === "refreshPresent") for (const each of held.keys()) if (!present.has(each)) held.delete(each);
  }
  return held;
}

test.for([0, 1000])("with a log of %i, a filtered subtree consumer converges from every cookie", async (logLength) => {
  const name = fc.constantFrom("a", "b", "c");
  const dn = fc
    .tuple(fc.array(name, { minLength: 1, maxLength: 2 }), fc.constantFrom("in", "in", "out"))
    .map(([names, top]) => `${names.map((each) => `cn=${each}`).join()},ou=${top},${suffix}`);
  const step = fc.record({
    kind: fc.constantFrom("add", "add", "add", "modify", "move", "move", "delete"),
    dn,
    to: dn,
    sn: fc.constantFrom("yes", "yes", "no"),
  });
  const [base, filter] = [`ou=in,${suffix}`, { kind: "equal", attribute: "sn", value: "yes" } as const];
  const property = fc.asyncProperty(fc.array(step, { minLength: 40, maxLength: 40 }), async (steps) => {
    const { mock } = await startSubman({ empty: true, logLength });
    const ldap = await ldapAt(mock.ldapUrl);
    for (const ou of ["in", "out"]) await ldap.client.add(`ou=${ou},${suffix}`, { objectClass: "organizationalUnit" });
    const live = await syncFrom(mock.ldapUrl, base, { filter });
    for (const { kind, dn, to, sn } of [...steps, { kind: "add", dn: `cn=end,${base}`, to: "", sn: "yes" } as const]) {
      const { client, change } = ldap;
      await codeOf(
        {
          add: () => client.add(dn, { objectClass: "person", sn }),
          modify: () => change(dn, "replace", "sn", sn),
          move: () => client.modifyDN(dn, to),
          delete: () => client.del(dn),
        }[kind](),
      );
    }
    const messages = [...live.refresh, ...(await live.until((message) => message.dn === `cn=end,${base}`))];
    const expected = await ldap.dns(base, "(sn=yes)");
    for (const [index, { cookie }] of messages.entries()) {
      if (!cookie) continue;
      const resumed = await syncFrom(mock.ldapUrl, base, { filter, cookie });
      expect([...consume(consume(new Map(), messages.slice(0, index + 1)), resumed.refresh).values()].sort()).toEqual(
        expected,
      );
      resumed.close();
    }
    await mock.stop();
  });
  await fc.assert(property, { seed: 4533, numRuns: 25, endOnFailure: true });
});
