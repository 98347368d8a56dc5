import { isObject, type JsonObject, preview } from "../../../runtime/base/json.js";
import { Deviation, NotApplicable } from "../../results/verdicts.js";
import { isSuccess } from "../../wire/connection.js";
import { parseJson } from "../../wire/contract-judge.js";
import { expectSuccess } from "./api.js";
import { differingFields } from "./compare.js";
import type { Identity } from "./identities.js";
import { type Field, valueOf } from "./record-shape.js";
import { rules } from "./rules.js";
import type { Sandbox } from "./sandbox.js";

/** A record at one moment. */
export interface Snapshot {
  id: string;
  path: string;
  /** What GET gave. Checks expect that, and not what was written, so the server may fill in or normalise fields. */
  state: JsonObject;
}

/** A record that the check created. Each change says whether GET then gave something new. */
export class OwnRecord implements Snapshot {
  state: JsonObject = {};

  constructor(
    readonly home: Sandbox,
    public identity: Identity,
    /** The fields that decide whether it matches a filter. Only `set` changes them. */
    private readonly pinned: JsonObject,
  ) {}

  get id(): string {
    return this.identity.id;
  }

  get path(): string {
    return this.home.pathOf(this.id);
  }

  async read(): Promise<boolean> {
    const reply = await this.home.call("read", this.path);
    expectSuccess(reply, `GET ${this.path}`, rules.reads);
    const [before, state] = [this.state, parseJson(reply.text)];
    if (!isObject(state)) throw new Deviation({ rule: rules.reads, expected: "a record", actual: preview(state) });
    this.state = state;
    return differingFields(before, state).length > 0;
  }

  /** Changes one field, if the record has one to change. */
  async update(): Promise<boolean> {
    const [field] = this.#changeable();
    return field !== undefined && this.set(field, this.#otherValue(field));
  }

  async set(field: Field, value: unknown): Promise<boolean> {
    const reply = await this.home.call("update", this.path, { [field.name]: value });
    if (!field.doubtful && value !== null) expectSuccess(reply, `PATCH ${this.path}`, rules.updates);
    return this.read();
  }

  /** Removes an optional field. Whether the server must allow that is no matter for a stream check. */
  async unset(): Promise<boolean> {
    const field = this.#changeable().find(({ name, required }) => !required && Object.hasOwn(this.state, name));
    return field !== undefined && this.set(field, null);
  }

  /** The same change as `update`, made with PUT. */
  async replace(): Promise<boolean> {
    const [field] = this.#changeable();
    if (!field || this.home.model.operations.replace === undefined) return false;
    const body = this.home.bodyFor(this.identity, { ...this.pinned, [field.name]: this.#otherValue(field) });
    await this.home.call("replace", this.path, body);
    return this.read();
  }

  /** Gives the record as it was before. */
  async rename(rule = rules.renames): Promise<Snapshot> {
    const { session } = this.home.workspace;
    const before = { id: this.id, path: this.path, state: this.state };
    const identity = await this.home.claim(this.pinned);
    const path = this.home.pathOf(identity.id);
    session.ledger.enterMove(before.path, path);
    const reply = await this.home.rename(before.path, identity.id);
    if (reply.status === 409) session.ledger.strike(path);
    expectSuccess(reply, `the rename of ${before.path}`, rule);
    this.identity = identity;
    await this.read();
    return before;
  }

  async remove(): Promise<void> {
    expectSuccess(await this.home.call("remove", this.path), `DELETE ${this.path}`, rules.removes);
  }

  async prune(): Promise<void> {
    const { status } = await this.home.call("remove", `${this.path}?prune=true`);
    if (!isSuccess(status)) throw new NotApplicable(`a pruning DELETE answered ${status}`);
  }

  /** Deletes the record and creates another under its id. */
  async recreate(): Promise<OwnRecord> {
    await this.remove();
    return this.home.create(this.pinned, this.identity);
  }

  #changeable(): Field[] {
    return this.home.shape.plain.filter(({ name }) => !Object.hasOwn(this.pinned, name));
  }

  #otherValue(field: Field): unknown {
    return valueOf(field, this.home.workspace.label(), this.state[field.name]);
  }
}
