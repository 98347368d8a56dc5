import { messageOf } from "../../runtime/json.js";
import type { Leftover } from "../report.js";
import { type Connection, isSuccess } from "../wire/connection.js";

/** Something that knows what a check has created. It gives whatever it could not remove. */
export interface Sweeper {
  sweep(): Promise<Leftover[]>;
}

/** The paths at which a check may have a record. A path is entered before its write, whose answer may never come. */
export class Ledger implements Sweeper {
  readonly #paths = new Set<string>();

  constructor(private readonly connection: Connection) {}

  enter(path: string): void {
    this.#paths.add(path);
  }

  /** For a write that the server refused: whatever is at that path is not ours. */
  strike(path: string): void {
    this.#paths.delete(path);
  }

  /** Enters the places that a record and its descendants are about to move to. */
  enterMove(from: string, to: string): void {
    for (const path of this.#subtree(from)) this.enter(to + path.slice(from.length));
  }

  strikeSubtree(root: string): void {
    for (const path of this.#subtree(root)) this.strike(path);
  }

  /** Deletes the newest first, so that a record goes before its parent and before whatever it refers to. */
  async sweep(): Promise<Leftover[]> {
    const leftovers: Leftover[] = [];
    let outage: string | undefined;
    for (const path of [...this.#paths].reverse()) {
      // Once the server stops answering, each further try would cost a time-out.
      const reason = outage ?? (await this.#remove(path).catch((error: unknown) => (outage = messageOf(error))));
      if (reason === undefined) this.strike(path);
      else leftovers.push({ path, reason });
    }
    return leftovers;
  }

  /** Says why the record is still there, if it is. A server under test is not taken at its word. */
  async #remove(path: string): Promise<string | undefined> {
    const { status } = await this.connection.send({ method: "DELETE", path });
    if (status === 404) return undefined;
    const after = await this.connection.send({ method: "GET", path });
    // A path that the server calls malformed holds no record.
    const isGone = [400, 404, 410].includes(after.status) || (isSuccess(status) && !isSuccess(after.status));
    return isGone ? undefined : `DELETE answered ${status}, and GET then answered ${after.status}`;
  }

  #subtree(root: string): string[] {
    return [...this.#paths].filter((path) => path === root || path.startsWith(`${root}/`));
  }
}
