import { createHash, timingSafeEqual } from "node:crypto";
import { dnTextOf } from "../../../state/directory/entry.js";
import { LdapError } from "../../../state/ldap/codec/ldap-error.js";
import type { BindRequest } from "../../../state/ldap/codec/requests.js";
import type { Value } from "../../../state/ldap/codec/value.js";
import type { Operation } from "./operation.js";

/** Binds as the administrator, or as a free-form entry with a `userPassword`, which may then do what anyone may. */
export function bind({ version, dn, password }: BindRequest, { session, service }: Operation): void {
  Object.assign(session, { boundDn: "", isAdmin: false });
  session.pages.clear();
  if (version !== 3) throw new LdapError("protocolError", "only LDAP version 3 is served");
  if (!password) throw new LdapError("authMethodNotSupported", "only simple bind is served");
  if (dn === "" && password.length === 0) return;
  if (password.length === 0) throw new LdapError("unwillingToPerform", "a bind with a name needs a password");

  const { model, adminPassword } = service;
  const { adminDn } = model.store.directory;
  if (model.normalDn(dn) === model.normalDn(adminDn) && isSame(password, adminPassword)) {
    return void Object.assign(session, { boundDn: adminDn, isAdmin: true });
  }
  const parsed = model.parse(dn);
  const located = parsed && model.store.directory.find(parsed);
  const stored = located && model.attributesOf(located, true).find(({ name }) => name === "userPassword");
  if (!located || !stored?.values.some((value) => isPassword(password, value)))
    throw new LdapError("invalidCredentials", "");
  session.boundDn = dnTextOf(located);
}

function isPassword(given: Buffer, stored: Value): boolean {
  const [, scheme, encoded = ""] = /^\{(\w+)\}(.*)$/s.exec(stored.toString()) ?? [];
  if (scheme === undefined) return isSame(given, stored);
  const hashAndSalt = Buffer.from(encoded, "base64");
  const hash = createHash("sha1").update(given).update(hashAndSalt.subarray(20)).digest();
  return /^S?SHA$/i.test(scheme) && isSame(hash, hashAndSalt.subarray(0, 20));
}

export function isSame(a: Value, b: Value): boolean {
  const digest = (value: Value): Buffer => createHash("sha256").update(value).digest();
  return timingSafeEqual(digest(a), digest(b));
}
