import { BerReader } from "../../../common/ber/ber-reader.js";
import { tags } from "../../../common/ber/tags.js";
import { Deviation } from "../../results/verdicts.js";
import { syncOid } from "../../wire/ldap/requests.js";
import type { LdapEntry, LdapResponse } from "../../wire/ldap/responses.js";

const states = ["present", "add", "modify", "delete"] as const;
const infoTags = { newCookie: 0x80, refreshPresent: 0xa2, idSet: 0xa3 };

/** What a consumer has stored: entries by UUID in hex, and the cookie that stands for them. */
export interface Checkpoint {
  entries: Map<string, LdapEntry>;
  cookie?: Buffer;
}

export interface Notice {
  state: (typeof states)[number];
  uuid: string;
  dn: string;
}

/** The consumer's side of RFC 4533: it applies one search's messages, in a present phase, a delete phase or both. */
export class Replica implements Checkpoint {
  readonly entries: Map<string, LdapEntry>;
  cookie: Buffer | undefined;
  isRefreshed = false;
  /** What came after the refresh, and each place since at which the consumer could have stopped. */
  readonly notices: Notice[] = [];
  readonly checkpoints: Checkpoint[] = [];
  readonly #mentioned = new Set<string>();

  constructor(from?: Checkpoint) {
    this.entries = new Map(from?.entries);
    this.cookie = from?.cookie;
  }

  /** Gives a line for the trace. */
  apply(response: LdapResponse): string {
    const { cookie, isRefreshed } = this;
    const line = this.#read(response);
    if (this.isRefreshed && this.cookie && (this.cookie !== cookie || !isRefreshed)) {
      this.checkpoints.push({ entries: new Map(this.entries), cookie: this.cookie });
    }
    return this.cookie === cookie ? line : `${line}, cookie ${String(this.cookie)}`;
  }

  #read(response: LdapResponse): string {
    if (response.kind === "entry") return this.#readEntry(response);
    if (response.kind === "intermediate" && response.oid === syncOid(4) && response.value) {
      return this.#readInfo(new BerReader(response.value));
    }
    if (response.kind !== "result") return response.kind;
    if (response.code === 0) {
      const done = controlOf(response.controls.get(syncOid(3)), "a Sync Done control with the result");
      this.#takeCookie(done.optionalBytes());
      if (!done.optionalBoolean()) this.#dropUnmentioned();
      this.isRefreshed = true;
    }
    return `result ${response.code}`;
  }

  #readEntry(entry: LdapEntry): string {
    const control = controlOf(entry.controls.get(syncOid(2)), `a Sync State control with ${entry.dn}`);
    const [state, uuid] = [states[control.enumerated()], control.bytes().toString("hex")];
    if (!state || uuid.length !== 32) {
      throw new Deviation({
        expected: `a known state and a UUID of 16 bytes with ${entry.dn}`,
        actual: `${state ?? "another state"} ${uuid}`,
      });
    }
    this.#takeCookie(control.optionalBytes());
    this.#mentioned.add(uuid);
    if (state === "delete") this.entries.delete(uuid);
    else if (state !== "present") this.entries.set(uuid, entry);
    if (this.isRefreshed) this.notices.push({ state, uuid, dn: entry.dn });
    return `${state} ${entry.dn} ${uuid}`;
  }

  #readInfo(value: BerReader): string {
    const { tag } = value;
    if (tag === infoTags.newCookie) {
      this.#takeCookie(value.bytes(tag));
      return "newcookie";
    }
    const info = value.nested(tag);
    this.#takeCookie(info.optionalBytes());
    const flag = info.optionalBoolean();
    if (tag === infoTags.idSet) {
      const uuids = info.nested(tags.set).all((set) => set.bytes().toString("hex"));
      for (const uuid of uuids) {
        if (!flag) this.#mentioned.add(uuid);
        else if (this.entries.delete(uuid) && this.isRefreshed) this.notices.push({ state: "delete", uuid, dn: "" });
      }
      return `syncIdSet of ${uuids.length} ${flag ? "deleted" : "present"}`;
    }
    if (tag === infoTags.refreshPresent) this.#dropUnmentioned();
    if (flag ?? true) this.isRefreshed = true;
    return tag === infoTags.refreshPresent ? "refreshPresent" : "refreshDelete";
  }

  #takeCookie(cookie: Buffer | undefined): void {
    if (cookie?.length) this.cookie = Buffer.from(cookie);
  }

  #dropUnmentioned(): void {
    for (const uuid of this.entries.keys()) if (!this.#mentioned.has(uuid)) this.entries.delete(uuid);
  }
}

function controlOf(value: Buffer | undefined, expected: string): BerReader {
  if (!value) throw new Deviation({ expected, actual: "none" });
  return new BerReader(value).nested();
}
