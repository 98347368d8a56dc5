import type { JsonObject } from "../../../runtime/base/json.js";
import type { Collection, Contract } from "../../../runtime/contract/contract.js";
import { CannotRun } from "../../results/verdicts.js";
import type { Session } from "../../runner/session.js";
import { Api } from "./api.js";
import type { AddressPool } from "./ids.js";
import type { OwnRecord } from "./own-record.js";
import { RecordShape } from "./record-shape.js";
import { Sandbox } from "./sandbox.js";

/** Where one check makes its records: it hands out names that nobody else has, and collections to put them in. */
export class Workspace {
  readonly api: Api;
  #serial = 0;
  #streams = 0;

  constructor(
    readonly contract: Contract,
    readonly session: Session,
    readonly addresses: AddressPool,
  ) {
    this.api = new Api(contract, session);
  }

  number(): number {
    return ++this.#serial;
  }

  label(): string {
    return `${this.session.setup.prefix}-${this.number()}`;
  }

  streamName(): string {
    return `stream ${++this.#streams}`;
  }

  /** A collection below ancestors that are created for it. */
  async sandbox(path: string, filter: JsonObject = {}): Promise<Sandbox> {
    const collection = this.collectionAt(path);
    const parent = collection.parent === undefined ? undefined : await (await this.sandbox(collection.parent)).create();
    return this.sandboxBelow(parent, collection, filter);
  }

  sandboxBelow(parent: OwnRecord | undefined, collection: Collection, filter: JsonObject = {}): Sandbox {
    return new Sandbox(this, collection, new RecordShape(this.contract, collection), parent, filter);
  }

  /** The id of a new record that a foreign key can name. */
  async foreignId(path: string): Promise<string> {
    return (await (await this.sandbox(path)).create()).id;
  }

  childrenOf({ path }: Collection): Collection[] {
    return this.contract.collections.filter(({ parent }) => parent === path);
  }

  collectionAt(path: string): Collection {
    const collection = this.contract.collections.find((each) => each.path === path);
    if (!collection) throw new CannotRun(`the contract has no collection ${path}`);
    return collection;
  }
}
