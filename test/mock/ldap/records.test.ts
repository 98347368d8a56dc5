import { expect, test } from "vitest";
import { summary } from "../../support/api.js";
import { codeOf, ldapAt, realmDn, subscriberDn, suffix } from "../../support/ldap.js";
import { createProject } from "../../support/project.js";
import { startSubman, subscribers } from "../../support/subman.js";

async function start(options = {}) {
  const api = await startSubman(options);
  return { api, ldap: await ldapAt(api.mock.ldapUrl) };
}
type Ldap = Awaited<ReturnType<typeof ldapAt>>;
const newSubscriber = `subscriberId=7+serviceId=voice,ou=subscriber,${realmDn}`;
const clientDn = `id=192.0.2.1,ou=client,${suffix}`;

test("a write through either door shows at both", async () => {
  const { api, ldap } = await start();
  const stream = await api.live(subscribers);
  await ldap.client.add(newSubscriber, {
    objectClass: "livespecSubscriber",
    servicestatus: "enabled",
    portBinding: "TRUE",
    subscriberGroup: `${api.url}/group/residential`,
    radiusFoo: ["a", "b"],
  });
  expect((await api.get(`${subscribers}/7+voice`)).body).toEqual({
    id: "7+voice",
    subscriberId: "7",
    serviceId: "voice",
    serviceStatus: "enabled",
    portBinding: true,
    subscriberGroup: [`${api.url}/group/residential`],
    radiusFoo: ["a", "b"],
  });
  await ldap.change(newSubscriber, "delete", "radiusFoo", "a");
  await api.patch(`${subscribers}/7+voice`, { statusReason: "Jö" });
  expect(await ldap.entries(suffix, { filter: "(radiusFoo=b)", attributes: ["statusReason", "radiusFoo"] })).toEqual([
    { dn: `serviceId=voice+subscriberId=7,ou=subscriber,${realmDn}`, statusReason: "Jö", radiusFoo: "b" },
  ]);
  await ldap.client.del(newSubscriber);
  expect(summary(await stream.take(4))).toEqual(["add 7+voice", "modify 7+voice", "modify 7+voice", "delete 7+voice"]);
});

test("R14 ModifyDN moves a record, and references follow it", async () => {
  const { api, ldap } = await start();
  const [from, to] = [await api.live("/client/192.0.2.1/port"), await api.live("/accessDevice/dslam-mill/port")];
  await ldap.client.modifyDN(
    `id=1%2F2%2F3,ou=port,${clientDn}`,
    `id=moved,ou=port,id=dslam-mill,ou=accessDevice,${suffix}`,
  );
  const [[removed], [added]] = [await from.take(1), await to.take(1)];
  expect([summary([removed, added]), added.data.entryUUID]).toEqual([
    ["delete 1%2F2%2F3", "add moved"],
    removed.data.entryUUID,
  ]);
  expect((await api.get(`${subscribers}/1001+fixedLine`)).body.portBindingIdentifier).toBe(
    `${api.url}/accessDevice/dslam-mill/port/moved/qinq/100+201`,
  );
});

test.for(["a,b", "a+b", "a=b", "a\\b", " #a ", "Jö", "x  y"])("the id %j is one value in its DN", async (id) => {
  const { api, ldap } = await start({ empty: true });
  await api.post("/realm", { id });
  await api.post("/realm", { id: "x y" });
  const [dn] = (await ldap.entries(`ou=realm,${suffix}`, { scope: "one" }))
    .filter((entry) => entry.id === id)
    .map((entry) => entry.dn);
  await ldap.change(dn, "replace", "description", "found");
  expect((await api.get(`/realm/${encodeURIComponent(id)}`)).body).toEqual({ id, description: "found" });
});

test("an LDAP change leaves alone the values that LDAP cannot hold", async () => {
  const { api, ldap } = await start();
  const awkward = { statusReason: "", clientGroup: [], radiusAttribute: ["x", "x", ""], nested: { a: [null, 1.5] } };
  await api.patch(`${subscribers}/1001+fixedLine`, awkward);
  await ldap.change(subscriberDn, "replace", "serviceStatus", "disabled");
  expect((await api.get(`${subscribers}/1001+fixedLine`)).body).toMatchObject({
    ...awkward,
    serviceStatus: "disabled",
  });
  await ldap.change(subscriberDn, "add", "statusReason", "set");
  await ldap.change(subscriberDn, "delete", "radiusAttribute");
  const { body } = await api.get(`${subscribers}/1001+fixedLine`);
  expect([body.statusReason, body.radiusAttribute]).toEqual(["set", undefined]);
});

test.for<[string, number, (ldap: Ldap) => Promise<unknown>]>([
  ["a missing required field", 65, ({ client }) => client.add(newSubscriber, { objectClass: "top" })],
  ["an unknown field", 65, ({ change }) => change(realmDn, "add", "colour", "red")],
  ["a value outside the enum", 19, ({ change }) => change(subscriberDn, "replace", "serviceStatus", "on")],
  ["two values for one", 19, ({ change }) => change(realmDn, "add", "description", "second")],
  ["a boolean that is none", 21, ({ change }) => change(subscriberDn, "replace", "portBinding", "yes")],
  ["bytes for text", 21, ({ change }) => change(realmDn, "replace", "description", Buffer.from([0xff]))],
  ["a reference to nothing", 19, ({ change }) => change(realmDn, "replace", "serviceProfile", "/service/x/profile/y")],
  [
    "a reference to another host",
    19,
    ({ change }) => change(subscriberDn, "add", "subscriberGroup", "http://elsewhere.example/group/staticAddress"),
  ],
  ["a read-only field", 19, ({ change }) => change(subscriberDn, "delete", "portBindingModified")],
  ["a change of the id", 64, ({ change }) => change(realmDn, "replace", "id", "x")],
  ["a change of class", 69, ({ change }) => change(realmDn, "add", "objectClass", "person")],
  ["the wrong RDN", 64, ({ client }) => client.add(`cn=x,ou=realm,${suffix}`, { objectClass: "top" })],
  ["a stranger below a record", 64, ({ client }) => client.add(`cn=x,${realmDn}`, { objectClass: "top" })],
  ["a taken id", 68, ({ client }) => client.modifyDN(realmDn, "id=business.example.org")],
  [
    "a missing parent",
    32,
    ({ client }) => client.add(`id=a,ou=profile,id=gone,ou=service,${suffix}`, { objectClass: "top" }),
  ],
  ["a delete with children", 66, ({ client }) => client.del(realmDn)],
  [
    "a move to another kind of collection",
    19,
    ({ client }) => client.modifyDN(realmDn, `id=example.org,ou=group,${suffix}`),
  ],
  ["a rename of a collection", 53, ({ client }) => client.modifyDN(`ou=realm,${suffix}`, "ou=realms")],
  ["a bad DN", 34, ({ client }) => client.del("id")],
])("%s is refused with result %i, and changes nothing", async ([, code, write]) => {
  const { api, ldap } = await start();
  const { head } = api.mock.store.directory.log;
  expect(await codeOf(write(ldap))).toBe(code);
  expect(api.mock.store.directory.log.head).toBe(head);
});

test("an empty container can be deleted, and its collection goes on working", async () => {
  const { api, ldap } = await start({ empty: true });
  const stream = await api.live("/realm");
  await ldap.client.del(`ou=realm,${suffix}`);
  expect((await api.get("/realm")).body).toEqual([]);
  await ldap.client.add(`id=a,ou=realm,${suffix}`, { objectClass: "top" });
  expect(summary(await stream.take(1))).toEqual(["add a"]);
});

test("anonymous clients cannot write, and learn no secret by reading, filtering or comparing", async () => {
  const { api, ldap } = await start();
  await api.patch("/client/192.0.2.1", { tacacsClientSecret: "" });
  await ldap.client.add(`cn=ann,${suffix}`, { objectClass: "person", sn: "a", userPassword: "example-secret" });
  const anyone = await ldapAt(api.mock.ldapUrl, { anonymous: true });
  expect(await codeOf(anyone.change(realmDn, "replace", "description", "x"))).toBe(8);

  const filters = [
    "(radiusClientSecret=*)",
    "(radiusClientSecret=north*)",
    "(radiusClientSecret>=a)",
    "(:caseExactMatch:=north-example-secret)",
    "(livespecJson=*tacacs*)",
    "(userPassword=example-secret)",
  ];
  for (const filter of filters) {
    expect([await anyone.dns(suffix, filter), (await ldap.dns(suffix, filter)).length > 0], filter).toEqual([[], true]);
  }
  const everything = JSON.stringify(await anyone.entries(suffix, { attributes: ["*", "+", "radiusclientsecret"] }));
  expect(everything).toContain("bng-north");
  expect(everything).not.toMatch(/example-secret|tacacs/);
  for (const guess of ["north-example-secret", "wrong"])
    expect(await codeOf(anyone.client.compare(clientDn, "radiusClientSecret", guess))).toBe(50);
  expect(await ldap.client.compare(clientDn, "radiusClientSecret", "north-example-secret")).toBe(true);

  await anyone.client.bind(`cn=ann,${suffix}`, "example-secret");
  expect(await codeOf(anyone.client.del(`cn=ann,${suffix}`))).toBe(50);
  expect(await codeOf(ldap.client.bind(`cn=admin,${suffix}`, "wrong"))).toBe(49);
  expect(await codeOf(ldap.client.del(`cn=ann,${suffix}`))).toBe(8);
});

test("LDIF works as fixtures, in any order, with free-form entries too", async () => {
  const ldif = `version: 1\r\n\r\ndn: cn=ann,ou=people,${suffix}\r\nobjectClass: person\r\nsn:: SsO2\r\n\r\n# A comment\r\ndn: id=a,ou=realm,${suffix}\r\ndescription: fol\r\n ded\r\nentryUUID: 1\r\n\r\ndn: ou=people,${suffix}\r\nobjectClass: organizationalUnit\r\n\r\ndn: ou=realm,${suffix}\r\n`;
  const { api, ldap } = await start({ fixtures: createProject().write("data.LDIF", ldif) });
  expect((await api.get("/realm")).body).toEqual([{ id: "a", description: "folded" }]);
  expect(await ldap.dns(suffix, "(sn=jö)")).toEqual([`cn=ann,ou=people,${suffix}`]);
});

test.for([
  ["id: a\n", '1:1  an entry must start with "dn:"'],
  [`dn: id=a,ou=realm,${suffix}\nnonsense\n`, "2:1  expected a line"],
  [`dn: id=a,ou=realm,${suffix}\ndescription:: !\n`, "2:1  the value of description is not base64"],
  [`dn: id=a,ou=realm,${suffix}\nid: a\ncolour: red\n`, "3:1  colour is not a known field"],
  [`\ndn: cn=a,ou=gone,${suffix}\nobjectClass: top\n`, "2:1  ou=gone,dc=example,dc=org does not exist"],
  ["dn: cn=a,dc=other\n", "1:1  only entries below dc=example,dc=org"],
])("broken LDIF gets its line and cause (%#)", async ([text, message]) => {
  await expect(startSubman({ fixtures: createProject().write("data.ldif", text) })).rejects.toThrow(
    `data.ldif:${message}`,
  );
});
