import fc from "fast-check";
import { expect, test, type TestContext } from "vitest";
import { asAdmin, codeOf, ldapAt, suffix, syncFrom, type SyncMessage } from "../support/ldap.js";
import { runProgram } from "../support/processes.js";
import { startSlapd } from "../support/slapd.js";
import { startSubman } from "../support/subman.js";

async function startBoth(context: TestContext) {
  const urls = [(await startSlapd(context)).url, (await startSubman({ empty: true })).mock.ldapUrl];
  await (await ldapAt(urls[0])).client.add(suffix, { objectClass: ["dcObject", "organization"], o: "example" });
  return urls;
}

const base = `ou=in,${suffix}`;
const name = fc.constantFrom("cn=a", "cn=A", "cn=b", "cn=c", "cn=Jö", "cn=d+sn=yes");
const dn = fc
  .tuple(name, fc.constantFrom("ou=in", "ou=in", "ou=in", "ou=deep,ou=in", "ou=out", "ou=gone"))
  .map((rdns) => `${rdns.join()},${suffix}`);
const change = fc.record({
  operation: fc.constantFrom("add", "delete", "replace"),
  type: fc.constantFrom("description", "description", "title", "entryUUID"),
  values: fc.array(fc.constantFrom("x", "X", "y"), { minLength: 1, maxLength: 2 }),
});
const step = fc.record({
  kind: fc.constantFrom("add", "add", "modify", "modify", "toggle", "move", "delete", "compare", "prune"),
  dn,
  to: dn,
  change,
  flag: fc.boolean(),
});
type Step = typeof step extends fc.Arbitrary<infer T> ? T : never;

function perform(
  { client, change }: Awaited<ReturnType<typeof ldapAt>>,
  { kind, dn, to, change: { operation, type, values }, flag }: Step,
) {
  const kindOfEntry = flag ? "watched" : "other";
  return {
    add: () => client.add(dn, { objectClass: "inetOrgPerson", sn: "yes", ou: kindOfEntry }),
    modify: () =>
      change(dn, operation, type, ...(type === "entryUUID" ? ["5f0c1d52-7a3e-4b69-9c41-0d8e2b7f6a01"] : values)),
    toggle: () => change(dn, "replace", "ou", kindOfEntry),
    move: () => client.modifyDN(dn, to.replace("+sn=yes", "")),
    delete: () => client.del(dn),
    compare: () =>
      client.compare(dn, "description", values[0]).then((isEqual) => Promise.reject({ code: isEqual ? 6 : 5 })),
    prune: () => client.del(base),
  }[kind]();
}

/** UUIDs and cookies differ between servers, so they become the order of first appearance, and whether there is one. */
function comparable(messages: SyncMessage[], uuids: string[]) {
  const numberOf = (uuid: string) => (uuids.includes(uuid) ? uuids.indexOf(uuid) : uuids.push(uuid) - 1);
  return messages
    .filter(({ kind }) => kind !== "newCookie")
    .map(({ uuid, cookie, ...rest }) => ({ ...rest, entry: uuid && numberOf(uuid), hasCookie: Boolean(cookie) }));
}

async function record(url: string, steps: Step[]) {
  const ldap = await ldapAt(url);
  for (const ou of [base, `ou=deep,${base}`, `ou=out,${suffix}`])
    await ldap.client.add(ou, { objectClass: "organizationalUnit" });
  const filter = { kind: "equal", attribute: "ou", value: "watched" } as const;
  const live = await syncFrom(url, base, { filter });
  const codes: string[] = [];
  const messages = [...live.refresh];
  const cookies: string[] = [];
  for (const [index, each] of steps.entries()) {
    // That would remove sn, which the class requires, and only slapd checks a free-form entry against its class.
    if (each.kind === "move" && each.dn.includes("+")) continue;
    codes.push(`${index} ${each.kind} ${each.dn}: ${await codeOf(perform(ldap, each))}`);
    if (index % 50 === 0) cookies.push((await syncFrom(url, base, { filter })).cookie!);
  }
  await ldap.client.add(`cn=end,${base}`, { objectClass: "inetOrgPerson", sn: "end", ou: "watched" });
  messages.push(...(await live.until(({ dn }) => dn === `cn=end,${base}`)));

  const uuids: string[] = [];
  const persisted = comparable(messages, uuids);
  const resumes = [];
  for (const cookie of cookies) {
    const { refresh } = await syncFrom(url, base, { filter, cookie });
    resumes.push(
      comparable(
        refresh.filter(({ kind }) => kind !== "idSet"),
        uuids,
      ).sort((a, b) => Number(a.entry ?? 1e9) - Number(b.entry ?? 1e9)),
    );
  }
  return { codes, persisted, resumes };
}

test.for([1, 2])(
  "the same operations give the same result codes and sync messages as slapd (seed %i)",
  async (seed, context) => {
    const steps = fc.sample(step, { seed, numRuns: 400, unbiased: true });
    const [slapd, mock] = await Promise.all((await startBoth(context)).map((url) => record(url, steps)));
    expect(mock.codes).toEqual(slapd.codes);
    expect(mock.persisted).toEqual(slapd.persisted);
    expect(mock.resumes).toEqual(slapd.resumes);
    expect(new Set(slapd.codes.map((line) => line.split(": ")[1])).size).toBeGreaterThan(7);
    expect(slapd.persisted.length).toBeGreaterThan(30);
  },
);

test("searches select the same entries and attributes as slapd", async (context) => {
  const people = [
    "cn=Jö Smith|sn: Smith|uidNumber: 9|telephoneNumber: +1 555-0100|cn;lang-de: Johann|manager: CN=A\\2Bb, " + suffix,
    "cn=a\\+b|sn: a*b|uidNumber: 10|description: back\\slash",
    "cn=c+sn=d|uidNumber: 6|description: two  spaces",
  ];
  const ldif = people.map((person) =>
    person
      .replace(/^[^|]+/, `dn: $&,${base}|objectClass: inetOrgPerson|objectClass: extensibleObject`)
      .replaceAll("|", "\n"),
  );
  const input = [`dn: ${base}\nobjectClass: organizationalUnit`, ...ldif].join("\n\n");
  const filters = [
    "(cn=JÖ  smith)",
    "(cn=j\\c3\\b6*)",
    "(sn=a\\2ab)",
    "(description=*\\5c*)",
    "(cn=*ö s*h)",
    "(cn=*ös*)",
    "(description=two spaces)",
    "(uidNumber>=9)",
    "(uidNumber<=9)",
    "(!(uidNumber=x))",
    "(|(uidNumber=x)(sn=d))",
    "(&)",
    "(|)",
    "(!(description=*))",
    "(sn~=smith)",
    "(objectClass=person)",
    "(commonName=johann)",
    "(2.5.4.4=d)",
    "(cn;lang-de=*)",
    "(telephoneNumber=+15550100)",
    `(manager=cn=a\\5c+b,${suffix})`,
    "(sn:caseExactMatch:=smith)",
    "(sn:2.5.13.5:=Smith)",
    "(ou:dn:=in)",
    "(:caseExactMatch:=Smith)",
    "(uidNumber:1.2.840.113556.1.4.803:=2)",
    "(createTimestamp>=20000101000000Z)",
    "(hasSubordinates=TRUE)",
    "(cn=)",
  ];
  const searches = [
    ...filters.map((filter) => [filter, "1.1"]),
    ...["base", "one", "sub", "children"].map((scope) => ["-s", scope, "1.1"]),
    ["(uidNumber=*)", "CN", "surname", "entryDN", "structuralObjectClass"],
    ["-A", "(sn=d)", "*"],
    ["-b", `SN=D+cn=C,${base}`],
    ["-b", `cn=x,cn=y,${base}`],
    ["-b", "dc=other"],
  ];
  const [slapd, mock] = await Promise.all(
    (await startBoth(context)).map(async (url) => {
      expect((await runProgram("ldapadd", asAdmin(url), { input })).stderr).toBe("");
      const results = [];
      for (const args of searches) {
        const { code, stdout, stderr } = await runProgram("ldapsearch", [
          ...asAdmin(url),
          "-LLL",
          ...(args.includes("-b") ? [] : ["-b", base]),
          ...args,
        ]);
        results.push({ args, code, lines: stdout.split("\n").sort(), matched: /Matched DN: .*/.exec(stderr)?.[0] });
      }
      return results;
    }),
  );
  expect(mock).toEqual(slapd);
});
