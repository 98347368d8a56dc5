import { messageOf } from "../../runtime/base/json.js";
import { decodeOnce, segmentsOf } from "../../runtime/contract/path-template.js";
import type { Leftover } from "../results/report.js";
import { CannotRun } from "../results/verdicts.js";
import { type Connection, contentOf, isSuccess, type Reply, type Request } from "../wire/connection.js";
import { AddressClaim, bears, type Claim, lostClaim, Unproven } from "./claim.js";
import { poll } from "./poll.js";

/** Something that knows what a check has created. It gives whatever it could not remove. */
export interface Sweeper {
  sweep(): Promise<Leftover[]>;
}

export interface LedgerSetup {
  connection: Connection;
  /** Random text that is in every name that the run invents, and so in nobody else's. */
  mark: string;
  /** The collection of each thing that the run has left behind so far. All checks share it. */
  leftBehind: Map<object, string>;
  /** Whether the server may be left in any state. */
  disposable?: boolean;
}

export const safeMethods = ["GET", "HEAD", "OPTIONS", "QUERY"];

/** The records of one check. Every write goes through it, and it lets none out that could reach anybody else's. */
export class Ledger implements Sweeper {
  readonly #claims = new Set<Claim>();
  readonly #permitted = new Set<string>();

  constructor(private readonly setup: LedgerSetup) {}

  /** Sends a request. For a write, each address that it touches must first be shown to be the check's own. */
  async send(request: Request): Promise<Reply> {
    const { method, path, touches = [path] } = request;
    const addresses = safeMethods.includes(method) ? [] : touches;
    for (const address of addresses) {
      const doubt = await this.#doubtAbout(address);
      if (doubt)
        throw new CannotRun(`${method} ${path} was not sent, since ${address} may be someone else's: ${doubt}`);
    }
    const reply = await this.setup.connection.send(request);
    const write = { method, status: reply.status, sent: contentOf(request) ?? "", answer: reply.text };
    for (const address of addresses) {
      for (const claim of this.#holding(address))
        await claim.wrote({ ...write, isBelow: spell(address) !== spell(claim.path) });
    }
    return reply;
  }

  /** Enters an address before its write, whose answer may never come. False if it was entered already. */
  enter(path: string): boolean {
    if (this.#paths().includes(path)) return false;
    const claim = new AddressClaim(path, this.setup.connection, this.setup.mark);
    this.requireOpen(claim.collection);
    this.add(claim);
    return true;
  }

  /** On a disposable server, lets writes through to one address that is not the check's own. */
  permit(path: string): void {
    if (this.setup.disposable) this.#permitted.add(spell(path));
  }

  add(claim: Claim): void {
    this.#claims.add(claim);
  }

  /** For a record that the server put at an address of its own choice. It is a leftover unless it is at one of these. */
  async follow(collection: string, segments: string[]): Promise<string | undefined> {
    for (const segment of new Set(segments.filter(isSegment))) {
      const claim = new AddressClaim(`${collection}/${segment}`, this.setup.connection, this.setup.mark);
      if ((await claim.look().catch(() => undefined)) !== "own") continue;
      if (!this.#paths().includes(claim.path)) this.add(claim);
      return claim.path;
    }
    this.lose(lostClaim(collection, collection, "a write was accepted, but its record was not found"));
    return undefined;
  }

  /** For a record that cannot be found or removed. Its collection takes no more, unless a sweep does better. */
  lose(claim: Claim): void {
    this.add(claim);
    this.setup.leftBehind.set(claim, claim.collection);
  }

  /** Why the run creates no more in a collection, if so. */
  whyClosed(collection: string): string | undefined {
    const isClosed = !this.setup.disposable && [...this.setup.leftBehind.values()].includes(collection);
    return isClosed ? `a record was left behind in ${collection}, so no more are created there` : undefined;
  }

  requireOpen(collection: string): void {
    const reason = this.whyClosed(collection);
    if (reason !== undefined) throw new CannotRun(reason);
  }

  /** Enters the places that a record and its descendants are about to move to. */
  enterMove(from: string, to: string): void {
    for (const path of this.#paths().filter((each) => liesIn(each, from))) this.enter(to + path.slice(from.length));
  }

  /** For a write that the server refused: whatever is at that path or below it is not ours. */
  strike(root: string): void {
    for (const claim of this.#claims) if (liesIn(claim.path, root)) this.#claims.delete(claim);
  }

  /** Deletes the newest first, so that a record goes before its parent and before whatever it refers to. */
  async sweep(): Promise<Leftover[]> {
    const leftovers: Leftover[] = [];
    let outage: string | undefined;
    const explain = (error: unknown): string =>
      // Once the server stops answering, each further try would cost a time-out.
      error instanceof Unproven ? error.message : (outage = messageOf(error));
    for (const claim of [...this.#claims].reverse()) {
      const reason = outage ?? (await this.#remove(claim).catch(explain));
      if (reason === undefined) {
        this.#claims.delete(claim);
        this.setup.leftBehind.delete(claim);
      } else {
        this.lose(claim);
        leftovers.push({ path: claim.path, reason });
      }
    }
    return leftovers;
  }

  /** Removes one record now, for a check that makes many. If that fails, the sweep tries again. */
  async discard(claim: Claim): Promise<void> {
    if (!this.#claims.has(claim) || this.setup.leftBehind.has(claim)) return;
    if ((await this.#remove(claim).catch(messageOf)) === undefined) this.#claims.delete(claim);
    else this.lose(claim);
  }

  /** Says why the record is still there, if it is. A server under test is not taken at its word. */
  async #remove(claim: Claim): Promise<string | undefined> {
    const { connection } = this.setup;
    if (!claim.isNamed && (await claim.look()) !== "own") return undefined;
    const { status } = await connection.send((await claim.removal?.()) ?? { method: "DELETE", path: claim.path });
    await claim.wrote({ method: "DELETE", status, isBelow: false, sent: "", answer: "" });
    try {
      const isGone = await poll(status === 202 ? connection.timeout : 0, async () => (await claim.look()) !== "own");
      return isGone ? undefined : `DELETE answered ${status}, and the record is still there`;
    } catch (error) {
      if (!(error instanceof Unproven)) throw error;
      // A name that was only reserved may never have had a record.
      return claim.isNamed && status === 404 ? undefined : `DELETE answered ${status}, and ${error.message}`;
    }
  }

  async #doubtAbout(address: string): Promise<string | undefined> {
    if (this.#permitted.has(spell(address))) return undefined;
    const claims = this.#holding(address);
    if (claims.length === 0 && !bears(spell(address), this.setup.mark)) return "the run did not create it";
    for (const claim of claims.filter(({ isNamed }) => !isNamed)) {
      try {
        if ((await claim.look()) === "gone" || !liesIn(address, claim.path)) return "the run's record is not there";
      } catch (error) {
        if (error instanceof Unproven) return error.message;
        throw error;
      }
    }
    return undefined;
  }

  /** The records that an address names or lies below. */
  #holding(address: string): Claim[] {
    return [...this.#claims].filter((claim) => !this.setup.leftBehind.has(claim) && liesIn(address, claim.path));
  }

  #paths(): string[] {
    return [...this.#claims].map(({ path }) => path);
  }
}

/** A URL would resolve an empty id, or one of dots, to the collection or to something above it. */
export function isSegment(id: string): boolean {
  return !/^\.*$/.test(decodeOnce(id));
}

/** The last segment of a `Location`, still encoded. Nothing else of it is used, so it cannot lead to another server. */
export function segmentsNamedBy({ status, headers: { location = "" } }: Reply): string[] {
  return isSuccess(status) || status === 303 ? segmentsOf(`/${location.replace(/[?#].*/s, "")}`).slice(-1) : [];
}

/** A path as the server gets it, in one spelling and with no query. */
function spell(path: string): string {
  const segments = segmentsOf(new URL(`http://host${path.replace(/^\/?/, "/")}`).pathname);
  return segments.map((segment) => `/${encodeURIComponent(decodeOnce(segment))}`).join("");
}

/** A colon starts a custom method, as in `/orders/7:cancel`, and `.json` only names a format. */
function liesIn(path: string, root: string): boolean {
  const [inner, outer] = [spell(path), spell(root)];
  return inner.startsWith(outer) && /^($|\/|%3A|\.json$)/.test(inner.slice(outer.length));
}
