import { type JsonObject, preview } from "../../runtime/json.js";
import type { Leftover } from "../report.js";
import { CannotRun } from "../runner/check.js";
import { Ledger, type Sweeper } from "../runner/ledger.js";
import type { Session } from "../runner/session.js";
import { isSuccess } from "../wire/connection.js";
import { Api, thingPath } from "./api.js";
import { show } from "./expect.js";

export interface OwnThing {
  id: string;
  path: string;
  /** The whole Thing as version 2 shows it after its creation. */
  whole: JsonObject;
}

/** A namespace that nobody else has, and the Things in it. No other workspace's namespace starts with this one. */
export class Workspace extends Api implements Sweeper {
  readonly namespace: string;
  readonly #ledger: Ledger;
  readonly #policies = new Set<string>();
  #serial = 0;

  constructor(session: Session, { root = "", label = "check" } = {}) {
    super(session, root);
    this.namespace = session.setup.prefix.replace(/^(.*)-(\d+)$/, `${label}$2.$1`);
    this.#ledger = new Ledger(session.setup.connection);
  }

  newId(namespace = this.namespace): string {
    return `${namespace}:thing${++this.#serial}`;
  }

  /** Gives the path of a Thing that is about to be written, and sees to its removal. */
  claim(id: string): string {
    const path = thingPath(id);
    this.#ledger.enter(this.root + path);
    this.#policies.add(path.replace("/things/", "/policies/"));
    return path;
  }

  async create(body: JsonObject = {}, id = this.newId()): Promise<OwnThing> {
    const path = this.claim(id);
    const { status, text } = await this.send("PUT", path, body);
    if (!isSuccess(status)) throw new CannotRun(`creating ${preview(id)} was refused with ${status}, ${show(text)}`);
    return { id, path, whole: { thingId: id, policyId: id, ...body } };
  }

  async sweep(): Promise<Leftover[]> {
    const leftovers = await this.#ledger.sweep();
    // A Thing whose policy is gone could no longer be deleted.
    if (leftovers.length === 0) await this.#removePolicies().catch(() => undefined);
    return leftovers;
  }

  /** Ditto makes a policy for each new Thing, which outlives it. Other servers have none, so any answer will do. */
  async #removePolicies(): Promise<void> {
    for (const path of this.#policies) await this.session.setup.connection.send({ method: "DELETE", path });
    this.#policies.clear();
  }
}

/** A workspace that is emptied when its check ends. */
export function workspaceFor(session: Session, root?: string): Workspace {
  const workspace = new Workspace(session, { root });
  session.sweepers.push(workspace);
  return workspace;
}
