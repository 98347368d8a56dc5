import type { BerReader } from "../../../../common/ber/ber-reader.js";
import { LdapError } from "./ldap-error.js";

/** Counts the parts of one request as they are read. A part can be two bytes on the wire, and a hundred in memory. */
export class Allowance {
  #taken = 0;

  constructor(
    private readonly holder: string,
    private readonly limit: number,
    private readonly parts: string,
  ) {}

  take(): void {
    if (++this.#taken > this.limit)
      throw new LdapError("adminLimitExceeded", `${this.holder} may have ${this.limit} ${this.parts}`);
  }

  /** Reads every element that is left, each as one part. */
  all<T>(reader: BerReader, read: (reader: BerReader) => T): T[] {
    return reader.all((each) => {
      this.take();
      return read(each);
    });
  }
}
