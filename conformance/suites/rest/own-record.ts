import { isDeepStrictEqual } from "node:util";
import { toJson } from "../../../runtime/base/exact-json.js";
import { getOwn, isObject, type JsonObject, preview, unwrap } from "../../../runtime/base/json.js";
import type { Collection, CollectionRole, Operation } from "../../../runtime/contract/contract.js";
import { decodeOnce, fillTemplate, parameterNames } from "../../../runtime/contract/path-template.js";
import { typesOf } from "../../../runtime/contract/schema.js";
import { bears, type Claim, isAbsence, type Sighting, Unproven, type Write } from "../../runner/claim.js";
import { isSegment, segmentsNamedBy } from "../../runner/ledger.js";
import { isSuccess, type Reply, type Request } from "../../wire/connection.js";
import { parseJson } from "../../wire/contract-judge.js";
import { type Caller, label, pathValues } from "./caller.js";
import { sharedParameters } from "./homes.js";
import { idFields } from "./marks.js";
import { type Id, isId, isKey, linkedValues, valuesNamed } from "./named-values.js";
import { ownInput } from "./own-input.js";

/** What a create sends. */
export interface Origin {
  collection: Collection;
  /** The values of the collection's path parameters. */
  above: unknown[];
  /** The record of the check's own that the collection lies in, if any. */
  parent: OwnRecord | undefined;
  sent: JsonObject;
  /** Text that only this record has. */
  token: string;
  /** The fields of `sent` whose values no other record has. */
  marks: JsonObject;
  /** The listing before the create, less the run's own records. */
  others: JsonObject[] | undefined;
}

const [addressesTried, leadsTried] = [12, 4];

/** The record that one create made. A contract only suggests its address, so that is found by trial and by reading. */
export class OwnRecord implements Claim {
  /** The last value of its path, once the record has been seen there. */
  address: Id | undefined;
  /** The record as it was last seen. */
  state: JsonObject = {};
  isGone = false;
  /** Whether the server answered with a record that it already had. */
  wasThere = false;
  /** Whether an address that was tried held a record that may rightly be another. */
  sawAnother = false;
  #answer: JsonObject = {};
  #body: unknown;
  #hints: Id[] = [];
  /** The values of its path before the address. */
  #lead: unknown[];
  #outcome = "got no answer";
  #isDeleted = false;
  /** Addresses at which a DELETE found nothing. */
  readonly #missed = new Set<Id | undefined>();

  constructor(
    private readonly caller: Caller,
    readonly origin: Origin,
  ) {
    this.#lead = origin.above;
  }

  get collection(): string {
    return this.origin.collection.path;
  }

  get values(): unknown[] {
    return [...this.#lead, this.address];
  }

  get path(): string {
    const values = this.address === undefined ? [...this.origin.above] : this.values;
    const template = this.address === undefined ? this.collection : this.origin.collection.itemPath;
    return fillTemplate(template, () => encodeURIComponent(String(values.shift())));
  }

  /** The value of its id field, which need not be its address. */
  get id(): Id | undefined {
    return this.#idOf(this.state) ?? this.#idOf(this.#answer) ?? this.address;
  }

  /** Whether only a DELETE can show which of its fields is the address. */
  get isAddressGuessed(): boolean {
    return !this.#operation("read") && this.address !== this.id;
  }

  /** Whether its address is made of a field, so that a new value there may move it. */
  isNamedBy(field: string): boolean {
    const { sent, token } = this.origin;
    const value = getOwn(sent, field);
    return (
      value === this.address ||
      (typeof value === "string" && value.includes(token) && String(this.address).includes(value))
    );
  }

  /** Takes note of what the answer to the create says about the record. */
  hear(reply: Reply): void {
    const { envelopes, operations, id } = this.origin.collection;
    const body = isSuccess(reply.status) ? parseJson(reply.text) : undefined;
    const answer = unwrap(body, envelopes[operations.create ?? ""]?.response ?? []);
    this.#answer = isObject(answer) ? answer : {};
    this.#outcome = `answered ${reply.status}`;
    const located = segmentsNamedBy(reply).map(decodeOnce);
    this.#body = body;
    this.#hints = [
      ...this.#linked(this.#parameter().name),
      getOwn(this.#answer, id.field),
      ...located,
      answer,
      ...this.#addressesIn(this.#answer),
    ].filter(isId);
  }

  /** Looks for the record wherever the answer, the request and the listing suggest. */
  async find(): Promise<boolean> {
    const tried = new Set<string>();
    const findBy = async (shown: JsonObject, addresses: Id[]): Promise<boolean> => {
      for (this.#lead of this.#leadsIn(shown)) if (await this.#findAt(addresses, tried)) return true;
      return false;
    };
    if (await findBy(this.#answer, [...this.#hints, ...this.#addressesIn(this.origin.marks)])) return true;
    for (const listed of (await this.#list()) ?? []) {
      if (!this.#isMarked(listed) && !this.#hasSameId(listed)) continue;
      if (await findBy(listed, this.#addressesIn(listed))) return true;
    }
    return false;
  }

  /** What may precede the address. A record with its home under another path says that in its fields, or any text will do. */
  #leadsIn(shown: JsonObject): unknown[][] {
    const { collection, above, token } = this.origin;
    const shared = sharedParameters(collection);
    return parameterNames(collection.itemPath)
      .slice(shared, -1)
      .reduce(
        (leads, name, index) => {
          const values = [
            ...this.#linked(name),
            ...valuesNamed(shown, name),
            ...above.slice(shared + index).slice(0, 1),
          ];
          return leads
            .flatMap((lead) => [...new Set(values.length > 0 ? values : [token])].map((value) => [...lead, value]))
            .slice(0, leadsTried);
        },
        [above.slice(0, shared)],
      );
  }

  #linked(parameter: string): Id[] {
    const create = this.#operation("create");
    return create ? linkedValues(create, this.#body, Object.values(this.origin.collection.operations), parameter) : [];
  }

  async look(): Promise<Sighting> {
    const sighting = await this.#look();
    if (sighting === "own" && !this.#operation("remove")) throw new Unproven("the contract has no DELETE for it");
    return sighting;
  }

  async #look(): Promise<Sighting> {
    // What cannot be read by itself is taken to have gone with its parent.
    const isReadable = this.address !== undefined && this.#operation("read") !== undefined;
    if (this.isGone || (this.origin.parent?.isGone && !isReadable)) return "gone";
    if (this.address === undefined) {
      if (await this.find()) return "own";
      throw new Unproven(this.#whyLost());
    }
    const record = await this.#read(this.address);
    if (record && (await this.isSame(record))) {
      if (!this.#isDeleted || this.#isMarked(record)) return "own";
      // Its id may have passed to someone else's record with the same values.
      throw new Unproven("a record like it is still there");
    }
    if (!this.#isDeleted && (await this.#hasMoved(record))) return "own";
    this.isGone = true;
    return "gone";
  }

  async removal(): Promise<Request | undefined> {
    const remove = this.#operation("remove");
    return remove && this.caller.request(remove, ownInput(this.caller, remove, { values: this.values, record: this }));
  }

  async wrote({ method, status, isBelow, sent, answer }: Write): Promise<void> {
    if (this.address === undefined) return;
    if (method === "DELETE" && !isBelow) {
      this.#isDeleted ||= isSuccess(status);
      if (status === 404 && this.isAddressGuessed) this.#missed.add(this.address);
    } else if (isSuccess(status) && !(isBelow && this.#isMarked(this.state))) {
      // The write may have replaced the values that the record is known by.
      const record = await this.#read(this.address).catch(() => undefined);
      if (!record || !(this.#hasSameId(record) || this.#idOf(record) === undefined)) return;
      const isExplained = (name: string): boolean =>
        !record[name] || [sent, answer].some((body) => body.includes(toJson(record[name])));
      if (this.#isMarked(record) || Object.keys(this.origin.marks).every(isExplained)) this.state = record;
    }
  }

  /** Whether a record is this one, and not a later one with its id. */
  async isSame(record: JsonObject): Promise<boolean> {
    if (this.#isMarked(record)) return true;
    if (!this.#agrees(record, this.state)) return false;
    // Another check may be creating the same values, and be given the id that this record has freed.
    const records = await this.caller.catalog.inTurn(this.collection, (made) => Promise.resolve(made));
    return !records.slice(records.indexOf(this) + 1).some(({ path }) => path === this.path);
  }

  /** Whether a record is recognisably this one, even if the server has got its other fields wrong. */
  matches(record: JsonObject): boolean {
    return this.#hasSameId(record) || this.#isMarked(record);
  }

  /** A write may have renamed it, so a 404 alone does not show that it is gone. */
  async #hasMoved(inItsPlace: JsonObject | undefined): Promise<boolean> {
    if (await this.#findAt([this.origin.token])) return true;
    const listed = (await this.#list())?.find((each) => this.#isMarked(each) || this.#agrees(each, this.state));
    if (listed && (await this.#findAt(this.#addressesIn(listed)))) return true;
    if (listed) throw new Unproven("the record is listed, but was found at no address");
    if (inItsPlace && this.#hasSameId(inItsPlace))
      throw new Unproven("the record there is no longer as the run left it");
    if (!this.#operation("read") && mayBePartial(this.origin.collection, this.caller))
      throw new Unproven("the record is no longer on the first page of its listing");
    return false;
  }

  async #findAt(addresses: Id[], tried = new Set<string>()): Promise<boolean> {
    for (const address of addresses) {
      const text = String(address);
      const key = [...this.#lead, text].join("/");
      if (tried.has(key) || tried.size >= 2 * addressesTried || !isSegment(encodeURIComponent(text))) continue;
      tried.add(key);
      const record = await this.#read(address).catch(unlessUnproven);
      this.sawAnother ||= record !== undefined && !(this.#hasSameId(record) && this.#isMarked(this.#answer));
      if (!record || !(await this.#isMade(record, address))) continue;
      [this.address, this.state] = [address, record];
      return true;
    }
    return false;
  }

  /** The proof: a record that was not there before, and that has a mark or else is the one that the answer names. */
  async #isMade(record: JsonObject, address: Id): Promise<boolean> {
    const { others, parent, sent, token, marks } = this.origin;
    const id = this.#idOf(record);
    const isOld = others?.some((other) =>
      id === undefined ? this.#addressesIn(other).includes(address) : String(this.#idOf(other)) === String(id),
    );
    if (isOld) {
      this.wasThere ||= this.#isMarked(record) || this.#agrees(record, this.#answer);
      return false;
    }
    if (this.#isMarked(record)) return true;
    if (this.address !== undefined) return this.#agrees(record, this.state);
    if (bears(String(address), token) && Object.keys(marks).every((name) => !Object.hasOwn(record, name)))
      // A server that answers for any id has shown nothing by answering for this one.
      return (await this.#read(`${token}none`).catch(unlessUnproven)) === undefined;
    if (!this.#hints.includes(address) || !this.#agrees(record, { ...sent, ...this.#answer })) return false;
    // Its values could be anybody's, so it must have come with the create.
    return (
      parent !== undefined ||
      (others !== undefined && ((await this.#list()) ?? []).some((each) => this.#agrees(each, record)))
    );
  }

  #isMarked(record: JsonObject): boolean {
    const { marks, token } = this.origin;
    const hasToken = (value: unknown): boolean => typeof value === "string" && bears(value, token);
    const shown = Object.keys(marks).filter((name) => Object.hasOwn(record, name));
    // A server may show a field under another name than it takes it.
    if (shown.length === 0) return Object.values(record).some(hasToken);
    return shown.some((name) => hasToken(record[name]) || String(record[name]) === String(marks[name]));
  }

  /** Whether two views of a record share a field that could tell records apart, and differ in none. */
  #agrees(record: JsonObject, known: JsonObject): boolean {
    const { collection, sent } = this.origin;
    const shared = Object.keys(known)
      .filter((name) => name === collection.id.field || Object.hasOwn(sent, name) || /^created/i.test(name))
      .filter((name) => Object.hasOwn(record, name) && typeof known[name] !== "object");
    if (shared.length === 0) return isDeepStrictEqual(record, known);
    return shared.every((name) => String(record[name]) === String(known[name]));
  }

  #hasSameId(record: JsonObject): boolean {
    return this.id !== undefined && String(this.#idOf(record)) === String(this.id);
  }

  #idOf(record: JsonObject): Id | undefined {
    return idOf(this.origin.collection, record);
  }

  /** The values that could be a record's address, the likeliest first. */
  #addressesIn(record: JsonObject): Id[] {
    const rank = ([name, value]: [string, unknown]): number => {
      if (name === this.origin.collection.id.field) return 0;
      if (bears(String(value), this.origin.token))
        return name === this.#parameter().name ? 1 : isKey(name) && !/email/i.test(name) ? 2 : 3;
      return isKey(name) ? 4 : 5;
    };
    return Object.entries(record)
      .sort((left, right) => rank(left) - rank(right))
      .map(([, value]) => (typeof value === "string" ? value.replace(/^(https?:)?\/.*\/(?=.)/, "") : value))
      .filter(isId)
      .filter((value) => this.#parameter().takesText || /^-?\d+$/.test(String(value)))
      .slice(0, addressesTried);
  }

  /** The record at an address, if there is one. */
  async #read(address: Id): Promise<JsonObject | undefined> {
    const read = this.#operation("read");
    if (!read) return this.#readFromListing(address);
    const { status, text } = await this.caller.peek(read, pathValues(read, { values: [...this.#lead, address] }));
    if (isAbsence(status) || (this.#isDeleted && !isSuccess(status))) return undefined;
    if (!isSuccess(status)) throw new Unproven(`${label(read)} answered ${status}`);
    const body = parseJson(text);
    const record = unwrap(body, this.origin.collection.envelopes[read.name]?.response ?? []);
    return isObject(record) ? record : isObject(body) ? body : { text };
  }

  /** With no GET to try, an address counts only where the listing shows that it can mean no other record. */
  async #readFromListing(address: Id): Promise<JsonObject | undefined> {
    const listing = await this.#list();
    if (!listing) throw new Unproven("its listing cannot be read");
    const { field } = this.origin.collection.id;
    const { name: parameter, takesText } = this.#parameter();
    const isCertain = parameter === field || parameter.endsWith(`_${field}`) || idFields.test(parameter);
    const named = listing.filter((record) =>
      Object.entries(record).some(
        ([name, value]) =>
          String(value) === String(address) &&
          (name === field || (isKey(name) && (!isCertain || (takesText && typeof value === "string")))),
      ),
    );
    const [record] = named;
    if (!record || named.length > 1 || this.#missed.has(address)) return undefined;
    if (bears(String(address), this.origin.token)) return record;
    // Where the path may want a name, the run's own is the safer guess: a number could be a name on a later page.
    const name = this.#addressesIn(record).find((each) => bears(String(each), this.origin.token));
    const mayWantName = !isCertain && takesText && name !== undefined;
    if (mayWantName && (!this.#missed.has(name) || mayBePartial(this.origin.collection, this.caller))) return undefined;
    return String(this.#idOf(record)) === String(address) ? record : undefined;
  }

  #list(): Promise<JsonObject[] | undefined> {
    return peekListing(this.caller, this.origin.collection, this.origin.above);
  }

  #parameter(): { name: string; takesText: boolean } {
    const operation = this.#operation("read") ?? this.#operation("remove");
    const name = parameterNames(operation?.path ?? "").at(-1) ?? "";
    const schema = operation?.parameters.find((each) => each.in === "path" && each.name === name)?.schema;
    const types = typesOf(schema, this.caller.catalog.contract.schemas);
    return { name, takesText: types.length === 0 || types.includes("string") };
  }

  #operation(role: CollectionRole): Operation | undefined {
    return this.caller.catalog.operation(this.origin.collection.operations[role]);
  }

  #whyLost(): string {
    const { marks, sent } = this.origin;
    const request = `the create of ${preview(Object.keys(marks).length > 0 ? marks : sent)} ${this.#outcome}`;
    if (this.wasThere) return `${request} with a record that was already there, and may have changed it`;
    return `${request}, and no address was shown to hold its record`;
  }
}

function unlessUnproven(error: unknown): undefined {
  if (!(error instanceof Unproven)) throw error;
  return undefined;
}

export function idOf({ id }: Collection, record: unknown): Id | undefined {
  const value = isObject(record) ? getOwn(record, id.field) : undefined;
  return isId(value) ? value : undefined;
}

/** Whether the listing may be paged or filtered. */
export function mayBePartial({ operations, envelopes }: Collection, { catalog }: Caller): boolean {
  const parameters = catalog.operation(operations.list)?.parameters ?? [];
  return parameters.some((each) => each.in !== "path") || Boolean(envelopes[operations.list ?? ""]?.response?.length);
}

/** The first page of a listing, if it can be read. */
export async function peekListing(
  caller: Caller,
  { operations, envelopes }: Collection,
  values: unknown[],
): Promise<JsonObject[] | undefined> {
  const list = caller.catalog.operation(operations.list);
  if (!list) return undefined;
  const { status, text } = await caller.peek(list, pathValues(list, { values }));
  const records = unwrap(parseJson(text), envelopes[list.name]?.response ?? []);
  return isSuccess(status) && Array.isArray(records) ? records.filter(isObject) : undefined;
}
