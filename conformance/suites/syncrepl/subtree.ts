import { Directory, splitDn } from "../../runner/ldap-directory.js";
import type { Session } from "../../runner/session.js";
import { deleteRequest, modifyDnRequest, replaceRequest } from "../../wire/ldap/requests.js";
import type { Home } from "./home.js";

/** An entry as the check wrote it. */
export interface Unit {
  dn: string;
  description: string;
}

/** A part of the directory that one check owns. */
export class Subtree {
  readonly units = new Set<Unit>();
  readonly root: string;
  /** The base of the check's searches, and a place beside it. */
  readonly inside: string;
  readonly outside: string;
  #serial = 0;

  private constructor(
    readonly directory: Directory,
    home: string,
  ) {
    this.root = `ou=${directory.session.setup.prefix},${home}`;
    [this.inside, this.outside] = [`ou=inside,${this.root}`, `ou=outside,${this.root}`];
  }

  static async create(session: Session, home: Home): Promise<Subtree> {
    const subtree = new Subtree(await Directory.open(session), await home.dn(session));
    for (const dn of [subtree.root, subtree.inside, subtree.outside])
      await subtree.directory.addUnit(dn, "livespec verify");
    return subtree;
  }

  async add(description = "first", parent = this.inside): Promise<Unit> {
    const unit = { dn: `${this.#newRdn()},${parent}`, description };
    await this.directory.addUnit(unit.dn, description);
    this.units.add(unit);
    return unit;
  }

  async modify(unit: Unit, description = `changed ${++this.#serial}`): Promise<void> {
    await this.directory.require(replaceRequest(unit.dn, "description", description));
    unit.description = description;
  }

  /** Gives the unit a new name, and maybe a new parent. */
  async move(unit: Unit, parent = splitDn(unit.dn).parent): Promise<void> {
    const rdn = this.#newRdn();
    await this.directory.create(`${rdn},${parent}`, modifyDnRequest(unit.dn, rdn, parent));
    unit.dn = `${rdn},${parent}`;
  }

  async remove(unit: Unit): Promise<void> {
    await this.directory.require(deleteRequest(unit.dn));
    this.units.delete(unit);
  }

  #newRdn(): string {
    return `ou=unit${++this.#serial}`;
  }
}
