import { expect, test } from "vitest";
import { people, startPeople } from "../../support/people.js";

test("cn=Subschema gains the names that entries bring, keeps them, and stays well-formed", async () => {
  const { ldap } = await startPeople();
  const ownDefinitions = async () => {
    const [entry] = await ldap.entries("cn=Subschema", { scope: "base", attributes: ["+"] });
    const all = [entry.attributeTypes, entry.objectClasses].flat().map(String);
    return all.flatMap((each) => /^\( 2\.25\.\d+\.[34]\.\d+ (.*) \)$/.exec(each)?.[1] ?? []);
  };
  expect(await ownDefinitions()).toEqual([]);
  await ldap.client.add(`cn=door,${people}`, { objectClass: ["acmeDoor", "it's ( odd"], floor: "2" });
  await ldap.client.del(`cn=door,${people}`);
  await ldap.client.add(`cn=desk,${people}`, { objectClass: ["acmeAsset", "device"], FLOOR: "3" });
  expect(await ownDefinitions()).toEqual([
    expect.stringMatching(/^NAME 'floor' EQUALITY caseIgnoreMatch /),
    "NAME 'acmeDoor' SUP top STRUCTURAL MAY ( floor $ cn )",
    "NAME 'acmeAsset' SUP top AUXILIARY MAY ( floor )",
  ]);
});
