import { wrap } from "../../../common/contract/envelope.js";
import { declaresError } from "../../../common/contract/statuses.js";
import { filterKeys, getOwn, isObject, type JsonObject, unwrap } from "../../../runtime/base/json.js";
import type { Collection, CollectionRole, Operation } from "../../../runtime/contract/contract.js";
import { successOf } from "../../../runtime/contract/media.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import { isBytes } from "../../../runtime/wire/encode-body.js";
import { Deviation, type DeviationDetails, NotApplicable } from "../../results/verdicts.js";
import { poll } from "../../runner/poll.js";
import { isSuccess } from "../../wire/connection.js";
import { parseJson } from "../../wire/contract-judge.js";
import { type Caller, label, pathValues } from "./caller.js";
import { differenceIn, mayBeAdjusted } from "./model/compare.js";
import { ownInput } from "./own-input.js";
import { idOf, mayBePartial, type OwnRecord } from "./own-record.js";
import { type Place, Places } from "./places.js";
import { rules } from "./rules.js";

/** Creates a record, reads it, changes it in each way that the contract has, and deletes it. */
export async function checkLifecycle(caller: Caller, collection: Collection, create: Operation): Promise<void> {
  const places = new Places(caller, true);
  const parent = await places.for(create);
  const life = new Life(caller, places, collection, parent, await places.create(collection, parent));
  await life.expectStored(life.record.origin.sent, create);
  await life.expectListed(true);
  await life.change("update");
  await life.change("replace");
  await life.remove();
}

class Life {
  constructor(
    private readonly caller: Caller,
    private readonly places: Places,
    private readonly collection: Collection,
    private readonly parent: Place,
    readonly record: OwnRecord,
  ) {}

  /** After a 202 it waits for the write to show. */
  async expectStored(sent: JsonObject, write: Operation, status?: number): Promise<void> {
    const read = this.#operation("read");
    const { catalog, session } = this.caller;
    const fields = filterKeys(sent, (name) => name !== this.collection.id.field);
    let found: DeviationDetails[] = [];
    await poll(status === 202 ? session.setup.connection.timeout : 0, async () => {
      const stored = read ? await this.#read(read, write) : undefined;
      found = Object.entries(isObject(stored) ? fields : {}).flatMap(([name, value]) => {
        const difference = differenceIn({ [name]: value }, stored, this.collection.record, catalog.reader);
        if (!difference) return [];
        return {
          rule: mayBeAdjusted(name, value, getOwn(stored as JsonObject, name)) ? rules.adjusted : rules.memory,
          expected: `${difference.field} to be ${difference.sent} after ${label(write)}`,
          actual: `it is ${difference.held}`,
        };
      });
      return found.every(({ rule }) => rule === rules.adjusted);
    });
    const lost = found.find(({ rule }) => rule === rules.memory);
    if (lost) throw new Deviation(lost);
    this.caller.note(found);
  }

  async #read(read: Operation, write: Operation): Promise<unknown> {
    const reply = await this.caller.call(read, this.caller.input(read, pathValues(read, this.record)));
    if (!isSuccess(reply.status))
      this.#fail(`${label(read)} to find the record after ${label(write)}`, `it answered ${reply.status}`);
    const keys = this.collection.envelopes[read.name]?.response;
    return keys && unwrap(parseJson(reply.text), keys);
  }

  async expectListed(isWanted: boolean): Promise<void> {
    const records = await this.places.list(this.collection, this.parent);
    if (!records || records.some((record) => idOf(this.collection, record) === undefined)) return;
    const listed = records.filter(isObject).find((record) => this.record.matches(record));
    if (isWanted ? listed : !listed || !(await this.record.isSame(listed))) return;
    // A DELETE that has no 404 also succeeds at an address that holds nothing.
    const remove = this.#operation("remove");
    if (!isWanted && remove && !declaresError(remove, 404)) this.#requireAddress();
    // A filter that must be given gets a made-up value, which may select nothing at all.
    const { filters = {}, parameters = [] } = this.#operation("list") ?? {};
    // So may one that shows one state by default, or needs a value to show all.
    const isFiltered = parameters.some(({ name, required, schema }) => {
      const { default: usual, enum: choices = [] } = this.caller.catalog.reader.flat(schema);
      return (
        Object.hasOwn(filters, name) &&
        (required === true || (usual !== undefined && /^(state|status)$/i.test(name)) || choices.includes("all"))
      );
    });
    const isExcused = isWanted && (isFiltered || (records.length > 0 && mayBePartial(this.collection, this.caller)));
    const details = {
      expected: `${this.collection.path} ${isWanted ? "to list the new" : "not to list the deleted"} record`,
      actual: isWanted ? "it does not" : "it does",
    };
    this.caller.session.note({ ...details, rule: isExcused ? rules.listed : rules.memory });
  }

  async change(role: "update" | "replace"): Promise<void> {
    const operation = this.#operation(role);
    const keys = this.collection.envelopes[operation?.name ?? ""]?.request;
    if (!operation || !keys) return;
    const { reader } = this.caller.catalog;
    const { properties = {}, required = [] } = this.caller.catalog.fieldsSchema(operation, keys);
    const { field: idField } = this.collection.id;
    const input = ownInput(this.caller, operation, { values: this.record.values, record: this.record });
    if (isBytes(input.body)) {
      await this.caller.call(operation, input);
      return;
    }
    const sampled = filterKeys(
      unwrap(input.body, keys) as JsonObject,
      (name) => name !== idField && (role === "replace" || required.includes(name)),
    );
    const kept = filterKeys(
      this.record.origin.sent,
      (name, value) => Object.hasOwn(sampled, name) && reader.accepts(getOwn(properties, name) ?? true, value),
    );
    const needsId = required.includes(idField) || parameterNames(operation.path).length < this.record.values.length;
    const text = `${this.record.origin.token}${role}`;
    // A new title may bring a new slug, and with it a new URL.
    const candidates = Object.entries(properties).filter(
      ([name, schema]) =>
        name !== idField &&
        !this.record.isNamedBy(name) &&
        !(/slug/i.test(idField) && /title|name/i.test(name)) &&
        !reader.omits(schema),
    );
    const textual = candidates.flatMap(([name, schema]) =>
      reader.flat(schema).type !== undefined && reader.accepts(schema, text) ? name : [],
    );
    // Any other text may have to name something, such as a branch.
    const changed =
      textual.find((name) => /description|title|note|comment|summary|body|text/i.test(name)) ?? textual[0];
    const sent = {
      ...sampled,
      ...kept,
      ...(changed !== undefined && { [changed]: text }),
      ...(needsId && { [idField]: this.record.id }),
    };

    const { status } = await this.caller.call(
      operation,
      { ...input, body: wrap(sent, keys, input.body) },
      { touches: [this.record.path] },
    );
    if (isSuccess(status)) return this.expectStored(sent, operation, status);
    if (status === 404) this.#requireAddress();
    if (status === 404 || status === 405)
      this.#fail(`${label(operation)} to change the record`, `it answered ${status}`);
  }

  async remove(): Promise<void> {
    const [remove, read] = [this.#operation("remove"), this.#operation("read")];
    if (!remove) return;
    const { status } = await this.caller.call(
      remove,
      ownInput(this.caller, remove, { values: this.record.values, record: this.record }),
    );
    if (status === 404) this.#requireAddress();
    // A 303 leads to the task that does the work.
    const isUnderWay = status === 202 || (status === 303 && successOf(remove).status === 303);
    if (!isSuccess(status) && !isUnderWay) this.#fail(`${label(remove)} to delete the record`, `it answered ${status}`);
    if (isUnderWay) {
      const isGone = async (): Promise<boolean> => (await this.record.look().catch(() => "own")) !== "own";
      await poll(this.caller.session.setup.connection.timeout, isGone);
    }
    if (read) {
      const input = this.caller.input(read, pathValues(read, this.record));
      const after = await this.caller.call(read, input, { mayBeMissing: true });
      const held = unwrap(parseJson(after.text), this.collection.envelopes[read.name]?.response ?? []);
      // The id may already have passed to a new record.
      const isAnother =
        isObject(held) && idOf(this.collection, held) !== undefined && !(await this.record.isSame(held));
      if (isSuccess(after.status) && !isAnother)
        this.#fail(`${this.record.path} to be gone`, `GET answered ${after.status}`);
    }
    await this.expectListed(false);
  }

  #requireAddress(): void {
    if (this.record.isAddressGuessed)
      throw new NotApplicable(`the contract does not show which field is the address in ${this.collection.itemPath}`);
  }

  #operation(role: CollectionRole): Operation | undefined {
    return this.caller.catalog.operation(this.collection.operations[role]);
  }

  #fail(expected: string, actual: string): never {
    throw new Deviation({ rule: rules.memory, expected, actual });
  }
}
