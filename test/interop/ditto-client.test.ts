import {
  And,
  DefaultCountOptions,
  DefaultFieldsOptions,
  DefaultMatchOptions,
  DefaultSearchOptions,
  DittoNodeClient,
  Eq,
  Feature,
  Gt,
  Like,
  NodeHttpBasicAuth,
  Thing,
} from "@eclipse-ditto/ditto-javascript-client-node";
import { beforeAll, expect, test } from "vitest";
import { type Ditto, fan, idsOf, startDitto } from "../support/ditto.js";

let ditto: Ditto;
beforeAll(async () => {
  ditto = await startDitto({ auth: true });
  return () => ditto.mock.stop();
});

const clientOf = (name: string, password = name) =>
  DittoNodeClient.newHttpClient({ ignoreProxyFromEnv: true })
    .withoutTls()
    .withDomain(new URL(ditto.url).host)
    .withAuthProvider(NodeHttpBasicAuth.newInstance(name, password))
    .build();

test("D39: the official client creates, changes and deletes Things", async () => {
  const client = clientOf("ditto");
  const thingId = "interop:fan";
  const [things, features] = [client.getThingsHandle(), client.getFeaturesHandle(thingId)];
  expect((await things.putThing(Thing.fromObject({ thingId, ...fan }))).wasCreated()).toBe(true);
  expect((await things.putAttribute(thingId, "size/w", 80)).wasUpdated()).toBe(true);
  await things.patchThing(Thing.fromObject({ thingId, attributes: { site: null, rank: 1 } }));
  await things.putDefinition(thingId, "interop:fan:1.0.0");
  await features.putProperty("fan", "limits/max", 2000);
  await features.patchProperties("fan", { rpm: 900 });
  await features.deleteProperty("fan", "running");
  await features.putFeature(new Feature("lamp", ["interop:lamp:1.0.0"], { lit: true }));
  expect((await things.getThing(thingId)).toObject()).toEqual({
    thingId,
    policyId: thingId,
    definition: "interop:fan:1.0.0",
    attributes: { size: { w: 80, h: 40 }, rank: 1 },
    features: {
      fan: { properties: { rpm: 900, limits: { max: 2000 } } },
      lamp: { definition: ["interop:lamp:1.0.0"], properties: { lit: true } },
    },
  });
  expect(await features.getProperty("fan", "limits/max")).toBe(2000);
  const revision = DefaultFieldsOptions.getInstance().withFields("thingId", "_revision");
  expect((await things.getThing(thingId, revision))._revision).toBe(8);

  const posted = await things.postThing({ attributes: { site: "shed" } });
  expect(idsOf(await things.getThings([thingId, posted.thingId]))).toEqual([thingId, posted.thingId]);

  const ifRevision = (n: number) => DefaultMatchOptions.getInstance().ifMatch(`"rev:${n}"`);
  await expect(things.deleteThing(thingId, ifRevision(1))).rejects.toMatchObject({ status: 412 });
  await things.deleteThing(thingId, ifRevision(8));
  await expect(things.getThing(thingId)).rejects.toMatchObject({ status: 404 });
});

test.for([
  ["search", "count"],
  ["postSearch", "postCount"],
] as const)("D39: the official client pages with %s and counts with %s", async ([search, count]) => {
  const handle = clientOf("ditto").getSearchHandle();
  const filter = And(Eq("attributes/site", "dock"), Gt("attributes/rank", 0), Like("thingId", "org.example.*"));
  const options = () =>
    DefaultSearchOptions.getInstance().withFilter(filter).withSort("+attributes/rank").withPageSize(2);
  const first = await handle[search](options());
  const second = await handle[search](options().withCursor(first.cursor));
  expect([idsOf(first.items), idsOf(second.items), second.cursor]).toEqual([
    ["org.example.plant:fan-1", "org.example.plant:pump-1"],
    ["org.example.fleet:forklift-1"],
    "",
  ]);
  const inPlant = DefaultCountOptions.getInstance().withFilter(filter).withNamespaces("org.example.plant");
  expect(await handle[count](inPlant)).toBe(2);
});

test("D39: the official client is refused with a wrong password", async () => {
  await expect(clientOf("ditto", "wrong").getSearchHandle().count()).rejects.toMatchObject({ status: 401 });
});
