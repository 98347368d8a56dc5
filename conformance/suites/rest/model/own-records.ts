import { wrap } from "../../../../common/contract/envelope.js";
import { getOwn, isObject, type JsonObject, unwrap } from "../../../../runtime/base/json.js";
import type { Collection, Operation } from "../../../../runtime/contract/contract.js";
import type { Schema } from "../../../../runtime/contract/schema.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { isSuccess, type Reply } from "../../../wire/connection.js";
import { parseJson } from "../../../wire/contract-judge.js";
import { type Caller, type Catalog, label, pathValues } from "../caller.js";
import { draftOf, sendCreate } from "../create.js";
import { idFields, keyFields } from "../marks.js";
import type { OwnRecord } from "../own-record.js";
import { type Place, Places } from "../places.js";

/** Records that one check makes in one collection, to see what the server does with them. */
export class OwnRecords {
  #canFindRecords = false;

  private constructor(
    readonly caller: Caller,
    readonly collection: Collection,
    readonly create: Operation,
    readonly parent: Place,
  ) {}

  /** Each call makes new parents. */
  static async in(caller: Caller, collection: Collection): Promise<OwnRecords> {
    const create = caller.catalog.operation(collection.operations.create);
    if (!create) throw new NotApplicable(`${collection.path} takes no new record`);
    return new OwnRecords(caller, collection, create, await new Places(caller, true).for(create));
  }

  async add(): Promise<OwnRecord> {
    const record = await new Places(this.caller, true).create(this.collection, this.parent);
    this.#canFindRecords = true;
    return record;
  }

  /** With these values, but for those that mark it as the run's own. Undefined where the server refuses them. */
  async addWith(fields: JsonObject): Promise<{ record: OwnRecord; reply: Reply } | undefined> {
    const { caller, collection, create } = this;
    // A plain one first shows that the run can find its records here, and so remove them.
    if (!this.#canFindRecords) await this.add();
    const draft = await draftOf(caller, collection, this.parent);
    const sent = { ...draft.sent, ...fields, ...draft.marks };
    const input = {
      ...draft.input,
      body: wrap(sent, getOwn(collection.envelopes, create.name)?.request ?? [], draft.input.body),
    };
    const made = await sendCreate(caller, { ...draft, sent, input }, input, (touches) =>
      caller.call(create, input, { touches }),
    );
    return isSuccess(made.reply.status) && made.record.address !== undefined ? made : undefined;
  }

  /** The record at an address, which is its own by default. */
  async read(record: OwnRecord, values = record.values): Promise<{ reply: Reply; held: JsonObject | undefined }> {
    const { caller, collection } = this;
    const read = caller.catalog.operation(collection.operations.read);
    if (!read) throw new NotApplicable(`no operation reads one record of ${collection.path}`);
    const reply = await caller.call(read, caller.input(read, pathValues(read, { values })), { mayBeMissing: true });
    const held = unwrap(parseJson(reply.text), getOwn(collection.envelopes, read.name)?.response ?? []);
    return { reply, held: isSuccess(reply.status) && isObject(held) ? held : undefined };
  }

  async require(record: OwnRecord): Promise<JsonObject> {
    const { reply, held } = await this.read(record);
    if (!held)
      throw new NotApplicable(`the record of ${label(this.create)} could not be read: it answered ${reply.status}`);
    return held;
  }
}

/** The fields of an operation's record that a check may choose values for: not those that name it, or another record. */
export function freeFields(
  collection: Collection,
  operation: Operation,
  catalog: Catalog,
): [name: string, schema: Schema][] {
  const { envelopes, id, links = {}, parentFields = {} } = collection;
  const { properties = {} } = catalog.fieldsSchema(operation, getOwn(envelopes, operation.name)?.request ?? []);
  const taken = [id.field, id.shownAt, ...Object.keys(links), ...Object.values(parentFields)];
  return Object.entries(properties).filter(
    ([name, schema]) =>
      !taken.includes(name) && !idFields.test(name) && !keyFields.test(name) && !catalog.reader.omits(schema),
  );
}
