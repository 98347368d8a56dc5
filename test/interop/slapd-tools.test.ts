import { createHash } from "node:crypto";
import { isDeepStrictEqual } from "node:util";
import { expect, test, type TestContext } from "vitest";
import { acme, groups, people, peopleLdif, person, startPeople } from "../support/people.js";
import { runProgram } from "../support/processes.js";
import { startSlapd } from "../support/slapd.js";

const [ann, bob, staff] = [`uid=ann,${people}`, `uid=bob,${people}`, `cn=staff,${groups}`];
const admin = ["-D", `cn=admin,${acme}`, "-w", "secret"];
const as = (uid: string, password = `${uid}-secret`) => ["-D", `uid=${uid},${people}`, "-w", password];

/** The result code that both servers must give, a tool with its arguments, and its input with `|` between lines. */
type Step = [code: number, command: string[], input?: string];

const search = (...args: string[]): Step => [0, ["ldapsearch", ...admin, "-LLL", "-b", acme, ...args]];
const add = (code: number, ldif: string, ...args: string[]): Step => [code, ["ldapadd", ...admin, ...args], ldif];
const modify = (code: number, dn: string, changes: string, args: string[] = [], login = admin): Step => [
  code,
  ["ldapmodify", ...login, ...args],
  `dn: ${dn}|changetype: modify|${changes}`,
];
const bind = (code: number, uid: string, password: string): Step => [code, ["ldapwhoami", ...as(uid, password)]];

async function perform(url: string, [, [tool, ...args], input = ""]: Step) {
  const { stdout, stderr } = await runProgram(tool, ["-x", "-H", url, ...args], { input: input.replaceAll("|", "\n") });
  const code = Number(/\((\d+)\)/.exec(stdout + stderr)?.[1] ?? 0);
  const lines = stdout.split("\n").filter((line) => !/^(Additional|Matched|control|$)/.test(line));
  return { step: `${tool} ${args.join(" ")} ${input}`, code, lines: lines.sort() };
}

async function expectAgreement(context: TestContext, steps: Step[]) {
  const [slapd, { mock }] = await Promise.all([startSlapd(context, { suffix: acme, isOpen: true }), startPeople()]);
  expect((await perform(slapd.url, add(0, peopleLdif))).code).toBe(0);
  for (const step of steps) {
    const [expected, actual] = await Promise.all([perform(slapd.url, step), perform(mock.ldapUrl, step)]);
    expect(expected).toMatchObject({ step: expected.step, code: step[0] });
    expect(actual).toEqual(expected);
  }
  return [slapd.url, mock.ldapUrl];
}

test("subtypes, OIDs, aliases, options and DN values work as in slapd", (context) =>
  expectAgreement(context, [
    modify(
      0,
      ann,
      "add: title|title: Boss|-|add: cn;lang-de|cn;lang-de: Anna|-|add: fax|fax: +1 555|-|add: mail|mail:",
    ),
    add(0, `dn: cn=none,${groups}|objectClass: groupOfNames|cn: none|member:`),
    add(0, `dn: cn=oid,${people}|objectClass: pkiUser|objectClass: 2.5.6.6|2.5.4.3: oid|surname: x`),
    modify(0, staff, `add: member|member: UserID=bob, ${people}|-|add: owner|owner: cn=Lee\\, Al,${people}`),
    modify(20, staff, `add: member|member: UID=BOB,${people}`),
    modify(21, staff, "add: member|member: bob"),
    modify(20, ann, "add: objectClass|objectClass: 2.16.840.1.113730.3.2.2"),
    modify(53, "cn=Subschema", "replace: description|description: x"),
    ...[
      ...["(name=boss)", "(name=sta*)", "(name;lang-de=anna)", "(cn;lang-=anna)", "(2.5.4.12=boss)", "(member=)"],
      ...["(objectClass=2.5.6.6)", "(structuralObjectClass=person)", `(distinguishedName=${bob})`],
      ...["Subtree", "OneLevel", "Subordinate"].map((scope) => `(entryDN:dn${scope}Match:=${groups})`),
    ].map((filter) => search(filter, "1.1")),
    ...["name", "@person", "facsimileTelephoneNumber", "mail"].map((selector) => search("(uid=ann)", selector)),
    search("(objectClass=groupOfNames)", "distinguishedName"),
    search("(cn=oid)", "structuralObjectClass"),
    [0, ["ldapcompare", ...admin, ann, "name:boss"]],
  ]));

test("controls work as in slapd", (context) => {
  const [holds, fails] = [
    ["-e", "!assert=(sn=lee)"],
    ["-e", "assert=(sn=other)"],
  ];
  const reads = ["-e", "preread=uid,title", "-e", "postread=uid,title"];
  const permissive = ["-e", "!1.2.840.113556.1.4.1413"];
  const asserted = (code: number, control: string[]): Step[] => [
    [code, ["ldapsearch", ...admin, "-LLL", ...control, "-b", ann, "sn"]],
    [code, ["ldapcompare", ...admin, ...control, ann, "uid:ann"]],
    add(code, person("dan"), ...control),
    modify(code, ann, "add: title|title: Boss", control),
    [code, ["ldapmodrdn", ...admin, ...control, "-r", bob, "uid=rob"]],
    [code, ["ldapdelete", ...admin, ...control, `uid=cy,${people}`]],
    search("(uid=*)", "title"),
  ];
  return expectAgreement(context, [
    ...asserted(122, fails),
    ...asserted(0, holds),
    modify(122, ann, "delete: title", ["-e", "assert=(!(uidNumber=x))"]),
    modify(32, bob, "delete: title", fails),
    add(0, person("eve"), "-e", "postread=cn"),
    add(12, person("fay"), "-e", "!preread=cn"),
    modify(0, ann, "replace: title|title: Chief", reads),
    [0, ["ldapmodrdn", ...admin, ...reads, "-r", ann, "uid=anna"]],
    [0, ["ldapdelete", ...admin, "-e", "preread=sn", `uid=eve,${people}`]],
    modify(0, staff, `add: member|member: ${ann}|-|delete: description`, permissive),
    [12, ["ldapdelete", ...admin, "-e", "!1.2.840.113556.1.4.805", people]],
    [0, ["ldapdelete", ...admin, "-r", people]],
    search("-l", "5", "-E", "!subentries=true"),
    search("-l", "5", "1.1"),
  ]);
});

test("passwords bind and change as in slapd", async (context) => {
  const hashed = (scheme: string, salt: string) => {
    const hash = createHash("md5").update(`pw${salt}`).digest();
    return `{${scheme}}${Buffer.concat([hash, Buffer.from(salt)]).toString("base64")}`;
  };
  const urls = await expectAgreement(context, [
    ...[hashed("MD5", ""), hashed("smd5", "salt")].flatMap((value) => [
      modify(0, bob, `replace: userPassword|userPassword: ${value}`),
      ...[bind(0, "bob", "pw"), bind(49, "bob", "other"), bind(49, "bob", value)],
    ]),
    [53, ["ldappasswd", ...as("ann"), "-a", "wrong", "-s", "new"]],
    [0, ["ldappasswd", ...as("ann"), "-a", "ann-secret", "-s", "new"]],
    ...[bind(0, "ann", "new"), bind(49, "ann", "ann-secret")],
    [50, ["ldappasswd", ...as("cy"), "-s", "taken", bob]],
    [8, ["ldappasswd", "-s", "taken", bob]],
    [32, ["ldappasswd", ...admin, "-s", "new", `uid=nobody,${people}`]],
    [0, ["ldappasswd", ...admin, "-s", "given", bob]],
    modify(50, ann, "replace: userPassword|userPassword: taken", [], as("bob", "given")),
    modify(50, bob, "replace: userPassword|userPassword: own|-|replace: sn|sn: x", [], as("bob", "given")),
    modify(0, bob, "replace: userPassword|userPassword: own", [], as("bob", "given")),
    bind(0, "bob", "own"),
    [122, ["ldapsearch", "-LLL", "-e", "assert=(userPassword=own)", "-b", bob]],
    add(0, `dn: cn=admin,${acme}|objectClass: person|sn: admin|userPassword: second`),
    modify(0, bob, "replace: sn|sn: x", [], ["-D", `cn=admin,${acme}`, "-w", "second"]),
  ]);
  for (const url of urls) {
    const { lines } = await perform(url, [0, ["ldappasswd", ...admin, ann]]);
    expect((await perform(url, bind(0, "ann", lines[0].replace("New password: ", "")))).code).toBe(0);
  }
});

test("the standard schema has slapd's OIDs, names, syntaxes and required attributes", async (context) => {
  const [slapd, { mock }] = await Promise.all([startSlapd(context, { suffix: acme, isOpen: true }), startPeople()]);
  const [theirs, ours] = await Promise.all(
    [slapd.url, mock.ldapUrl].map(async (url) => {
      const args = ["-LLL", "-o", "ldif-wrap=no", "-b", "cn=Subschema", "-s", "base", "+"];
      const { lines } = await perform(url, [0, ["ldapsearch", ...args]]);
      return new Map(lines.map((line) => [/^\w+: \( \S+/.exec(line)?.[0], line]));
    }),
  );
  const aliases: Record<string, string> = {
    userid: "uid",
    commonName: "cn",
    domainComponent: "dc",
    friendlyCountryName: "co",
  };
  const facts = (line: string) => ({
    name: /NAME (?:\( )?'(\w+)/.exec(line)?.[1].toLowerCase(),
    kind: / (STRUCTURAL|AUXILIARY|SINGLE-VALUE) /.exec(line)?.[1],
    must: /MUST (\(.*?\)|\w+)/
      .exec(line)?.[1]
      .match(/\w+/g)
      ?.map((name) => aliases[name] ?? name)
      .sort(),
  });
  const syntaxOf = (line: string) => /^attributeTypes.* SYNTAX ([\d.]+)/.exec(line)?.[1];
  const differing = [...ours].filter(([key, line]) => {
    const other = theirs.get(key);
    if (!key || !other) return key?.startsWith("objectClasses");
    return !isDeepStrictEqual(facts(line), facts(other)) || (syntaxOf(other) ?? syntaxOf(line)) !== syntaxOf(line);
  });
  // These four have a plainer syntax here, and a subentry needs no subtreeSpecification.
  const simplified = ["audio", "contextcsn", "entrycsn", "nisnetgrouptriple", "subentry"];
  expect(differing.map(([, line]) => facts(line).name).sort()).toEqual(simplified);
  expect([...ours.keys()].filter((key) => theirs.has(key)).length).toBeGreaterThan(170);
});
