import { once } from "node:events";
import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { connect } from "node:net";
import { delimiter, join, resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { directorySchemaOf, schemaDefinitions } from "../../../common/contract/directory-schema.js";
import { describeFileError, InputError } from "../../../common/input/input-error.js";
import type { Contract } from "../../../runtime/contract/contract.js";
import { adminDnOf } from "../directory/directory.js";
import { hashPassword } from "../ldap/model/passwords.js";
import { suffixNamed } from "../ldap/model/suffix.js";

export interface SlapdOptions {
  contract: Contract;
  /** For the configuration, which is written anew, and the database, which is kept. */
  folder: string;
  port: number;
  adminPassword: string;
  ldapSuffix?: string;
}

const programFolders = ["/usr/sbin", "/usr/local/libexec", "/opt/homebrew/opt/openldap/libexec"];
const schemaFolders = [
  "/etc/ldap/schema",
  "/opt/homebrew/etc/openldap/schema",
  "/usr/local/etc/openldap/schema",
  "/etc/openldap/schema",
];
const moduleFolders = ["/usr/lib/ldap", "/usr/lib64/openldap", "/usr/lib/openldap"];

/** Writes what a local OpenLDAP needs to be a mock's upstream, and returns the command that runs it. */
export function setUpSlapd({ contract, folder: given, port, adminPassword, ldapSuffix }: SlapdOptions): {
  program: string;
  args: string[];
  url: string;
} {
  const program = find([...(process.env.PATH ?? "").split(delimiter), ...programFolders], "slapd");
  const core = find(schemaFolders, "core.schema");
  if (program === undefined || core === undefined)
    throw new InputError("OpenLDAP is not installed. On Debian: apt-get install slapd");
  const folder = resolve(given);
  const suffix = suffixNamed(ldapSuffix);
  const { attributeTypes, objectClasses } = schemaDefinitions(directorySchemaOf(contract));
  const schema = [
    ...attributeTypes.map((each) => `attributetype ${each}`),
    ...objectClasses.map((each) => `objectclass ${each}`),
  ];
  const standard = ["core", "cosine", "inetorgperson", "nis"].map((name) => join(core, "..", `${name}.schema`));
  const config = [
    ...[...standard, join(folder, "directory.schema")].map((file) => `include ${JSON.stringify(file)}`),
    // Some builds have these compiled in.
    ...["back_mdb.so", "syncprov.so"]
      .flatMap((name) => find(moduleFolders, name) ?? [])
      .map((file) => `moduleload ${file}`),
    "sizelimit unlimited",
    "sockbuf_max_incoming_auth 33554431",
    "database mdb",
    `suffix ${JSON.stringify(suffix.dn)}`,
    `rootdn ${JSON.stringify(adminDnOf(suffix))}`,
    `rootpw ${hashPassword(adminPassword)}`,
    `directory ${JSON.stringify(join(folder, "db"))}`,
    "maxsize 17179869184",
    "index objectClass,entryCSN,entryUUID eq",
    // Records hold secrets, and the administrator needs no rule.
    "access to * by anonymous auth",
    "overlay syncprov",
    "syncprov-checkpoint 1 1",
    "syncprov-sessionlog 10000",
  ];
  try {
    mkdirSync(join(folder, "db"), { recursive: true, mode: 0o700 });
    writeFileSync(join(folder, "directory.schema"), `${schema.join("\n")}\n`);
    writeFileSync(join(folder, "slapd.conf"), `${config.join("\n")}\n`, { mode: 0o600 });
  } catch (error) {
    throw new InputError(`cannot be written: ${describeFileError(error)}`, { file: folder });
  }
  const url = `ldap://127.0.0.1:${port}`;
  return { program, url, args: ["-f", join(folder, "slapd.conf"), "-h", url, "-d", "none"] };
}

/** slapd says that it is starting just before it listens, so only a connection shows that it does. */
export async function untilListening(url: string): Promise<void> {
  for (let attempt = 1; ; attempt++) {
    const socket = connect(Number(new URL(url).port), "127.0.0.1");
    try {
      await once(socket, "connect");
      return;
    } catch (error) {
      if (attempt === 200) throw error;
      await delay(25);
    } finally {
      socket.destroy();
    }
  }
}

function find(folders: string[], name: string): string | undefined {
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
}
