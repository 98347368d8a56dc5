import { valueAt, withoutValueAt, withValueAt } from "../../../../common/contract/field-path.js";
import { declaresError } from "../../../../common/contract/statuses.js";
import { filterKeys, isObject, unwrap } from "../../../../runtime/base/json.js";
import type { AnyResult } from "../../../../runtime/http/handler-types.js";
import type { Attributes, Located } from "../../../state/directory/entry.js";
import { Refusal } from "../../../state/directory/refusal.js";
import {
  type CollectionAddress,
  collectionAddress,
  type ItemAddress,
  singletonId,
} from "../../../state/resources/address.js";
import type { RecordWriter } from "../../../state/resources/record-writer.js";
import { Misfit } from "../../../state/resources/resource.js";
import { checkPreconditions } from "../conditional.js";
import { planOf } from "../operation-plan.js";
import { negotiate } from "../preferences.js";
import type { Responder } from "../responder.js";
import { Callers } from "./callers.js";
import { changed } from "./changes.js";
import { withEditedList } from "./edited-list.js";
import type { Finder } from "./finder.js";
import { parametersOf } from "./kind.js";
import { IdMaker } from "./make-id.js";
import { missing, Parents } from "./parents.js";
import { RecordAnswers } from "./record-answers.js";
import type { RecordCall } from "./record-call.js";
import type { Stored } from "./record-index.js";
import { RecordMaker } from "./record-maker.js";
import type { StatefulResources } from "./stateful-resources.js";
import { storedItem } from "./stored-address.js";

const maxUnstored = 100_000;

/** Does what an operation's role says to the records of any contract. */
export class Records {
  readonly parents: Parents;
  readonly #maker: RecordMaker;
  readonly #answers: RecordAnswers;
  readonly #ids: IdMaker;
  readonly #callers: Callers;
  /** What messages tell of. An action among them must reach the log, even if it changes no field. */
  readonly #announced: Set<string>;

  constructor(
    private readonly finder: Finder,
    private readonly responder: Responder,
    private readonly stateful: StatefulResources,
  ) {
    this.#maker = new RecordMaker(finder, responder.seed);
    this.#answers = new RecordAnswers(finder, this.#maker, responder);
    this.#ids = new IdMaker(finder, this.#maker.reader, responder.seed);
    this.#callers = new Callers(finder);
    const messages = finder.store.tree.contract.channels.flatMap((channel) => channel.messages);
    this.#announced = new Set(messages.flatMap(({ bindings = [] }) => bindings.flatMap(({ on }) => on)));
    this.parents = new Parents(finder, this.#maker, stateful);
  }

  forget(): void {
    this.finder.index.forgetDeleted();
    this.parents.unstored.clear();
    this.#ids.restart();
    this.stateful.restart();
  }

  perform(call: RecordCall): AnyResult | Promise<AnyResult> {
    const { role, operation, input, kind } = call;
    // A request that cannot be answered must not change anything.
    negotiate(planOf(operation).response?.content ?? {}, input.request.headers.accept);
    this.parents.require(call);
    if (role === "list" || role === "search") return this.#answers.list(call);
    if (role === "count") return this.#answers.count(call);
    if (role === "values") return this.#answers.values(call);
    if (role === "createMany") return this.#createMany(call);
    const [found] = role === "login" ? [this.#callers.logIn(call)] : role === "create" ? [] : this.#targets(call);
    const isRead = role === "read" || role === "login" || (role === "part" && operation.method === "GET");
    if (found && isRead) return this.#answers.record(call, found.located);
    if (found && call.other?.copies) return this.#create(call, undefined, copyOf(found.located, call));
    if (found)
      return this.#write(call, (writer) => this.#change(writer, call)).then((located) =>
        this.#answers.record(call, located, role === "remove" || role === "action" ? undefined : 200),
      );

    const { id } = call;
    const named = id === undefined || role === "login" ? undefined : storedItem(call.collection, id);
    if (named && kind.collection.singleton !== undefined) return this.#unwritten(call, named, isRead);
    if (role !== "create" && !operation.createsIfMissing) return this.#missing(named, call);
    if (role !== "create") checkPreconditions(operation, input.request, undefined);
    return this.#create(call, named, this.#member(call));
  }

  /** The record that is put among the members of another, as it is now. */
  #member({ kind, id }: RecordCall): Attributes | undefined {
    const source = this.finder.kinds.at(kind.collection.membersOf);
    if (!source || id === undefined) return undefined;
    return this.finder.find(collectionAddress(source.resource, []), id)[0]?.located.entry.attributes;
  }

  /** A record that no request asked for. */
  add(writer: RecordWriter, collection: CollectionAddress, fields: Attributes): Located {
    const kind = this.finder.kinds.of(collection);
    const [name] = kind.collection.singleton === undefined ? kind.namesOf(fields) : [singletonId];
    const address = name === undefined ? this.#ids.next(collection, fields) : storedItem(collection, name);
    if (!address) throw new Refusal("invalid", `${kind.idField} is required`);
    this.parents.provideAssumed(writer, collection);
    return writer.create(address, this.#maker.complete(address, fields, { values: parametersOf(collection) }));
  }

  #write<T>({ operation }: RecordCall, steps: (writer: RecordWriter) => T): Promise<T> {
    return this.finder.store.write((writer) => {
      const result = steps(writer);
      for (const change of writer.transaction.changes) change.cause = operation.name;
      return result;
    });
  }

  /** The record that the request names, and its copies. */
  #targets({ collection, id, kind, input }: RecordCall): Stored[] {
    const own = kind.collection.standsFor === undefined ? undefined : this.#callers.of(input.request);
    return own ? [own] : id === undefined ? [] : this.finder.find(collection, id);
  }

  /** It looks again, since another write may have come first. */
  #change(writer: RecordWriter, call: RecordCall): Located {
    const targets = this.#targets(call);
    const [first] = targets;
    if (!first) throw missing(call.input.request.url);
    const current = first.located.entry.attributes;
    checkPreconditions(call.operation, call.input.request, current);
    if (call.role === "remove") {
      for (const address of [
        ...this.finder.ownedBy(call.collection, first.located),
        ...targets.map((each) => each.address),
      ])
        if (writer.store.find(address)) writer.remove(address, { prune: true });
      return first.located;
    }
    const { sets, stamps, counter } = call.other ?? {};
    const isIdle = call.role === "action" && !(sets ?? stamps ?? counter) && Object.keys(call.fields).length === 0;
    if (isIdle && !this.#announced.has(call.operation.name)) return first.located;
    const written = targets.map(({ address, located: { entry } }) => {
      const next = withEditedList(changed(current, this.finder.kinds.of(address), call), current, call);
      return writer.replace(address, this.#maker.complete(address, next, { previous: entry.attributes }));
    });
    return written[0] ?? first.located;
  }

  async #create(
    call: RecordCall,
    named: ItemAddress | undefined,
    fields: Attributes = call.fields,
  ): Promise<AnyResult> {
    const { collection, kind, values, input } = call;
    let address = named;
    const create = (writer: RecordWriter): Located | undefined => {
      address = named ?? this.#ids.next(collection, fields);
      if (!address) return undefined;
      this.#refuseIfNameIsTaken(call, fields);
      this.parents.provide(writer, collection);
      const caller = this.#callers.of(input.request)?.located.entry.attributes;
      return writer.create(address, this.#maker.complete(address, fields, { values, caller }));
    };
    const created = await this.#write(call, create).catch(unlessMisfit);
    if (!address || !created) {
      const reason = address ? "a valid request does not fit the record of" : `no ${kind.collection.id.field} fits`;
      if (address && this.parents.unstored.size < maxUnstored) this.parents.unstored.add(address.path);
      this.responder.warn(
        `warning: ${reason} ${kind.collection.itemPath}, so nothing is stored there. Name the id with x-livespec.`,
      );
      return this.#answers.fromContract(call);
    }
    this.#callers.signedUp(kind, created.entry.node);
    return kind.collection.singleton === undefined
      ? this.#answers.created(call, created, named === undefined)
      : this.#answers.record(call, created, 200);
  }

  /** A record that is there already stays as it is. */
  async #createMany(call: RecordCall): Promise<AnyResult> {
    const { collection, kind, values } = call;
    const create = (writer: RecordWriter, given: unknown): Located | [] => {
      const fields = isObject(given) ? given : withValueAt({}, kind.idField, given);
      const [name] = kind.namesOf(fields);
      const address = name === undefined ? this.#ids.next(collection, fields) : storedItem(collection, name);
      if (!address) return [];
      return writer.store.find(address) ?? writer.create(address, this.#maker.complete(address, fields, { values }));
    };
    const created = await this.#write(call, (writer) => {
      this.parents.provide(writer, collection);
      return call.items.flatMap((given) => create(writer, given));
    }).catch(unlessMisfit);
    return created ? this.#answers.several(call, created) : this.#answers.fromContract(call);
  }

  /** The first release stored records whose aliases repeat, so only its own id is unique in the collections that it knew. */
  #refuseIfNameIsTaken({ kind: { collection }, collection: address }: RecordCall, fields: Attributes): void {
    for (const path of collection.isAdded || collection.shape !== undefined || collection.token
      ? (collection.aliases ?? [])
      : []) {
      const name = valueAt(fields, path);
      if (typeof name === "string" && this.finder.find(address, name).length > 0)
        throw new Refusal("exists", `${path} is taken: ${name} already exists`, [path]);
    }
  }

  /** A singleton is the contract's example until it is written, and a first write changes that example. */
  #unwritten(call: RecordCall, address: ItemAddress, isRead: boolean): AnyResult | Promise<AnyResult> {
    const { operation, kind, input } = call;
    const isDeleted = this.finder.index.wasDeleted(address);
    if (operation.method === "DELETE") this.finder.index.noteDeleted(address);
    if (isRead && isDeleted && declaresError(operation, 404)) throw missing(call.spellingOf(address));
    if (isRead || operation.method === "DELETE") return this.#answers.fromContract(call);
    const [read] = kind.withRole("read");
    const answer = read && !isDeleted ? this.responder.exampleOf(read, input) : undefined;
    const example = unwrap(answer, kind.collection.envelopes[read?.name ?? ""]?.response ?? []);
    return this.#create(call, address, changed(isObject(example) ? example : {}, kind, call));
  }

  /** The contract answers a request that names no record, and where it has no 404, an id that was never there. */
  #missing(item: ItemAddress | undefined, call: RecordCall): AnyResult {
    const isRefused =
      item &&
      !this.parents.unstored.has(item.path) &&
      (call.role === "action" || declaresError(call.operation, 404) || this.finder.wasDeleted(item));
    if (isRefused) throw missing(call.spellingOf(item));
    return this.#answers.fromContract(call);
  }
}

/** What requests have written in a record, without what names it, and with the changes that are asked for. */
function copyOf({ entry }: Located, { kind, fields }: RecordCall): Attributes {
  const { id, aliases = [] } = kind.collection;
  const written = filterKeys(entry.attributes, (name) => kind.writable.has(name));
  return { ...[id.field, kind.idField, ...aliases].reduce(withoutValueAt, written), ...fields };
}

/** The request has passed its own schemas. That it must also fit the record's is only our guess. */
function unlessMisfit(error: unknown): undefined {
  if (!(error instanceof Misfit)) throw error;
}
