import { schemaInside } from "../../../common/contract/envelope.js";
import { canHoldId } from "../../../common/contract/ids.js";
import { asParameter } from "../../../common/sample/sample-input.js";
import { getOwn, unwrap } from "../../../runtime/base/json.js";
import type { Collection, Content, Operation } from "../../../runtime/contract/contract.js";
import { preferredSchema, successOf } from "../../../runtime/contract/media.js";
import { parameterNames, shapeOf } from "../../../runtime/contract/path-template.js";
import type { Schema } from "../../../runtime/contract/schema.js";
import { Deviation, NotApplicable } from "../../results/verdicts.js";
import { isSuccess } from "../../wire/connection.js";
import { parseJson } from "../../wire/contract-judge.js";
import { type Caller, type Catalog, isSafe, label, pathValues } from "./caller.js";
import { contradictionIn } from "./contradiction.js";
import { draftOf, sendCreate } from "./create.js";
import { markedText, unusedId } from "./marks.js";
import { idOf, type OwnRecord } from "./own-record.js";
import { rules } from "./rules.js";

export const couldDoHarm = "it could change data that this run did not create, or leave some behind";

/** The values of a path's parameters, in order. */
export interface Place {
  values: unknown[];
  /** Whether it lies in a record that this check created, and so may be written to. */
  isOwn: boolean;
  /** Whether any value was made up. */
  isGuessed: boolean;
  /** Whether any value may name someone else's record, so that nothing may be created there. */
  isForeign: boolean;
  /** The innermost record of the check's own. */
  record?: OwnRecord;
}

/** A record may be created only if it can be removed again, which takes a DELETE and a way to learn its id. */
export function canOwn({ operations, envelopes, isStateless, id }: Collection, catalog: Catalog): boolean {
  const create = catalog.operation(operations.create);
  const envelope = envelopes[create?.name ?? ""];
  if (isStateless || !create || !envelope?.request || operations.remove === undefined) return false;
  const { status, response } = successOf(create);
  const tellsId = (content: Content = {}, keys: string[] | undefined): boolean => {
    const schema = keys && schemaInside(preferredSchema(content), keys, catalog.contract.schemas);
    if (schema === undefined) return false;
    const field = getOwn(catalog.reader.flat(catalog.reader.branches(schema)[0] ?? schema).properties ?? {}, id.field);
    return field !== undefined && canHoldId(field, catalog.contract.schemas);
  };
  const hasLocation =
    status === 201 || response?.headers?.some(({ name }) => name.toLowerCase() === "location") === true;
  return (
    hasLocation || tellsId(response?.content, envelope.response) || tellsId(create.body?.content, envelope.request)
  );
}

function pathSchema({ parameters }: Operation, name: string): Schema {
  return parameters.find((each) => each.in === "path" && each.name === name)?.schema ?? true;
}

/** Finds records for an operation's path to name: new ones where it may, else ones that are there, else made-up ones. */
export class Places {
  constructor(
    private readonly caller: Caller,
    private readonly mayWrite: boolean,
  ) {}

  async for(operation: Operation): Promise<Place> {
    const { catalog } = this.caller;
    const made = this.caller.input(operation).path ?? {};
    const place: Place = { values: [], isOwn: false, isGuessed: false, isForeign: false };
    for (const name of parameterNames(operation.path)) {
      const prefix = shapeOf(operation.path.slice(0, operation.path.indexOf(`{${name}}`) + name.length + 2));
      const collection = catalog.contract.collections.find(({ itemPath }) => shapeOf(itemPath) === prefix);
      if (collection && this.mayWrite && !place.isForeign && canOwn(collection, catalog)) {
        place.record = await this.create(collection, place);
        place.values = place.record.values;
        place.isOwn = true;
      } else if (isSafe(operation)) {
        const listed = collection && idOf(collection, (await this.list(collection, place))?.[0]);
        const id = listed === undefined ? undefined : asParameter(listed, pathSchema(operation, name), catalog.reader);
        place.values = [...place.values, id ?? made[name]];
        place.isGuessed ||= id === undefined;
        place.isForeign ||= !place.isOwn;
      } else {
        place.values = [...place.values, this.#nobodys(operation, name, place) ?? made[name]];
        place.isGuessed = true;
      }
    }
    return place;
  }

  async create(collection: Collection, parent: Place): Promise<OwnRecord> {
    const draft = await draftOf(this.caller, collection, parent);
    const { operation, input, marks } = draft;
    const { read, list } = collection.operations;
    const canTell = list !== undefined || (read !== undefined && (parent.isOwn || Object.keys(marks).length > 0));
    if (!canTell) throw new NotApplicable(`a new record in ${collection.path} could not be told from someone else's`);
    const { reply, record } = await sendCreate(this.caller, draft, input, (touches) =>
      this.caller.call(operation, input, { mayBeMissing: parent.isGuessed, touches }),
    );
    const answered = `${label(operation)} answered ${reply.status}`;
    if (reply.status >= 400 && reply.status < 500) {
      // A server has rules that no schema shows, so this says nothing about it.
      throw new NotApplicable(`${answered} to a record made from the contract. Better examples may help`);
    }
    if (isSuccess(reply.status) && record.address !== undefined) return record;
    // A server may take its time, give back a record that it had, or list the new one on a later page.
    // Nor can it show a record that the contract's own schema rules out.
    const isFair =
      reply.status === 202 ||
      record.wasThere ||
      record.sawAnother ||
      read === undefined ||
      contradictionIn(collection.record, this.caller.catalog.responseReader, "record") !== undefined;
    if (isSuccess(reply.status) && isFair)
      throw new NotApplicable(`${answered}, but no record could be shown to be this run's own`);
    throw new Deviation({
      rule: rules.memory,
      expected: `${label(operation)} to create a record and tell its ${collection.id.field}`,
      actual: `it answered ${reply.status}, and no address in the answer holds the record`,
    });
  }

  /** The records on the first page of a listing. */
  async list(collection: Collection, parent: Place): Promise<unknown[] | undefined> {
    const operation = this.caller.catalog.operation(collection.operations.list);
    const keys = collection.envelopes[operation?.name ?? ""]?.response;
    if (!operation || !keys) return undefined;
    const { text } = await this.caller.call(operation, this.caller.input(operation, pathValues(operation, parent)), {
      // A record that is not ours may go at any moment.
      mayBeMissing: parent.isGuessed || parent.isForeign,
    });
    const records = unwrap(parseJson(text), keys);
    return Array.isArray(records) ? records : undefined;
  }

  /** An example or a listed id may be somebody's even below a record of ours, where a server ignores the parent. */
  #nobodys(operation: Operation, name: string, place: Place): unknown {
    const { reader } = this.caller.catalog;
    const schema = pathSchema(operation, name);
    if (place.isOwn && reader.flat(schema).enum) return undefined;
    const value = (place.isOwn ? unusedId : markedText)(schema, reader, this.caller.newToken());
    if (value === undefined) throw new NotApplicable(couldDoHarm);
    return value;
  }
}
