import type { Leftover } from "../../results/report.js";
import { Directory } from "../../runner/ldap-directory.js";
import type { Sweeper } from "../../runner/ledger.js";
import type { Session } from "../../runner/session.js";

/** The one entry that a run adds below the suffix. Each check works in a branch of it. */
export class Home implements Sweeper {
  readonly #sweepers: Sweeper[] = [];
  #dn: Promise<string> | undefined;

  /** The check that asks first adds it. */
  dn(session: Session): Promise<string> {
    return (this.#dn ??= this.#create(session));
  }

  async sweep(): Promise<Leftover[]> {
    return (await this.#sweepers[0]?.sweep()) ?? [];
  }

  async #create(session: Session): Promise<string> {
    const directory = await Directory.open(session, this.#sweepers);
    const dn = `ou=${session.setup.mark},${directory.access.suffix}`;
    await directory.addUnit(dn, "livespec verify");
    return dn;
  }
}
