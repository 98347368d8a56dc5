import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { BerWriter } from "../../../common/ber/ber-writer.js";
import { oids } from "../../../mock/state/ldap/codec/oids.js";
import { codeOf, ldapAt, realmDn } from "../../support/ldap.js";
import { people, startPeople } from "../../support/people.js";
import { startSubman } from "../../support/subman.js";

test("SHA-2 hashes bind, salted or not, and an unknown scheme never does", async () => {
  const { mock, ldap } = await startPeople();
  const { client } = await ldapAt(mock.ldapUrl, { anonymous: true });
  const ann = `uid=ann,${people}`;
  for (const scheme of ["SHA256", "SSHA256", "SHA384", "SSHA384", "SHA512", "SSHA512", "PBKDF2-SHA256"]) {
    const salt = Buffer.from(scheme.startsWith("SS") ? "salt" : "");
    const hash = createHash(`sha${scheme.slice(-3)}`)
      .update("pw")
      .update(salt)
      .digest();
    const stored = `{${scheme}}${Buffer.concat([hash, salt]).toString("base64")}`;
    await ldap.change(ann, "replace", "userPassword", stored);
    const codes = [await codeOf(client.bind(ann, "pw")), await codeOf(client.bind(ann, stored))];
    expect(codes, scheme).toEqual([scheme.startsWith("PBKDF2") ? 49 : 0, 49]);
  }
});

test("a password change is refused for a record, and when it is empty, too long or malformed", async () => {
  const { client } = await ldapAt((await startSubman()).mock.ldapUrl);
  const change = (password: string, tag = 0x82) => {
    const value = BerWriter.encode((writer) =>
      writer.sequence(() => {
        writer.bytes(realmDn, 0x80);
        writer.bytes(password, tag);
      }),
    );
    return client.exop(oids.modifyPassword, value);
  };
  await expect(change("new")).rejects.toThrow(/record cannot bind/);
  await expect(change("")).rejects.toThrow(/cannot be empty/);
  expect(await codeOf(change("x".repeat(4097)))).toBe(11);
  expect(await codeOf(change("new", 0x85))).toBe(2);
});
