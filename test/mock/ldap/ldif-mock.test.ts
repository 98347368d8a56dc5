import { expect, onTestFinished, test } from "vitest";
import { FixturesText, startMock } from "../../../mock/index.js";
import { parseLdif } from "../../../mock/state/ldap/codec/ldif.js";
import { suffixAbove } from "../../../mock/state/ldap/model/suffix.js";
import { apiAt } from "../../support/api.js";
import { brief, codeOf, ldapAt, syncFrom } from "../../support/ldap.js";
import { acme, branches, groups, people, peopleLdif, person, startPeople } from "../../support/people.js";
import { runCli, startCli } from "../../support/processes.js";
import { createProject } from "../../support/project.js";
import { startSubman } from "../../support/subman.js";

const ldifOf = (dns: string[]) => dns.map((dn) => `dn: ${dn}\nobjectClass: top\n`).join("\n");

test.for<[string[], string]>([
  [["uid=a,dc=acme,dc=test", "DC=Acme, DC=test"], "dc=acme,dc=test"],
  [["ou=people,dc=a,dc=b,dc=c", "ou=groups,dc=a,dc=b,dc=c"], "dc=a,dc=b,dc=c"],
  [["ou=people,dc=acme,dc=test", "uid=a,ou=people,dc=acme,dc=test"], "dc=acme,dc=test"],
  [["uid=a,ou=people,dc=acme", "uid=b,ou=people,dc=acme"], "ou=people,dc=acme"],
  [["o=Acme\\, Inc.,c=US", "cn=a,o=Acme\\2C Inc.,c=US"], "o=Acme\\2C Inc.,c=US"],
  [["o=acme"], "o=acme"],
  [["cn=config", "cn=schema,cn=config"], "cn=config"],
  [[], "dc=example,dc=org"],
])("the suffix of %j is %s", async ([dns, suffix]) => {
  expect(suffixAbove(parseLdif(ldifOf(dns), "a.ldif"), "a.ldif").dn).toBe(suffix);
  const mock = await startMock({ fixtures: new FixturesText("a.ldif", ldifOf(dns)) });
  onTestFinished(mock.stop);
  const ldap = await ldapAt(mock.ldapUrl, { top: mock.ldapSuffix });
  expect((await ldap.dns(suffix)).length).toBeGreaterThanOrEqual(Math.max(1, dns.length));
});

test("it serves the file under its own suffix, the top entry included", async () => {
  const { mock, ldap } = await startPeople();
  expect(await ldap.entries("", { scope: "base", attributes: ["+"] })).toMatchObject([{ namingContexts: acme }]);
  expect(await ldap.entries(acme, { scope: "base" })).toMatchObject([{ dn: acme, o: "Acme Ltd" }]);
  expect(await ldap.dns(acme, "(objectClass=person)")).toHaveLength(3);
  expect(await codeOf(ldap.entries("dc=example,dc=org"))).toBe(32);
  const { client } = await ldapAt(mock.ldapUrl, { anonymous: true });
  expect(await codeOf(client.bind(`uid=ann,${people}`, "ann-secret"))).toBe(0);
});

test("an entry keeps the file's entryUUID, unless that is taken or no UUID", async () => {
  const uuid = "0a1b2c3d-1111-4111-8111-111111111111";
  const entries = [uuid.toUpperCase(), uuid, "7"].map(
    (each, index) => `dn: cn=${index},${acme}\nobjectClass: top\nentryUUID: ${each}\n`,
  );
  const mock = await startMock({ fixtures: new FixturesText("a.ldif", entries.join("\n")) });
  onTestFinished(mock.stop);
  await mock.add(new FixturesText("b.ldif", entries[0].replace("cn=0", "cn=later")));
  const ldap = await ldapAt(mock.ldapUrl, { top: acme });
  expect(await ldap.dns(acme, `(|(entryUUID=${uuid})(entryUUID=7))`)).toEqual([`cn=0,${acme}`]);
});

test("the control routes move, dump, reset and cut", async () => {
  const { mock, ldap } = await startPeople();
  const before = mock.dump();
  const sync = await syncFrom(mock.ldapUrl, people, { top: acme });
  expect(await mock.move(`uid=ann,${people}`, { id: "anna" })).toBe(`uid=anna,${people}`);
  const moved = await apiAt(mock.controlUrl).post("/move", { path: `uid=bob,${people}`, to: groups, id: "cn=Bob" });
  expect(moved.body).toEqual({ path: `cn=Bob,${groups}` });
  await ldap.change(acme, "replace", "o", "Other");
  expect(brief(await sync.take(2))).toEqual(["modify uid=anna", "delete cn=Bob"]);

  const copy = await startMock({ fixtures: mock.dump() });
  onTestFinished(copy.stop);
  expect([copy.ldapSuffix, copy.dump()]).toEqual([acme, mock.dump()]);

  await mock.reset();
  expect(mock.dump()).toEqual(before);
  mock.addFault({ kind: "cut", on: "syncrepl" });
  expect((await sync.until(() => false)).at(-1)!.kind).toMatch(/^ended/);
});

test("--watch writes what changed in the file, and keeps clients' writes and connections", async () => {
  const project = createProject({ "people.ldif": peopleLdif });
  const cli = startCli(["mock", "people.ldif", "--watch", "-p", "0", "--ldap-port", "0"], { cwd: project.root });
  const [, url] = await cli.waitFor(/LDAP on (\S+)\n.*Suffix: dc=acme,dc=test\./s);
  const ldap = await ldapAt(url, { top: acme });
  await ldap.client.add(`uid=dee,${people}`, { objectClass: "account" });
  await ldap.change(`uid=cy,${people}`, "replace", "sn", "Written");
  const sync = await syncFrom(url, people, { top: acme });

  project.write("people.ldif", `${peopleLdif}\nnonsense\n`);
  await cli.waitFor(/people\.ldif:\d+.*name: value.*\nThe last good file goes on serving/);
  project.write("people.ldif", [branches, person("ann", "Edited"), person("cy"), person("eve")].join("\n"));
  expect(brief(await sync.take(3))).toEqual(["delete uid=bob", "modify uid=ann", "add uid=eve"]);
  expect(await ldap.dns(people, "(|(sn=Written)(uid=dee))")).toHaveLength(2);

  const respelled = person("eve").replace("dn: uid=eve", "dn: uid=Eve");
  project.write("people.ldif", [branches, person("ann", "Edited"), person("cy"), respelled].join("\n"));
  expect(brief(await sync.take(1))).toEqual(["modify uid=Eve"]);

  project.write("people.ldif", peopleLdif.replaceAll("acme", "other"));
  await cli.waitFor(/would change from dc=acme,dc=test to dc=other,dc=test, which needs a restart/);
});

test("livespec.yaml may name the LDIF and its suffix alone", async () => {
  const project = createProject({
    "a.ldif": ldifOf([people]),
    "livespec.yaml": "fixtures: a.ldif\nldapSuffix: " + people,
  });
  const cli = startCli(["mock", "-p", "0", "--ldap-port", "0"], { cwd: project.root });
  expect((await cli.waitFor(/Suffix: (\S+)\. /))[1]).toBe(people);
});

test("a contract's records go under any suffix", async () => {
  const api = await startSubman({ ldapSuffix: "O=Acme" });
  const ldap = await ldapAt(api.mock.ldapUrl, { top: "o=acme" });
  await ldap.client.add("id=new,ou=realm,o=acme", { objectClass: "livespecRealm" });
  expect(await ldap.dns("ou=realm,o=acme", "(id=new)")).toEqual(["id=new,ou=realm,o=Acme"]);
  expect((await api.get("/realm/new")).status).toBe(200);
});

test.for<[string, string[], RegExp]>([
  [ldifOf([acme, "o=other"]), ["mock"], /a\.ldif:4.*o=other has no suffix in common with dc=acme,dc=test/],
  [ldifOf([acme, "no dn"]), ["mock"], /a\.ldif:4.*invalid DN/],
  [ldifOf([acme, `uid=a,${people}`]), ["mock"], /a\.ldif:4.*ou=people,dc=acme,dc=test does not exist/],
  [peopleLdif, ["mock", "--ldap-suffix", "o=x"], /a\.ldif:1.*only entries below o=x can be added/],
  [peopleLdif, ["mock", "--ldap-suffix", "acme"], /suffix must be a DN such as/],
  [peopleLdif, ["mock", "--populate", "3"], /cannot populate/],
  [peopleLdif, ["generate"], /a\.ldif.*this is LDIF, which only livespec mock takes/],
])("bad input is refused with its place: %#", async ([text, args, message]) => {
  const { code, stderr } = await runCli([...args, "a.ldif"], { cwd: createProject({ "a.ldif": text }).root });
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

test("LDIF from other tools loads: controls, a closing dash, a referral and a quoted DN", async () => {
  const exported = `dn: cn="Lee, Al",${people}\ncontrol: 1.2.3 false\nchangetype: add\nobjectClass: device\n-\n`;
  const text = [branches, exported, "ref: ldap://other.test/dc=other\n"].join("\n");
  const { ldap } = await startPeople({ fixtures: new FixturesText("a.ldif", text) });
  expect(await ldap.entries(people, { scope: "one" })).toEqual([
    { dn: `cn=Lee\\2C Al,${people}`, objectClass: "device", cn: "Lee, Al" },
  ]);
});

test("an error names the line of the bad value, not the first of its attribute", async () => {
  const text = `dn: cn=a,${acme}\nobjectClass: groupOfNames\nmember: cn=b\nmember: bob\n`;
  await expect(startMock({ fixtures: new FixturesText("a.ldif", text) })).rejects.toThrow(/a.ldif:4:1 +member cannot/);
});
