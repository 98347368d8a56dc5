import { messageOf, preview } from "../../runtime/base/json.js";
import type { Leftover } from "../results/report.js";
import { CannotRun, NotApplicable } from "../results/verdicts.js";
import type { LdapAccess } from "../wire/ldap/ldap-access.js";
import { LdapConnection } from "../wire/ldap/ldap-connection.js";
import { addRequest, bindRequest, deleteRequest, type LdapRequest, searchRequest } from "../wire/ldap/requests.js";
import { type LdapResponse, type LdapResult, noSuchObject } from "../wire/ldap/responses.js";
import { bears } from "./claim.js";
import type { Sweeper } from "./ledger.js";
import { interruption, type Session } from "./session.js";

/** Splits at the first comma that is not escaped. */
export function splitDn(dn: string): { rdn: string; parent: string } {
  const [rdn = ""] = /^(?:\\.|[^,\\])*/.exec(dn) ?? [];
  return { rdn, parent: dn.slice(rdn.length + 1) };
}

/** One check's dealings with the LDAP server. */
export class Directory implements Sweeper {
  /** The entries to delete afterwards. */
  readonly #created = new Set<string>();
  readonly connection: LdapConnection;

  private constructor(
    readonly session: Session,
    readonly access: LdapAccess,
  ) {
    this.connection = this.#connect();
  }

  static async open(session: Session, sweepers = session.sweepers): Promise<Directory> {
    if (!session.setup.ldap) throw new NotApplicable("it needs --ldap");
    const directory = new Directory(session, session.setup.ldap);
    sweepers.push(directory);
    await directory.require(bindRequest(directory.access));
    return directory;
  }

  async call(request: LdapRequest, listener?: (response: LdapResponse) => void): Promise<LdapResult> {
    if (this.session.setup.signal.aborted) throw interruption();
    const foreign = request.touches?.find((dn) => !this.isOwn(dn));
    if (foreign !== undefined)
      throw new CannotRun(`an LDAP write was not sent, since ${foreign} may be someone else's`);
    const answer = this.session.trace.add(`LDAP ${request.summary}`);
    const result = await this.connection.call(request, listener);
    answer(result.code);
    return result;
  }

  /** Whether an entry, or one above it, has a name that the run invented. */
  isOwn(dn: string): boolean {
    return bears(dn, this.session.setup.mark);
  }

  /** For a request that puts an entry at a DN. The DN is entered first, since the answer may never come. */
  async create(dn: string, request: LdapRequest): Promise<void> {
    this.session.ledger.requireOpen(this.access.suffix);
    this.#created.add(dn);
    await this.require(request).catch((error: unknown) => {
      // It was refused or never sent, so whatever is at that DN is not ours.
      if (error instanceof CannotRun) this.#created.delete(dn);
      throw error;
    });
  }

  /** Every server's schema has organizational units. */
  async addUnit(dn: string, description: string): Promise<void> {
    const ou = splitDn(dn).rdn.slice("ou=".length);
    await this.create(dn, addRequest(dn, { objectClass: "organizationalUnit", ou, description }));
  }

  /** For a request that sets a check up. */
  async require(request: LdapRequest, listener?: (response: LdapResponse) => void): Promise<void> {
    const { code, message } = await this.call(request, listener);
    const verb = request.summary.replace(/ .*/, "");
    if (code !== 0) throw new CannotRun(`an LDAP ${verb} got the result ${code}, ${preview(message)}`);
  }

  /** Asking for the DN, rather than building it, leaves the layout to the server. */
  async dnOf(uuid: string): Promise<string | undefined> {
    let dn: string | undefined;
    const search = searchRequest({
      base: this.access.suffix,
      scope: "sub",
      filter: ["entryUUID", uuid],
      attributes: ["1.1"],
    });
    await this.require(search, (response) => response.kind === "entry" && (dn = response.dn));
    return dn;
  }

  /** On a new connection, since the check's own may be what broke. The longest DN goes first: it has no children. */
  async sweep(): Promise<Leftover[]> {
    this.connection.close();
    if (this.#created.size === 0) return [];
    const connection = this.#connect();
    let reason = "";
    try {
      await connection.call(bindRequest(this.access));
      for (const dn of [...this.#created].sort((left, right) => right.length - left.length)) {
        const { code } = await connection.call(deleteRequest(dn));
        const after = await connection.call(searchRequest({ base: dn, scope: "one", attributes: ["1.1"] }));
        if (after.code === noSuchObject || (after.code !== 0 && [0, noSuchObject].includes(code)))
          this.#created.delete(dn);
        else reason ||= `an LDAP delete got the result ${code}, and the entry is still there`;
      }
    } catch (error) {
      reason = messageOf(error);
    }
    connection.close();
    const { leftBehind } = this.session.setup;
    if (this.#created.size > 0) leftBehind.set(this, this.access.suffix);
    else leftBehind.delete(this);
    return [...this.#created].map((path) => ({ path, reason }));
  }

  #connect(): LdapConnection {
    return new LdapConnection(this.access.url, this.session.setup.connection.timeout);
  }
}
