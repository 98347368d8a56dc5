import { expect, test } from "vitest";
import { suffix } from "../support/ldap.js";
import { requirePython } from "../support/outside.js";
import { peopleLdif, people, startPeople } from "../support/people.js";
import { runProgram } from "../support/processes.js";
import { createProject } from "../support/project.js";
import { startSubman } from "../support/subman.js";

const connect = `
import json, sys, ldap3
url, suffix = sys.argv[1:]
c = ldap3.Connection(url, "cn=admin," + suffix, "secret", auto_bind=True, raise_exceptions=True)
schema = c.server.schema
for each in schema.object_classes.values():
    for name in each.must_contain + each.may_contain: schema.attribute_types[name]
    for name in each.superior or []: schema.object_classes[name]
for each in schema.attribute_types.values(): schema.ldap_syntaxes[each.syntax]
`;

test("Python's ldap3, which checks every name against cn=Subschema, works with its defaults", async (context) => {
  const python = await requirePython(context, "ldap3");
  const own = `dn: uid=zoe,${people}\nobjectClass: acmeBadge\nobjectClass: account\nbadgeColour;lang-en: red\n`;
  const { mock } = await startPeople({ fixtures: createProject().write("people.ldif", `${peopleLdif}\n${own}`) });
  const script = `${connect}
dn = "uid=dan,ou=people," + suffix
c.add(dn, ["inetOrgPerson", "posixAccount", "acmeBadge"], {"cn": "Dan", "sn": "Lee", "uidNumber": 7, "badgeColour": "blue"})
c.modify(dn, {"cn": [(ldap3.MODIFY_REPLACE, ["Daniel"])]})
password = c.extend.standard.modify_password(dn)
c.server.get_info_from_server(c)
c.search(suffix, "(&(objectClass=inetOrgPerson)(cn=daniel))", attributes=["cn", "entryUUID", "uidNumber", "createTimestamp"])
dan = c.entries[0]
badges = ldap3.Reader(c, ldap3.ObjectDef("acmeBadge", c), dn).search()
c.rebind(dn, password)
print(json.dumps([dan.cn.value, len(dan.entryUUID.value), dan.uidNumber.value, dan.createTimestamp.value.year > 2000,
    badges[0].badgeColour.value, c.extend.standard.who_am_i()]))
`;
  const { stdout, stderr } = await runProgram(python, ["-c", script, mock.ldapUrl, mock.ldapSuffix]);
  expect(stderr).toBe("");
  expect(JSON.parse(stdout)).toEqual(["Daniel", 36, 7, true, "blue", `dn:uid=dan,${people}`]);
});

test("ldap3 reads a contract's records", async (context) => {
  const python = await requirePython(context, "ldap3");
  const { mock } = await startSubman();
  const script = `${connect}
c.search(suffix, "(&(objectClass=livespecSubscriber)(id=1001+fixedLine))", attributes=["portBinding", "entryUUID"])
print(c.entries[0].portBinding.value)
`;
  const result = await runProgram(python, ["-c", script, mock.ldapUrl, suffix]);
  expect(result).toMatchObject({ stderr: "", stdout: "True\n" });
});
