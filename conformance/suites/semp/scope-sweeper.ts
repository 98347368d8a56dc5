import { isObject } from "../../../runtime/base/json.js";
import type { Leftover } from "../../results/report.js";
import { isSegment, type Ledger, type Sweeper } from "../../runner/ledger.js";
import { parseJson } from "../../wire/contract-judge.js";
import type { Api } from "./api.js";
import { idOf, type Kind, type Model } from "./model.js";

/**
 * Follows the ledger. A faulty server may have put an object under an id that the ledger does not know, where it
 * keeps the scope from being deleted. The ledger then tries again.
 */
export class ScopeSweeper implements Sweeper {
  constructor(
    private readonly model: Model,
    private readonly ledger: Ledger,
    private readonly scope: { kind: Kind; path: string; id: string },
    private readonly config: Api,
  ) {}

  async sweep(): Promise<Leftover[]> {
    await this.#empty(this.config.address(this.scope.path)).catch(() => undefined);
    return [];
  }

  async #empty(path: string): Promise<void> {
    if ((await this.ledger.send({ method: "GET", path })).status !== 200) return;
    for (const kind of this.model.childrenOf(this.scope.kind).filter(({ holdsParent }) => holdsParent)) {
      const home = `${path}/${kind.segment}`;
      const body = parseJson((await this.ledger.send({ method: "GET", path: home })).text);
      const objects = isObject(body) && Array.isArray(body.data) ? body.data.filter(isObject) : [];
      // A faulty listing may hold the objects of other scopes too.
      const inside = objects.filter((object) => ["", this.scope.id].includes(idOf(this.scope.kind, object)));
      for (const id of inside.map((object) => idOf(kind, object)).filter(isSegment))
        await this.ledger.send({ method: "DELETE", path: `${home}/${id}` });
    }
  }
}
