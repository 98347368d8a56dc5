import { type Connection, isSuccess, type Request } from "../wire/connection.js";

/** `vacant`: the address is empty and was picked by the check, so a write there harms nobody. */
export type Sighting = "own" | "vacant" | "gone";

/** The server does not show where a record is, or whose. */
export class Unproven extends Error {}

/** A record that a check has made or is about to make, with a way to tell it from anybody else's. */
export interface Claim {
  /** The run creates no more here if the record is left behind. */
  readonly collection: string;
  /** Its address, or its collection's until that is known. `look` may correct it. */
  readonly path: string;
  /** Whether the address alone shows whose it is. */
  readonly isNamed?: boolean;
  /** Asks the server afresh, since an id may pass to another record at any time. It may throw `Unproven`. */
  look(): Promise<Sighting>;
  /** The request that deletes it, where that may take more than its path. */
  removal?(): Promise<Request | undefined>;
  /** Told of each write to the record or to something below it. */
  wrote(write: Write): Promise<void>;
}

export interface Write {
  method: string;
  status: number;
  isBelow: boolean;
  /** The bodies of the request and of its answer. */
  sent: string;
  answer: string;
}

/** A record that is known to stay behind. */
export function lostClaim(collection: string, path: string, reason: string): Claim {
  return { collection, path, look: () => Promise.reject(new Unproven(reason)), wrote: () => Promise.resolve() };
}

/** A path that the server calls malformed holds no record. */
export function isAbsence(status: number): boolean {
  return [400, 404, 410].includes(status);
}

/** Whether text has a mark in it, also after a server has changed its case or punctuation. */
export function bears(text: string, mark: string): boolean {
  const plain = (each: string): string => each.toLowerCase().replace(/[-_. ]/g, "");
  return plain(text).includes(plain(mark));
}

/** An address that the check picked. Unless it has the run's mark, the record there must have it, or be as we left it. */
export class AddressClaim implements Claim {
  readonly collection: string;
  readonly isNamed: boolean;
  /** The record after the last write. */
  #left: string | undefined;
  #isDeleted = false;

  constructor(
    readonly path: string,
    private readonly connection: Connection,
    private readonly mark: string,
  ) {
    this.collection = path.replace(/\/[^/]*$/, "");
    this.isNamed = bears(path, mark);
  }

  async look(): Promise<Sighting> {
    const { status, text } = await this.connection.send({ method: "GET", path: this.path });
    if (isAbsence(status) || (this.#isDeleted && !isSuccess(status))) {
      this.#left = undefined;
      return "vacant";
    }
    if (!isSuccess(status)) throw new Unproven(`GET answered ${status}`);
    if (this.isNamed || bears(text, this.mark) || text === this.#left) return "own";
    if (this.#left === undefined || this.#isDeleted) return "gone";
    throw new Unproven("the record there is no longer as the run left it");
  }

  async wrote({ method, status, isBelow, answer }: Write): Promise<void> {
    if (isBelow || !isSuccess(status)) return;
    this.#isDeleted = method === "DELETE";
    if (this.isNamed || this.#isDeleted) return;
    this.#left = answer;
    if (bears(answer, this.mark)) return;
    const after = await this.connection.send({ method: "GET", path: this.path });
    this.#left = isSuccess(after.status) ? after.text : undefined;
  }
}
