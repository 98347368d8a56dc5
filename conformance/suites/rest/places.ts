import { schemaInside } from "../../../common/contract/envelope.js";
import { canHoldId } from "../../../common/contract/ids.js";
import { asParameter } from "../../../common/sample/sample-input.js";
import { getOwn, type JsonObject, setOwn, unwrap } from "../../../runtime/base/json.js";
import type { Collection, Content, Operation } from "../../../runtime/contract/contract.js";
import { preferredSchema, successOf } from "../../../runtime/contract/media.js";
import { fillTemplate, parameterNames } from "../../../runtime/contract/path-template.js";
import type { Schema } from "../../../runtime/contract/schema.js";
import { Deviation, NotApplicable } from "../../results/verdicts.js";
import { isSuccess } from "../../wire/connection.js";
import { parseJson } from "../../wire/contract-judge.js";
import { untilAccepted } from "./attempts.js";
import { type Caller, type Catalog, isSafe, label, pathValues } from "./caller.js";
import { contradictionIn } from "./contradiction.js";
import { draftOf, sendCreate } from "./create.js";
import { beforeLastParameter, findExisting, type Slot, throughLastParameter } from "./existing.js";
import { isHoused, liesWithin, routeOf } from "./homes.js";
import { couldLockOut } from "./lock-out.js";
import { markedText, unusedId } from "./marks.js";
import { ownInput } from "./own-input.js";
import { idOf, type OwnRecord, peekListing } from "./own-record.js";
import { kinOf, referencesOf } from "./relatives.js";
import { rules } from "./rules.js";

export const couldDoHarm = "it could change data that this run did not create, or leave some behind";

/** The values of a path's parameters, in order. */
export interface Place {
  values: unknown[];
  /** Whether it may be written to: it lies in a record that this check created, or the server is disposable. */
  isOwn: boolean;
  /** Whether any value was made up. */
  isGuessed: boolean;
  /** Whether any value may name someone else's record, so that nothing may be created there. */
  isForeign: boolean;
  /** The innermost record of the check's own. */
  record?: OwnRecord;
  /** The ids of other records, by the field or query parameter that takes each, and the operation that they are for. */
  references?: JsonObject;
  referrer?: string;
  /** Why a record on the way could not be created. */
  obstacle?: string;
}

/** A record may be created only if it can be removed again, which takes a DELETE and a way to learn its id. */
export function canOwn(collection: Collection, catalog: Catalog): boolean {
  return collection.operations.remove !== undefined && canCreate(collection, catalog);
}

export function liesInOwned(path: string, catalog: Catalog): boolean {
  return catalog.collections.some((each) => liesWithin(path, each.itemPath) && canOwn(each, catalog));
}

function canCreate({ operations, envelopes, isStateless, id }: Collection, catalog: Catalog): boolean {
  const create = catalog.operation(operations.create);
  const envelope = envelopes[create?.name ?? ""];
  if (isStateless || !create || !envelope?.request) return false;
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

const nowhere: Place = { values: [], isOwn: false, isGuessed: false, isForeign: false };

/** The places found so far on the way to one operation, by their routes. */
export type Found = Map<string, Promise<Place>>;

/** Finds records for an operation's path to name: new ones where it may, else ones that are there, else made-up ones. */
export class Places {
  /** The collections in which a record is being made, so that two that need each other's ids end somewhere. */
  readonly #underWay = new Set<Collection>();

  /** With `shared`, all its operations get the same records. Otherwise each gets new ones. */
  constructor(
    private readonly caller: Caller,
    private readonly mayWrite: boolean,
    private readonly shared?: Found,
  ) {}

  async for(operation: Operation): Promise<Place> {
    const found = this.shared ?? new Map<string, Promise<Place>>();
    const place = this.#opened(operation, await this.#at(throughLastParameter(operation.path), operation, found));
    const creates = this.caller.catalog.collections.some(({ operations }) => operations.create === operation.name);
    if (!isSafe(operation) && !place.isOwn && !creates) return place;
    return { ...place, references: await this.#references(operation, found), referrer: operation.name };
  }

  /**
   * Tries each form of a valid request until the server takes one.
   * With `onTheWay` the record is only a means, and the answer is left for the create's own check to judge.
   */
  async create(collection: Collection, parent: Place, onTheWay?: Found): Promise<OwnRecord> {
    const found = onTheWay ?? new Map<string, Promise<Place>>();
    const { catalog } = this.caller;
    const operation = catalog.operation(collection.operations.create);
    if (!operation) throw new NotApplicable(`${collection.path} takes no new record`);
    let place = this.#opened(operation, parent);
    this.#underWay.add(collection);
    try {
      if (place.referrer !== operation.name) place = { ...place, references: await this.#references(operation, found) };
    } finally {
      this.#underWay.delete(collection);
    }
    const { read, list } = collection.operations;
    const { reply, record } = await untilAccepted(this.caller, operation, async (attempt) => {
      const draft = await draftOf(this.caller, collection, place, attempt);
      const canTell =
        list !== undefined || (read !== undefined && (draft.parent ?? Object.keys(draft.marks)[0]) !== undefined);
      if (!canTell) throw new NotApplicable(`a new record in ${collection.path} could not be told from someone else's`);
      const sent = await sendCreate(this.caller, draft, draft.input, async (touches) =>
        onTheWay
          ? this.caller.send({ ...(await this.caller.request(operation, draft.input)), touches })
          : this.caller.call(operation, draft.input, { mayBeMissing: parent.isGuessed || parent.isForeign, touches }),
      );
      return { ...sent, isFinal: sent.record.address !== undefined };
    });
    const answered = `${label(operation)} answered ${reply.status}`;
    if (reply.status >= 400 && (reply.status < 500 || onTheWay)) {
      // A server has rules that no schema shows, so this says nothing about it.
      throw new NotApplicable(`${answered} to a record made from the contract. Better examples may help`);
    }
    if (isSuccess(reply.status) && record.address !== undefined) return record;
    // A server may answer with a task in place of the record, give back a record that it had, or list the new one on a later page.
    // Nor can it show a record that the contract's own schema rules out.
    const isPromised = record.id !== undefined && collection.envelopes[operation.name]?.response !== undefined;
    const isFair =
      (reply.status === 202 && !isPromised) ||
      onTheWay !== undefined ||
      // Only its schema says that the record belongs at that other path.
      isHoused(collection, catalog.contract) ||
      record.wasThere ||
      record.sawAnother ||
      read === undefined ||
      contradictionIn(collection.record, this.caller.catalog.responseReader, "record") !== undefined;
    if (isSuccess(reply.status) && isFair)
      throw new NotApplicable(`${answered}, but no record could be shown to be this run's own`);
    throw new Deviation({
      rule: rules.memory,
      expected: `${label(operation)} to create a record and tell its ${collection.id.field}`,
      actual: `it answered ${reply.status}, and no address in the answer holds the record${reply.status === 202 ? " after one time-out. --timeout allows longer" : ""}`,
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

  /** On a disposable server, a write may go anywhere that does not cost the run its access. */
  #opened(operation: Operation, place: Place): Place {
    const { ledger, setup } = this.caller.session;
    if (!setup.disposable || !this.mayWrite || isSafe(operation) || place.record) return place;
    if (couldLockOut(this.caller, operation, place.values)) {
      if (
        place.isForeign ||
        !this.caller.catalog.collections.some(
          (each) => each.operations.create === operation.name && canOwn(each, this.caller.catalog),
        )
      )
        throw new NotApplicable("it could remove or lock out the run's own user or credential");
      return place;
    }
    const values = [...place.values];
    ledger.permit(fillTemplate(operation.path, () => encodeURIComponent(String(values.shift()))));
    return { ...place, isOwn: true };
  }

  #at(template: string, operation: Operation, found: Found): Promise<Place> {
    if (template === "") return Promise.resolve(nowhere);
    // What is made up or found by trial depends on the operation, but a record of the run's own does not.
    const route = routeOf(template);
    const made = found.get(route) ?? this.#made(template, operation, found);
    if (made) found.set(route, made);
    return (made ?? this.#named(template, operation, found)).catch((error: unknown) => {
      const mayUseOthers = isSafe(operation) || this.caller.session.setup.disposable;
      if (!made || !mayUseOthers || !(error instanceof NotApplicable)) throw error;
      return this.#named(template, operation, found).then((place) => ({ ...place, obstacle: error.message }));
    });
  }

  /** A new record at the end of a template, if the contract has a way to make one. */
  #made(template: string, operation: Operation, found: Found): Promise<Place> | undefined {
    const { catalog, session } = this.caller;
    const sources = catalog.collections
      .filter((each) => routeOf(each.itemPath) === routeOf(template) && !this.#underWay.has(each))
      .filter((each) => !liesWithin(each.path, each.itemPath) && canCreate(each, catalog))
      .filter((each) => canOwn(each, catalog) || session.setup.disposable === true || liesInOwned(each.path, catalog));
    const cost = (each: Collection): number =>
      4 * Number(isHoused(each, catalog.contract)) +
      2 * parameterNames(each.path).length +
      Number(!each.operations.list);
    const [collection] = sources.sort((left, right) => cost(left) - cost(right));
    if (!collection || !this.mayWrite) return undefined;
    return this.#at(throughLastParameter(collection.path), operation, found).then(async (parent) => {
      const isRemovable = canOwn(collection, catalog) || parent.record !== undefined;
      if (!session.setup.disposable && (parent.isForeign || !isRemovable))
        throw new NotApplicable(parent.obstacle ?? couldDoHarm);
      const record = await this.create(collection, parent, found);
      return { ...parent, values: record.values, isOwn: true, record };
    });
  }

  /** A value for a template's last parameter where no record can be created in the usual way. */
  async #named(template: string, operation: Operation, found: Found): Promise<Place> {
    const { caller } = this;
    const { catalog, session } = caller;
    const above = await this.#at(throughLastParameter(beforeLastParameter(template)), operation, found);
    const name = parameterNames(template).at(-1) ?? "";
    const inOperation = operation.path.startsWith(template) || liesWithin(operation.path, template);
    const owner = inOperation
      ? operation
      : (catalog.contract.operations.find(({ path }) => path.startsWith(template)) ?? operation);
    const ownName = parameterNames(owner.path)[above.values.length] ?? name;
    const slot: Slot = { template, name, schema: pathSchema(owner, ownName), above: above.values };
    const withValue = (value: unknown, more?: Partial<Place>): Place => ({
      ...above,
      values: [...above.values, value],
      ...more,
    });
    const kin = kinOf(template, catalog);
    const mayChange = this.mayWrite && (above.record !== undefined || session.setup.disposable === true);

    if (mayChange && !above.isGuessed && !catalog.reader.flat(slot.schema).enum) {
      const relative = await this.#recordOf(kin, operation, found);
      const known = relative?.record && asParameter(relative.record.address, slot.schema, catalog.reader);
      const value = await this.#put(slot, above, operation, known);
      if (value !== undefined) return withValue(value);
    }
    if (isSafe(operation) || session.setup.disposable) {
      const value = await findExisting(caller, slot, { operation, outer: above.record?.state, kin });
      const isForeign = above.isForeign || !above.isOwn;
      // What is listed below a record of the run may still be an account, as the members of its group are.
      const isRisky = !isSafe(operation) && above.record && couldLockOut(caller, operation, [value]);
      if (value !== undefined && !isRisky) return withValue(value, { isForeign });
      if (isSafe(operation)) return withValue(caller.input(owner).path?.[ownName], { isForeign, isGuessed: true });
    }
    return withValue(this.#nobodys(slot, above) ?? caller.input(owner).path?.[ownName], { isGuessed: true });
  }

  /** Makes a record whose name the client chooses, by a write to its own address. `known` names one that is elsewhere. */
  async #put(slot: Slot, above: Place, target: Operation, known: unknown): Promise<unknown> {
    const { caller } = this;
    const here = caller.catalog.contract.operations.filter(({ path }) => routeOf(path) === routeOf(slot.template));
    const canRemove = here.some(({ method }) => method === "DELETE");
    const put = ["POST", "PUT"].map((wanted) => here.find(({ method }) => method === wanted)).find(Boolean);
    if (!put || !canRemove) return known;
    // Many such names may hold only letters and digits.
    const value = known ?? markedText(slot.schema, caller.catalog.reader, caller.newToken().replaceAll("-", ""));
    if (value === undefined || put === target) return value;
    try {
      const place = this.#opened(put, { ...above, values: [...above.values, value] });
      const { reply } = await untilAccepted(caller, put, async (attempt) => ({
        reply: await caller.send(await caller.request(put, ownInput(caller, put, place, attempt))),
      }));
      return isSuccess(reply.status) ? value : known;
    } catch (error) {
      if (error instanceof NotApplicable) return known;
      throw error;
    }
  }

  /** A new record in the first of some collections that gives one. */
  async #recordOf(collections: Collection[], operation: Operation, found: Found): Promise<Place | undefined> {
    for (const collection of collections.filter((each) => !this.#underWay.has(each))) {
      const route = routeOf(collection.itemPath);
      const made = found.get(route) ?? this.#made(collection.itemPath, operation, found);
      if (!made) continue;
      found.set(route, made);
      const place = await made.catch((error: unknown) => {
        if (!(error instanceof NotApplicable)) throw error;
      });
      if (place) return place;
    }
    return undefined;
  }

  /** The ids that an operation's body or required query needs. A write names only records of the run's own. */
  async #references(operation: Operation, found: Found): Promise<JsonObject> {
    const { catalog, session } = this.caller;
    const references: JsonObject = {};
    for (const { name, schema, collection } of referencesOf(operation, catalog)) {
      const { record } = (await this.#recordOf([collection], operation, found)) ?? {};
      const mayUseOthers = isSafe(operation) || session.setup.disposable === true;
      const listed = record || !mayUseOthers ? undefined : await peekListing(this.caller, collection, []);
      const id = record?.id ?? idOf(collection, listed?.[0]);
      const value = id === undefined ? undefined : asParameter(id, schema, catalog.reader);
      if (value !== undefined) setOwn(references, name, value);
    }
    return references;
  }

  /** An example or a listed id may be somebody's even below a record of ours, where a server ignores the parent. */
  #nobodys({ schema }: Slot, place: Place): unknown {
    const { reader } = this.caller.catalog;
    const mayChange = place.isOwn || this.caller.session.setup.disposable === true;
    if (mayChange && reader.flat(schema).enum) return undefined;
    const value = (mayChange ? unusedId : markedText)(schema, reader, this.caller.newToken());
    if (value === undefined) throw new NotApplicable(couldDoHarm);
    return value;
  }
}
