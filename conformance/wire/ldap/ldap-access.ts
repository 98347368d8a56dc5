import { InputError } from "../../../common/input/input-error.js";
import { messageOf } from "../../../runtime/base/json.js";
import type { Sanitize } from "../../results/sanitize.js";
import { LdapConnection } from "./ldap-connection.js";
import { bindRequest } from "./requests.js";

export interface LdapOptions {
  /** `ldap://` or `ldaps://`. */
  url: string;
  /** Where the records are. `dc=example,dc=org` by default. */
  suffix?: string;
  /** `cn=admin` under the suffix by default. */
  bindDn?: string;
  /** `secret` by default. */
  password?: string;
}

export type LdapAccess = Required<LdapOptions>;

export function resolveLdap(options: LdapOptions): LdapAccess {
  const { suffix = "dc=example,dc=org", bindDn = `cn=admin,${suffix}`, password = "secret" } = options;
  const url = URL.canParse(options.url) ? new URL(options.url) : undefined;
  if (!url?.hostname || !["ldap:", "ldaps:"].includes(url.protocol) || url.username || url.pathname.length > 1) {
    throw new InputError("The LDAP URL must be ldap://HOST[:PORT] or ldaps://HOST[:PORT], with no login or DN in it.");
  }
  return { url: `${url.protocol}//${url.host}`, suffix, bindDn, password };
}

/** A directory that cannot be used is the user's mistake, and no verdict on the server. */
export async function requireDirectory(access: LdapAccess, timeout: number, sanitize: Sanitize): Promise<void> {
  const connection = new LdapConnection(access.url, timeout);
  const { code } = await connection
    .call(bindRequest(access))
    .catch((error: unknown) => {
      throw new InputError(sanitize(`Cannot reach ${access.url}: ${messageOf(error)}.`));
    })
    .finally(() => connection.close());
  if (code === 0) return;
  const advice = "Check --ldap-bind-dn and --ldap-password.";
  throw new InputError(sanitize(`${access.url} refuses the bind as ${access.bindDn} with result ${code}. ${advice}`));
}
