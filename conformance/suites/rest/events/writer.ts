import { isDeepStrictEqual } from "node:util";
import { wrap } from "../../../../common/contract/envelope.js";
import { valueAt } from "../../../../common/contract/field-path.js";
import { filterKeys, getOwn, isObject, type JsonObject, unwrap } from "../../../../runtime/base/json.js";
import type { AnyInput } from "../../../../runtime/client/client-types.js";
import type { Operation } from "../../../../runtime/contract/contract.js";
import { parameterNames } from "../../../../runtime/contract/path-template.js";
import { isBytes } from "../../../../runtime/wire/encode-body.js";
import type { Evidence } from "../../../results/verdicts.js";
import { bears } from "../../../runner/claim.js";
import { isSuccess } from "../../../wire/connection.js";
import { parseJson } from "../../../wire/contract-judge.js";
import { type Caller, label, pathValues } from "../caller.js";
import { ownInput } from "../own-input.js";
import { type OwnRecord, peekListing } from "../own-record.js";
import { Edits } from "./edits.js";
import type { Tie } from "./feeds.js";

export interface Write {
  operation: Operation;
  kind: "create" | "update" | "delete";
  /** Such as `PATCH /orders/{id} (write 3 of /orders/7)`. */
  label: string;
  /** When it was sent, on the observer's clock. */
  at: number;
  outcome: "accepted" | "refused" | "unknown";
  /** Whether it is an action or a change of state, which may have an event of its own in place of the usual one. */
  isSpecial: boolean;
  before: JsonObject;
  after: JsonObject;
  /** The plain values that were sent so far, and that the record had after it. */
  held: JsonObject;
  evidence: Evidence | undefined;
}

const [quickUpdates, maxSpecialWrites] = [3, 6];

/** Makes the writes to one record, and keeps what each left. */
export class Writer {
  readonly writes: Write[] = [];
  /** The values that were sent in write-only fields. */
  readonly secrets: [field: string, value: unknown][] = [];
  readonly #edits: Edits;
  readonly #update: Operation | undefined;
  #sent: JsonObject;
  #isGone = false;

  constructor(
    private readonly caller: Caller,
    readonly record: OwnRecord,
    private readonly ties: Tie[],
    private readonly tick: () => number,
    createdAt: number,
  ) {
    const { collection, sent } = record.origin;
    const { create, update, replace } = collection.operations;
    this.#sent = sent;
    this.#update = caller.catalog.operation(
      [update, replace].find((name) => collection.envelopes[name ?? ""]?.request),
    );
    this.#edits = new Edits(caller.catalog, record, ties, this.#update);
    const operation = caller.catalog.operation(create);
    if (operation) this.#keep({ operation, kind: "create", at: createdAt, outcome: "accepted" }, record.state, sent);
  }

  /** An update with one field of the wrong type. It is sent as it is, since the answer is another check's concern. */
  async refuse(): Promise<void> {
    const fields = this.#edits.invalid();
    if (fields) await this.#change(fields);
  }

  /** Nothing waits for an event between them, so a server that reads the record late shows a later one's values. */
  async updateQuickly(): Promise<void> {
    for (let round = 1; round <= quickUpdates; round++) {
      const fields = this.#edits.fresh(round);
      if (fields) await this.#change(fields);
    }
  }

  /** The bound actions and changes of state. One may rule out the next, so another record takes them in reverse. */
  async act(isReversed: boolean): Promise<void> {
    const steps = this.#specialSteps();
    for (const step of (isReversed ? steps.toReversed() : steps).slice(0, maxSpecialWrites)) await step();
  }

  async remove(): Promise<void> {
    const operation = this.caller.catalog.operation(this.record.origin.collection.operations.remove);
    if (operation) await this.#send(operation, "delete", this.#inputFor(operation), {});
  }

  get #state(): JsonObject {
    return this.writes.at(-1)?.after ?? {};
  }

  #specialSteps(): (() => Promise<void>)[] {
    const { collection } = this.record.origin;
    const bindings = this.ties.map(({ binding }) => binding);
    const states = bindings.flatMap(({ when }) => (when ? [when] : []));
    const brings = (sets: JsonObject, when: JsonObject): boolean =>
      Object.entries(when).every(
        ([field, value]) => Object.hasOwn(sets, field) && (value ?? sets[field]) === sets[field],
      );
    const actions = Object.entries(collection.others ?? {}).filter(
      ([name, { role, sets = {} }]) =>
        role === "action" &&
        Object.keys(sets).every((field) => !this.#edits.isInAddress(field)) &&
        (bindings.some(({ on }) => on.includes(name)) || states.some((when) => brings(sets, when))),
    );
    const calls = actions
      .flatMap(([name]) => this.caller.catalog.operation(name) ?? [])
      .filter(
        ({ path }) => path.startsWith(collection.itemPath) && parameterNames(path).length === this.record.values.length,
      )
      .map((operation) => () => this.#send(operation, "update", this.#inputFor(operation), {}, true));
    // Where an action leads to a state, a server need not tell of an update that sets it.
    const updates = states
      .filter((when) => !actions.some(([, { sets = {} }]) => brings(sets, when)))
      .map((when) => async () => {
        const fields = this.#edits.bringing(when, this.#state);
        if (fields) await this.#change(fields, true);
      });
    return [...updates, ...calls];
  }

  /** An action's body may have fields of the record, and must not replace those that it is known by. */
  #inputFor(operation: Operation): AnyInput {
    const input = ownInput(this.caller, operation, { values: this.record.values, record: this.record });
    const { body } = input;
    if (!isObject(body) || isBytes(body)) return input;
    const isKnownBy = (name: string): boolean =>
      Object.hasOwn(body, name) &&
      Object.hasOwn(this.writes.at(-1)?.held ?? {}, name) &&
      bears(String(this.#state[name]), this.record.origin.token);
    return { ...input, body: { ...body, ...filterKeys(this.#state, isKnownBy) } };
  }

  async #change(fields: JsonObject, isSpecial = false): Promise<void> {
    const operation = this.#update;
    if (!operation) return;
    const { collection } = this.record.origin;
    const keys = collection.envelopes[operation.name]?.request ?? [];
    const { properties = {}, required = [] } = this.caller.catalog.fieldsSchema(operation, keys);
    const input = this.#inputFor(operation);
    const sampled = unwrap(input.body, keys);
    if (!isObject(sampled) || isBytes(input.body)) return;
    const isNeeded = (name: string): boolean =>
      operation.name === collection.operations.replace || required.includes(name);
    const kept = filterKeys(
      { ...this.#sent, ...filterKeys(this.#state, (name) => Object.hasOwn(sampled, name)) },
      (name, value) =>
        Object.hasOwn(properties, name) && this.caller.catalog.reader.accepts(getOwn(properties, name) ?? true, value),
    );
    const sent = { ...filterKeys({ ...sampled, ...kept }, isNeeded), ...fields };
    await this.#send(operation, "update", { ...input, body: wrap(sent, keys, input.body) }, sent, isSpecial);
  }

  async #send(
    operation: Operation,
    kind: Write["kind"],
    input: AnyInput,
    sent: JsonObject,
    isSpecial = false,
  ): Promise<void> {
    if (this.#isGone) return;
    const { caller, record } = this;
    const request = await caller.request(operation, input);
    const at = this.tick();
    const isInPath = parameterNames(operation.path).length >= record.values.length;
    const { status } = await caller.session.send({ ...request, touches: isInPath ? undefined : [record.path] });
    const outcome = isSuccess(status) ? "accepted" : status >= 400 && status < 500 ? "refused" : "unknown";
    // The ledger has read the record after a plain update, and a further read would slow the quick ones.
    const after =
      outcome === "refused" || kind === "delete" ? this.#state : isSpecial ? await this.#read() : record.state;
    this.#isGone = after === undefined;
    if (outcome === "accepted") this.#sent = { ...this.#sent, ...sent };
    this.#keep({ operation, kind, at, outcome: after ? outcome : "unknown", isSpecial }, after ?? this.#state, sent);
  }

  #keep(
    write: Pick<Write, "operation" | "kind" | "at" | "outcome"> & { isSpecial?: boolean },
    after: JsonObject,
    sent: JsonObject,
  ): void {
    const { catalog, session } = this.caller;
    const keys = this.record.origin.collection.envelopes[write.operation.name]?.request ?? [];
    const { properties = {} } = catalog.fieldsSchema(write.operation, keys);
    this.secrets.push(
      ...Object.entries(sent).filter(([name]) => catalog.reader.flat(getOwn(properties, name)).writeOnly),
    );
    const held = filterKeys(
      this.#sent,
      (name, value) => typeof value !== "object" && isDeepStrictEqual(valueAt(after, name), value),
    );
    const name = `${label(write.operation)} (write ${this.writes.length + 1} of ${this.record.path})`;
    const evidence = write.kind === "create" ? undefined : session.evidence;
    this.writes.push({ isSpecial: false, ...write, label: name, before: this.#state, after, held, evidence });
  }

  async #read(): Promise<JsonObject | undefined> {
    const { caller, record } = this;
    const { collection, above } = record.origin;
    const read = caller.catalog.operation(collection.operations.read);
    if (!read) return (await peekListing(caller, collection, above))?.find((each) => record.matches(each));
    const { status, text } = await caller.peek(read, pathValues(read, record));
    const found = unwrap(parseJson(text), collection.envelopes[read.name]?.response ?? []);
    return isSuccess(status) && isObject(found) ? found : undefined;
  }
}
