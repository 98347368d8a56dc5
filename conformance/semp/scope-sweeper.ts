import { isObject } from "../../runtime/json.js";
import type { Leftover } from "../report.js";
import type { Sweeper } from "../runner/ledger.js";
import type { Connection } from "../wire/connection.js";
import { parseJson } from "../wire/contract-judge.js";
import type { Api } from "./api.js";
import { idOf, type Kind, type Model } from "./model.js";

/**
 * Follows the ledger. A faulty server may have put an object under an id that the ledger does not know, where it
 * keeps the scope from being deleted. The ledger reports the scope if this does not help.
 */
export class ScopeSweeper implements Sweeper {
  constructor(
    private readonly model: Model,
    private readonly connection: Connection,
    private readonly scope: { kind: Kind; path: string },
    private readonly config: Api,
  ) {}

  async sweep(): Promise<Leftover[]> {
    await this.#empty(this.config.address(this.scope.path)).catch(() => undefined);
    return [];
  }

  async #empty(path: string): Promise<void> {
    if ((await this.connection.send({ method: "GET", path })).status !== 200) return;
    for (const kind of this.model.childrenOf(this.scope.kind).filter(({ holdsParent }) => holdsParent)) {
      const home = `${path}/${kind.segment}`;
      const body = parseJson((await this.connection.send({ method: "GET", path: home })).text);
      const objects = isObject(body) && Array.isArray(body.data) ? body.data.filter(isObject) : [];
      // A URL would resolve an id of dots to something above the collection.
      for (const id of objects.map((object) => idOf(kind, object)).filter((each) => !/^\.*$/.test(each)))
        await this.connection.send({ method: "DELETE", path: `${home}/${id}` });
    }
    await this.connection.send({ method: "DELETE", path });
  }
}
