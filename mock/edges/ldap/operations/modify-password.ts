import { randomBytes } from "node:crypto";
import { BerError, BerReader } from "../../../../common/ber/ber-reader.js";
import { BerWriter } from "../../../../common/ber/ber-writer.js";
import { isFreeForm } from "../../../state/directory/entry.js";
import { LdapError, resultCodes } from "../../../state/ldap/codec/ldap-error.js";
import type { Result } from "../../../state/ldap/codec/responses.js";
import { hashPassword, hasPassword } from "../../../state/ldap/model/passwords.js";
import type { Operation } from "./operation.js";
import { commit } from "./write.js";

const maxPasswordBytes = 4096;

/** RFC 3062, which ldappasswd sends. Users change their own password, and the administrator anyone's. */
export async function modifyPassword(value: Buffer | undefined, { service, session }: Operation): Promise<Result> {
  const { model } = service;
  if (session.boundDn === "") throw new LdapError("strongerAuthRequired", "bind before you change a password");
  const { user, oldPassword, newPassword } = readPasswordRequest(value);
  if (oldPassword?.length === 0 || newPassword?.length === 0)
    throw new LdapError("unwillingToPerform", "a password cannot be empty");
  if (newPassword && newPassword.length > maxPasswordBytes)
    throw new LdapError("adminLimitExceeded", `a password may have ${maxPasswordBytes} bytes`);
  const dn = user?.length ? user.toString() : session.boundDn;
  const password = newPassword ?? randomBytes(9).toString("base64url");

  await commit(model, (writer) => {
    const target = model.get(dn);
    if (!session.isAdmin && model.normalDn(dn) !== model.normalDn(session.boundDn))
      throw new LdapError("insufficientAccessRights", "only the administrator may change another's password");
    if (!isFreeForm(target.entry.attributes))
      throw new LdapError("unwillingToPerform", "a contract's record cannot bind, so it has no password");
    if (oldPassword && !hasPassword(target, oldPassword, model))
      throw new LdapError("unwillingToPerform", "the old password is wrong");
    const values = [hashPassword(password)];
    writer.perform({ type: "modify", dn, modifications: [{ operation: "replace", name: "userPassword", values }] });
  });
  if (newPassword) return { code: resultCodes.success };
  const generated = BerWriter.encode((writer) => writer.sequence(() => writer.bytes(password, 0x80)));
  return { code: resultCodes.success, value: generated };
}

function readPasswordRequest(value: Buffer | undefined): { user?: Buffer; oldPassword?: Buffer; newPassword?: Buffer } {
  if (!value) return {};
  try {
    const fields = new BerReader(value).nested();
    const [user, oldPassword, newPassword] = [0x80, 0x81, 0x82].map((tag) => fields.optionalBytes(tag));
    if (fields.tag !== undefined) throw new BerError("a field is unknown or out of order");
    return { user, oldPassword, newPassword };
  } catch (error) {
    throw error instanceof BerError
      ? new LdapError("protocolError", `invalid password request: ${error.message}`)
      : error;
  }
}
