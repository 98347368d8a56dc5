import { onTestFinished } from "vitest";
import { startMock } from "../../mock/index.js";
import { ldapAt } from "./ldap.js";
import { createProject } from "./project.js";

export const acme = "dc=acme,dc=test";
export const [people, groups] = [`ou=people,${acme}`, `ou=groups,${acme}`];

export const person = (uid: string, sn = "Lee") =>
  `dn: uid=${uid},${people}\nobjectClass: inetOrgPerson\nuid: ${uid}\ncn: ${uid}\nsn: ${sn}\nuserPassword: ${uid}-secret\n`;

export const branches = `dn: ${acme}
objectClass: dcObject
objectClass: organization
dc: acme
o: Acme Ltd

dn: ${people}
objectClass: organizationalUnit
ou: people

dn: ${groups}
objectClass: organizationalUnit
ou: groups

dn: cn=staff,${groups}
objectClass: groupOfNames
cn: staff
member: uid=ann,${people}
`;

export const peopleLdif = [branches, person("ann"), person("bob"), person("cy")].join("\n");

export async function startPeople(options = {}) {
  const mock = await startMock({ fixtures: createProject().write("people.ldif", peopleLdif), ...options });
  onTestFinished(mock.stop);
  return { mock, ldap: await ldapAt(mock.ldapUrl, { top: acme }) };
}
