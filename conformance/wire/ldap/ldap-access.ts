import { InputError } from "../../../common/input/input-error.js";
import { messageOf } from "../../../runtime/base/json.js";
import type { Sanitize } from "../../results/sanitize.js";
import { LdapConnection } from "./ldap-connection.js";
import { bindRequest, searchRequest } from "./requests.js";
import { noSuchObject } from "./responses.js";

export interface LdapOptions {
  /** `ldap://` or `ldaps://`. */
  url: string;
  /** Where the records are. By default the server's root DSE tells it. */
  suffix?: string;
  /** `cn=admin` under the suffix by default. */
  bindDn?: string;
  /** `secret` by default. */
  password?: string;
}

export type LdapAccess = Required<LdapOptions>;

const defaultSuffix = "dc=example,dc=org";

/** Finds out what the options leave open. A directory that cannot be used is the user's mistake, and no verdict on it. */
export async function resolveLdap(options: LdapOptions, timeout: number, sanitize: Sanitize): Promise<LdapAccess> {
  const parsed = URL.parse(options.url);
  if (
    !parsed?.hostname ||
    !["ldap:", "ldaps:"].includes(parsed.protocol) ||
    parsed.username ||
    parsed.pathname.length > 1
  ) {
    throw new InputError("The LDAP URL must be ldap://HOST[:PORT] or ldaps://HOST[:PORT], with no login or DN in it.");
  }
  const url = `${parsed.protocol}//${parsed.host}`;
  const { password = "secret" } = options;
  const connection = new LdapConnection(url, timeout);
  const bindAs = async (bindDn: string): Promise<void> => {
    const { code } = await connection.call(bindRequest({ bindDn, password }));
    if (code === 0) return;
    const advice = "Check --ldap-bind-dn and --ldap-password.";
    throw new InputError(sanitize(`${url} refuses the bind as ${bindDn} with result ${code}. ${advice}`));
  };
  try {
    // Some servers show their root DSE only to those who have bound.
    if (options.bindDn !== undefined) await bindAs(options.bindDn);
    const suffix = options.suffix ?? chooseSuffix(await namingContexts(connection), options.bindDn, url, sanitize);
    const { bindDn = `cn=admin,${suffix}` } = options;
    if (options.bindDn === undefined) await bindAs(bindDn);
    const { code } = await connection.call(searchRequest({ base: suffix, scope: "base", attributes: ["1.1"] }));
    if (code === noSuchObject)
      throw new InputError(sanitize(`${url} has no entry ${suffix}. Add it, or name another with --ldap-suffix.`));
    return { url, suffix, bindDn, password };
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(sanitize(`Cannot reach ${url}: ${messageOf(error)}.`));
  } finally {
    connection.close();
  }
}

async function namingContexts(connection: LdapConnection): Promise<string[]> {
  let contexts: string[] = [];
  await connection.call(searchRequest({ base: "", scope: "base", attributes: ["namingContexts"] }), (response) => {
    if (response.kind === "entry") contexts = response.attributes.get("namingcontexts") ?? [];
  });
  return contexts;
}

function chooseSuffix(contexts: string[], bindDn: string | undefined, url: string, sanitize: Sanitize): string {
  const holding = (dn: string): string[] => contexts.filter((each) => `,${plainDn(dn)}`.endsWith(`,${plainDn(each)}`));
  // Those of cn=config, cn=accesslog and cn=changelog are the server's own.
  const forData = contexts.filter((each) => each !== "" && !/^cn=[^,]*$/i.test(each));
  if (forData.length === 0 || forData.some((each) => plainDn(each) === defaultSuffix)) return defaultSuffix;
  const [only, other] = forData.length > 1 ? holding(bindDn ?? "").filter((each) => forData.includes(each)) : forData;
  if (only !== undefined && other === undefined) return only;
  throw new InputError(sanitize(`${url} has several suffixes: ${forData.join("; ")}. Name one with --ldap-suffix.`));
}

/** DNs are compared without case, and without spaces around their commas. */
export function plainDn(dn: string): string {
  return dn.toLowerCase().replace(/ *, */g, ",");
}
