import { expect, test } from "vitest";
import { summary } from "../support/api.js";
import { ldapAt, suffix, syncFrom } from "../support/ldap.js";
import { startSubman } from "../support/subman.js";

// Long enough for several batches of a listing, and several breaks in a search.
const realms = (count: number) =>
  Array.from({ length: count }, (_, index) => ({ id: `r${index}`, description: index % 1200 === 1199 ? "rare" : "x" }));
const start = (count: number) => startSubman({ fixtures: { "/realm": realms(count) } });
const base = `ou=realm,${suffix}`;

test.each([0, 999, 1000, 1001, 2000, 2500])("a listing of %i records is whole and in order", async (count) => {
  const api = await start(count);
  expect((await api.get("/realm")).body).toEqual(realms(count));
});

test("a long listing shows one moment, whatever is written while it is sent", async () => {
  const api = await start(2500);
  const { store } = api.mock;
  const response = await api.open("GET", "/realm");
  await store.write((writer) => writer.remove(store.tree.topLevel[0].item("r2499"), { prune: true }));
  expect(JSON.parse(Buffer.concat(await response.toArray()).toString())).toEqual(realms(2500));
  expect((await api.get("/realm")).body).toHaveLength(2499);
});

test("a filter that passes over long runs of records finds the same ones on every edge", async () => {
  const subscribers = Array.from({ length: 2500 }, (_, index) => ({
    id: `${index}+s`,
    serviceStatus: "enabled",
    subscriberGroup: index % 1200 === 1199 ? ["/group/rare"] : [],
  }));
  const api = await startSubman({
    fixtures: {
      "/service": [{ id: "s" }],
      "/group": [{ id: "rare" }],
      "/realm": [{ id: "a" }],
      "/realm/a/subscriber": subscribers,
    },
  });
  const path = "/realm/a/subscriber?filter_subscriberGroup=/group/rare";
  expect(await api.ids(path)).toEqual(["1199+s", "2399+s"]);
  const { replay } = await api.live(path);
  expect(summary(replay)).toEqual(["present 1199+s", "present 2399+s", "ready"]);
  expect(summary(await (await api.subscribe(path, replay[0].id)).untilReady())).toEqual(["present 2399+s", "ready"]);
});

test("an LDAP search, paged or synchronising, goes on after its breaks", async () => {
  const { mock } = await start(2500);
  const wanted = [`id=r1199,${base}`, `id=r2399,${base}`];
  const ldap = await ldapAt(mock.ldapUrl);
  expect(await ldap.dns(base, "(description=rare)")).toEqual(wanted);
  expect(await ldap.dns(base, "(description=rare)", { paged: { pageSize: 1 } })).toEqual(wanted);

  const filter = { kind: "equal", attribute: "description", value: "rare" } as const;
  const { refresh } = await syncFrom(mock.ldapUrl, base, { filter, cookie: "rid=001,csn=from another run" });
  const entries = refresh.filter(({ dn }) => dn);
  expect(entries.map(({ dn }) => dn)).toEqual(wanted);
  expect(refresh.flatMap(({ uuids = [] }) => uuids)).toEqual(entries.map(({ uuid }) => uuid));
});

test("other work runs during a search that finds nothing", async () => {
  const { mock } = await start(2500);
  const ldap = await ldapAt(mock.ldapUrl);
  const { model } = mock.control.backend;
  const attributesOf = model.attributesOf.bind(model);
  let [tested, testedByNextTurn] = [0, 0];
  model.attributesOf = (...args) => {
    if (tested++ === 0) setImmediate(() => (testedByNextTurn = tested));
    return attributesOf(...args);
  };
  expect(await ldap.dns(base, "(description=none)", { scope: "one" })).toEqual([]);
  expect(tested).toBe(2500);
  expect(testedByNextTurn).toBeGreaterThan(0);
  expect(testedByNextTurn).toBeLessThan(1000);
});
