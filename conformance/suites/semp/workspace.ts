import { filterKeys, type JsonObject } from "../../../runtime/base/json.js";
import type { ApiName } from "../../../runtime/contract/contract.js";
import { CannotRun, NotApplicable } from "../../results/verdicts.js";
import type { Session } from "../../runner/session.js";
import { type Answer, demand } from "./answer.js";
import { Api } from "./api.js";
import type { Attribute } from "./attributes.js";
import { idOf, type Kind, type Model } from "./model.js";
import { codes, rules } from "./rules.js";
import { ScopeSweeper } from "./scope-sweeper.js";
import type { Targets } from "./targets.js";
import { freeAttributes, otherValue, otherValues } from "./values.js";

/** An object of the check's own, which may not exist yet. */
export interface Own {
  kind: Kind;
  parent?: Own;
  /** The path of its collection. */
  home: string;
  id: string;
  path: string;
  /** What creates it. */
  body: JsonObject;
  /** Its identifying attributes, less any that are empty. */
  identity: JsonObject;
}

/** Makes one check's objects, all inside a scope of its own, and has them removed afterwards. */
export class Workspace {
  readonly config: Api;
  readonly #parents = new Map<Kind, Own>();
  #names = 0;

  constructor(
    readonly model: Model,
    readonly targets: Targets,
    readonly session: Session,
    private readonly isAboutEnvelopes: boolean,
  ) {
    this.config = this.api("config");
  }

  api(name: ApiName): Api {
    return new Api(name, this.model, this.session, this.isAboutEnvelopes);
  }

  newName(): string {
    return `${this.session.setup.prefix}-${String((this.#names += 1)).padStart(2, "0")}`;
  }

  /** Makes its ancestors, which all of the check's objects share, but not the object. */
  async draft(kind: Kind, values: JsonObject = {}): Promise<Own> {
    const parent = kind.parent && (await this.shared(kind.parent));
    const name = this.newName();
    const required = kind.attributes.filter(({ isRequired }) => isRequired);
    const body = { ...Object.fromEntries(required.map((each) => [each.name, otherValues(each, name)[0]])), ...values };
    const home = parent ? `${parent.path}/${kind.segment}` : kind.path;
    const id = idOf(kind, body);
    const known = { ...parent?.identity, ...body };
    const identifying = kind.attributes.filter(({ access }) => access === "identifying").map((each) => each.name);
    const identity = filterKeys(known, (key, value) => identifying.includes(key) && value !== "");
    const own = { kind, parent, home, id, path: `${home}/${id}`, body, identity };
    this.session.ledger.enter(this.config.address(own.path));
    const { ledger, sweepers } = this.session;
    if (!parent) sweepers.push(new ScopeSweeper(this.model, ledger, own, this.config), ledger);
    return own;
  }

  async shared(kind: Kind): Promise<Own> {
    const own = this.#parents.get(kind) ?? (await this.make(kind));
    this.#parents.set(kind, own);
    return own;
  }

  async make(kind: Kind, values?: JsonObject): Promise<Own> {
    const own = await this.draft(kind, values);
    await this.create(own);
    return own;
  }

  /** A broker may want more of an object than its contract says, or lack the feature. Not so for the main type. */
  async create({ kind, home, body }: Own): Promise<Answer> {
    const answer = await this.config.write("POST", home, body);
    if (answer.reply.status !== 400 || answer.code === codes.exists) return answer.ok(rules.create);
    const reason = `the sample was refused. ${answer.label}: ${answer.outcome}`;
    if (!kind.parent) throw new CannotRun(reason);
    const isBare = Object.keys(body).length === 1;
    if (kind === this.targets.main && isBare && !isBeyondBroker(answer)) answer.ok(rules.create);
    throw new NotApplicable(reason);
  }

  /** Changes some attributes, one PATCH each, passing over those that the server refuses. */
  async change(
    own: Own,
    wanted: number,
    among: Attribute[] = freeAttributes(own.kind.attributes),
  ): Promise<JsonObject> {
    const changes: JsonObject = {};
    let refusal: Answer | undefined;
    for (const attribute of among.slice(0, wanted + 4)) {
      if (Object.keys(changes).length === wanted) break;
      const change = { [attribute.name]: otherValue(attribute) };
      const answer = await this.config.write("PATCH", own.path, change);
      if (answer.reply.status === 400) refusal = answer;
      else answer.shows(Object.assign(changes, change), rules.update);
    }
    if (!refusal || Object.keys(changes).length > 0) return changes;
    demand(own.kind !== this.targets.main, `${refusal.label} to answer 200`, refusal.outcome, rules.update);
    throw new NotApplicable(`every change was refused. ${refusal.label}: ${refusal.outcome}`);
  }

  /** Runs a request that must leave an object as it is, or absent. */
  async unchanged({ path }: Own, attempt: () => Promise<void>): Promise<void> {
    const before = await this.config.get(path);
    await attempt();
    const after = await this.config.get(path);
    if (before.isOk) after.showsOnly(before.object, rules.atomic);
    else demand(!after.isOk, `${path} not to be created`, "it is there", rules.atomic);
  }
}

export function isBeyondBroker({ code }: Answer): boolean {
  return code === codes.limit || code === codes.unsupported;
}
