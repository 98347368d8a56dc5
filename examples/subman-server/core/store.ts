import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import { HttpError } from "livespec/subman";
import { type Address, addressOf } from "./address.js";

export type Fields = Record<string, unknown>;

/** One version of a record. It is never changed, so the log can keep it. */
export interface Entry {
  uuid: string;
  address: Address;
  fields: Fields;
  created: Date;
  modified: Date;
}

export interface Change {
  uuid: string;
  before?: Entry;
  after?: Entry;
}

/** The records, and a log of all changes. A real server would keep both in a database, and bound the log. */
export class Store extends EventEmitter<{ change: [] }> {
  readonly log: Change[] = [];
  readonly #entries = new Map<string, Entry>();

  constructor() {
    super();
    this.setMaxListeners(0);
  }

  find(path: string): Entry | undefined {
    return this.#entries.get(path);
  }

  get({ path }: Address): Entry {
    const entry = this.find(path);
    if (!entry) throw new HttpError(404, `Nothing is at ${path}`);
    return entry;
  }

  /** The most recently changed first. */
  all(): Entry[] {
    return [...this.#entries.values()].reverse();
  }

  descendants({ path }: Address): Entry[] {
    return this.all().filter(({ address }) => address.path.startsWith(`${path}/`));
  }

  newUuid(): string {
    return randomUUID();
  }

  /** Creates the record, or gives it new fields. */
  put(address: Address, fields: Fields): Entry {
    const [before, now] = [this.find(address.path), new Date()];
    const after = {
      uuid: before?.uuid ?? this.newUuid(),
      address,
      fields,
      created: before?.created ?? now,
      modified: now,
    };
    this.commit({ uuid: after.uuid, before, after });
    return after;
  }

  remove(entry: Entry): void {
    for (const before of [...this.descendants(entry.address), entry]) this.commit({ uuid: before.uuid, before });
  }

  move(entry: Entry, address: Address, fields: Fields): void {
    for (const before of this.descendants(entry.address)) {
      this.commit({ uuid: before.uuid, before, after: { ...before, address: rebase(before, entry.address, address) } });
    }
    this.commit({ uuid: entry.uuid, before: entry, after: { ...entry, address, fields, modified: new Date() } });
  }

  commit(change: Change): void {
    if (change.before) this.#entries.delete(change.before.address.path);
    if (change.after) this.#entries.set(change.after.address.path, change.after);
    this.log.push(change);
    this.emit("change");
  }
}

/** Where a descendant of one record belongs below another. */
export function rebase({ address }: Entry, from: Address, to: Address): Address {
  return addressOf(to.path + address.path.slice(from.path.length)) ?? address;
}
