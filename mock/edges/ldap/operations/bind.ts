import { dnTextOf } from "../../../state/directory/entry.js";
import { LdapError } from "../../../state/ldap/codec/ldap-error.js";
import type { BindRequest } from "../../../state/ldap/codec/requests.js";
import { hasPassword, isSame } from "../../../state/ldap/model/passwords.js";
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
  const isAdmin = model.normalDn(dn) === model.normalDn(adminDn);
  if (isAdmin && isSame(password, adminPassword)) return void Object.assign(session, { boundDn: adminDn, isAdmin });
  const parsed = model.parse(dn);
  const located = parsed && model.store.directory.find(parsed);
  if (!located || !hasPassword(located, password, model)) throw new LdapError("invalidCredentials", "");
  // As in OpenLDAP, an entry with the administrator's DN gives it a second password.
  Object.assign(session, { boundDn: dnTextOf(located), isAdmin });
}
