import { type JsonObject, messageOf, preview } from "../../../runtime/base/json.js";
import type { Leftover } from "../../results/report.js";
import { CannotRun, Deviation } from "../../results/verdicts.js";
import { bears, lostClaim } from "../../runner/claim.js";
import { Ledger, segmentsNamedBy, type Sweeper } from "../../runner/ledger.js";
import type { Session } from "../../runner/session.js";
import { isSuccess, type Reply } from "../../wire/connection.js";
import { parseJson } from "../../wire/contract-judge.js";
import { Api, thingPath } from "./api.js";
import { show, valueAt } from "./expect.js";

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
    this.#ledger = new Ledger(session.setup);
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

  /** Creates a Thing whose id the server chooses, and sees to its removal. */
  async post(address: string, body: JsonObject): Promise<Reply> {
    const things = `${this.root}/things`;
    this.#ledger.requireOpen(things);
    const reply = await this.send("POST", address, body, { touches: [] }).catch((error: unknown) => {
      if (error instanceof Deviation) this.#ledger.lose(lostClaim(things, things, `POST ${address} got no answer`));
      throw error;
    });
    if (!isSuccess(reply.status)) return reply;
    const id = valueAt(parseJson(reply.text), "thingId");
    const answered = typeof id === "string" ? [thingPath(id).replace("/things/", "")] : [];
    const path = await this.#ledger.follow(things, [...answered, ...segmentsNamedBy(reply)]);
    if (path !== undefined) this.#policies.add(path.replace(things, "/policies"));
    return reply;
  }

  async sweep(): Promise<Leftover[]> {
    const leftovers = await this.#ledger.sweep();
    // A Thing whose policy is gone could no longer be deleted.
    return leftovers.length > 0 ? leftovers : this.#removePolicies();
  }

  /** Ditto makes a policy for each new Thing, which outlives it. Other servers have none, and may answer anything. */
  async #removePolicies(): Promise<Leftover[]> {
    const { connection, mark } = this.session.setup;
    let reason = "the policy of a removed Thing is still there";
    try {
      for (const path of this.#policies) {
        if (bears(path, mark)) await this.#ledger.send({ method: "DELETE", path });
        if (!isSuccess((await connection.send({ method: "GET", path })).status)) this.#policies.delete(path);
      }
    } catch (error) {
      reason = messageOf(error);
    }
    return [...this.#policies].map((path) => ({ path, reason }));
  }
}

/** A workspace that is emptied when its check ends. */
export function workspaceFor(session: Session, root?: string): Workspace {
  const workspace = new Workspace(session, { root });
  session.sweepers.push(workspace);
  return workspace;
}
