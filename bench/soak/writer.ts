import { LdapClient } from "../../mock/state/upstream/ldap-client.js";
import { send } from "../support/http.js";
import { collectionPath, subscriber } from "../support/subscribers.js";
import type { ProbedMock } from "./probed-mock.js";

export const collectionDn = "ou=subscriber,id=example.org,ou=realm,dc=example,dc=org";
const recordsEach = 25;

/** An event as a writer expects it. The reason is another at each write, and a delete has none. */
export function describeEvent(syncOp: string, id: string, reason = ""): string {
  return `${syncOp} ${id} ${reason}`;
}

/** Writes to records of its own, one write at a time, so that it knows their events and their order. */
export class Writer {
  /** Each is noted before its write is sent. */
  readonly expected: string[] = [];
  /** The reason of each record, oldest first. */
  readonly records = new Map<string, string>();
  #count = 0;

  private constructor(
    private readonly index: number,
    private readonly url: string,
    private readonly ldap: LdapClient,
  ) {}

  static async connect(index: number, { url, ldapUrl }: ProbedMock): Promise<Writer> {
    const ldap = new LdapClient(new URL(ldapUrl));
    await ldap.send({ type: "bind", version: 3, dn: "cn=admin,dc=example,dc=org", password: Buffer.from("secret") });
    return new Writer(index, url, ldap);
  }

  /** The index of the writer that an id belongs to. */
  static of(id: string): number {
    return parseInt(id);
  }

  ids(): string[] {
    return [...this.records.keys()];
  }

  async write(): Promise<void> {
    const count = this.#count++;
    const [newId, reason] = [`${this.index}-${count}+fixedLine`, `${this.index}-${count}`];
    const [id = "", oldReason = ""] = this.records.entries().next().value ?? [];
    const path = `${collectionPath}/${id}`;
    const kind = this.records.size < recordsEach ? "create" : ["patch", "rename", "ldap", "delete"][(count % 5) % 4];
    if (kind === "create") {
      this.#note("add", newId, reason);
      const body = { ...subscriber(count), id: newId, statusReason: reason };
      await send(this.url + collectionPath, { method: "POST", body });
    } else if (kind === "patch") {
      this.#note("modify", id, reason);
      await send(this.url + path, { method: "PATCH", body: { statusReason: reason } });
    } else if (kind === "rename") {
      this.#note("delete", id);
      this.#note("add", newId, oldReason);
      await send(`${this.url}/rename`, { method: "POST", body: { url: path, id: newId } });
    } else if (kind === "ldap") {
      this.#note("modify", id, reason);
      const dn = `serviceId=fixedLine+subscriberId=${id.replace("+fixedLine", "")},${collectionDn}`;
      const modifications = [{ operation: "replace" as const, name: "statusReason", values: [reason] }];
      await this.ldap.send({ type: "modify", dn, modifications }, { isEndless: true });
    } else {
      this.#note("delete", id);
      await send(this.url + path, { method: "DELETE" });
    }
  }

  #note(syncOp: string, id: string, reason?: string): void {
    this.expected.push(describeEvent(syncOp, id, reason));
    this.records.delete(id);
    if (reason !== undefined) this.records.set(id, reason);
  }
}
