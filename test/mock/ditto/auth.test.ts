import { beforeAll, expect, onTestFinished, test } from "vitest";
import { asStream, bodyOf, type Ditto, dittoAt, expectDittoError, idsOf, startDitto } from "../../support/ditto.js";

const owner = { READ: true, WRITE: true, ADMINISTRATE: true };
const reader = { READ: true, WRITE: false, ADMINISTRATE: false };
const fixtures = {
  "/things": [
    { thingId: "a:hidden", acl: { ann: owner } },
    { thingId: "a:open" },
    { thingId: "a:shared", acl: { ann: owner, bob: reader } },
    { thingId: "a:unread", acl: { ann: owner, bob: { ...reader, READ: false } } },
  ],
};
const users = ["ann", "bob"].map((name) => ({ name, password: `${name}-password`, token: `${name}-token` }));
const basic = (pair: string) => ({ authorization: `Basic ${btoa(pair)}` });

let ditto: Ditto;
let ann: ReturnType<typeof dittoAt>, annV1: typeof ann, bob: typeof ann;
beforeAll(async () => {
  ditto = await startDitto({ auth: true, users, fixtures });
  ann = dittoAt(ditto.url, basic("ann:ann-password"));
  annV1 = dittoAt(ditto.v1.url, basic("ann:ann-password"));
  bob = dittoAt(ditto.url, { authorization: "Bearer bob-token" });
  return () => ditto.mock.stop();
});

test("D9: a caller without valid credentials gets 401, also for a stream", async () => {
  for (const headers of [{}, basic("ann:wrong"), { authorization: "Bearer wrong" }, asStream])
    for (const path of ["/things", "/things/a:open", "/search/things"]) {
      expectDittoError(await ditto.get(path, headers), 401, "gateway:authentication.failed");
      expectDittoError(await ditto.v1.get(path, headers), 401, "gateway:authentication.failed");
    }
});

test("D9: an unreadable Thing looks absent, and cannot be written", async () => {
  for (const path of ["/things/a:hidden", "/things/a:unread", "/things/a:hidden/policyId"])
    expectDittoError(await bob.get(path, { "if-none-match": "*" }), 404, "things:thing.notfound");
  expect(idsOf(await bob.read("/things?ids=a:hidden,a:open,a:shared"))).toEqual(["a:open", "a:shared"]);
  for (const { status } of [
    await bob.put("/things/a:hidden", {}),
    await bob.patch("/things/a:hidden", { attributes: {} }),
    await bob.put("/things/a:hidden/attributes/a", 1),
    await bob.delete("/things/a:hidden"),
  ])
    expect([403, 404]).toContain(status);
  expectDittoError(await bob.put("/things/a:shared/attributes/a", 1), 403);
  expect(await ann.read("/things?ids=a:hidden,a:shared&fields=_revision")).toEqual([
    { _revision: 1 },
    { _revision: 1 },
  ]);
});

test("D30, D34, D38: search, count and the search stream have only readable Things", async () => {
  const query = { namespaces: "a" };
  expect(await bob.search({ ...query, option: "size(2)", fields: "thingId" })).toEqual({
    items: [{ thingId: "a:open" }, { thingId: "a:shared" }],
  });
  expect(await bob.read("/search/things/count?namespaces=a")).toBe(2);
  expect(await ann.read("/search/things/count?namespaces=a")).toBe(4);
  expect((await bob.streamSearch(query)).map(({ id }) => id)).toEqual(["a:open", "a:shared"]);
  expect(await bob.streamSearch(query, "a:hidden")).toMatchObject([{ id: undefined, data: { status: 404 } }]);
});

test("D12: the change stream follows READ as it is granted and taken away", async () => {
  const next = await bob.follow({ namespaces: "b", filter: "or(exists(attributes),eq(resource:path,'/'))" });
  const write = async (n: number) => expect((await ann.put("/things/b:x/attributes/n", n)).status).toBeLessThan(300);
  bodyOf(await annV1.put("/things/b:x", { acl: { ann: owner } }), 201);
  await write(1);
  await annV1.put("/things/b:x/acl/bob", reader);
  await write(2);
  await annV1.delete("/things/b:x/acl/bob");
  await write(3);
  bodyOf(await ann.delete("/things/b:x"), 204);
  await annV1.put("/things/b:y", { acl: { ann: owner, bob: reader } });
  await ann.delete("/things/b:y");
  expect([await next(), await next(), await next()]).toEqual([
    { thingId: "b:x", attributes: { n: 2 } },
    { thingId: "b:y", policyId: "b:y" },
    { thingId: "b:y" },
  ]);
});

test("a write through API 2 cannot open a Thing to others", async () => {
  await annV1.put("/things/c:x", { acl: { ann: owner } });
  await ann.put("/things/c:x", { attributes: {} });
  await ann.patch("/things/c:x", { acl: null });
  expectDittoError(await bob.get("/things/c:x"), 404);
});

test("without auth every Thing is readable", async () => {
  const open = await startDitto({ fixtures });
  onTestFinished(() => open.mock.stop());
  expect(await open.read("/search/things/count")).toBe(4);
  expect(await open.read("/things/a:hidden")).toEqual({ thingId: "a:hidden", policyId: "a:hidden" });
});
