import { randomInt } from "node:crypto";
import { wrap } from "../../../common/contract/envelope.js";
import { toJson } from "../../../runtime/base/exact-json.js";
import { filterKeys, getOwn, isObject, type JsonObject, setOwn, unwrap } from "../../../runtime/base/json.js";
import type { AnyInput } from "../../../runtime/client/client-types.js";
import type { Collection, Operation } from "../../../runtime/contract/contract.js";
import { isBytes } from "../../../runtime/wire/encode-body.js";
import { Deviation, NotApplicable } from "../../results/verdicts.js";
import { bears } from "../../runner/claim.js";
import { poll } from "../../runner/poll.js";
import { isSuccess, type Reply } from "../../wire/connection.js";
import type { Attempt } from "./attempts.js";
import type { Caller } from "./caller.js";
import { liesWithin, sharedParameters } from "./homes.js";
import { inputAt } from "./own-input.js";
import { idFields, keyFields, markedText, proseFields, unusedId } from "./marks.js";
import { idOf, mayBePartial, type Origin, OwnRecord, peekListing } from "./own-record.js";
import type { Place } from "./places.js";

/** A request that would create a record which can be told from all others. */
export interface Draft extends Omit<Origin, "others"> {
  operation: Operation;
  input: AnyInput;
}

/** A gateway that gave up does not know what became of the request. */
const undecided = [502, 504];

export async function draftOf(
  caller: Caller,
  collection: Collection,
  parent: Place,
  attempt?: Attempt,
): Promise<Draft> {
  const { catalog, session } = caller;
  const { reader } = catalog;
  const operation = catalog.operation(collection.operations.create);
  if (!operation) throw new NotApplicable(`${collection.path} takes no new record`);
  const { request: keys = [], response } = collection.envelopes[operation.name] ?? {};
  const input = inputAt(caller, operation, parent, attempt);
  if (isBytes(input.body))
    throw new NotApplicable(`a new record in ${collection.path} is bytes, with no field to mark`);
  const sent = { ...(unwrap(input.body, keys) as JsonObject) };
  const { properties = {}, required = [] } = catalog.fieldsSchema(operation, keys);
  // A server may apply to the original what was meant for its copy, and the original must still show its mark.
  const original = liesWithin(collection.path, collection.itemPath) ? parent.record?.origin.token : undefined;
  const token = caller.newToken().replace(session.setup.prefix, original ?? session.setup.prefix);
  const marks: JsonObject = {};
  const listing = (await peekListing(caller, collection, parent.values)) ?? [];
  const others = listing.filter((each) => !bears(toJson(each), session.setup.mark));
  // A create may overwrite the one record that already has a value, such as an example from the contract.
  const isTaken = (name: string): boolean =>
    others.some((each) => each[name] === sent[name]) &&
    new Set(others.map((each) => each[name])).size === others.length;

  const becomesId = (name: string): boolean =>
    getOwn(operation.inputs ?? {}, name)?.includes(collection.id.shownAt ?? collection.id.field) === true;
  for (const { name, schema } of operation.parameters.filter((each) => each.in === "query" && each.required))
    if (becomesId(name))
      input.query = { ...input.query, [name]: unusedId(schema, reader, token) ?? input.query?.[name] };

  const fields = Object.entries(properties).filter(
    ([name]) => Object.hasOwn(sent, name) && !Object.hasOwn(parent.references ?? {}, name),
  );
  for (const [name, schema] of fields) {
    const isId = name === collection.id.field || becomesId(name);
    if (!isId && !keyFields.test(name) && !isTaken(name)) continue;
    const value = isId ? unusedId(schema, reader, token) : markedText(schema, reader, token, name);
    if (isId && !required.includes(name) && response && !keyFields.test(name)) Reflect.deleteProperty(sent, name);
    else if (value !== undefined) setOwn(marks, name, value);
    else if (isId) throw new NotApplicable(`no ${name} that is this run's alone fits the schema of ${collection.path}`);
  }

  const shown = reader.flat(collection.record).properties;
  const isShown = (name: string): boolean =>
    !shown || (Object.hasOwn(shown, name) && !reader.flat(getOwn(shown, name)).writeOnly);
  if (!Object.keys(marks).some(isShown)) {
    const spare = fields.filter(([name]) => Object.hasOwn(sent, name) && isShown(name) && !idFields.test(name));
    const text = spare.find(
      ([name, schema]) => (proseFields.test(name) || sent[name] === "string") && reader.accepts(schema, token),
    );
    const number = randomInt(1e4, 1e6);
    const amount = spare.find(([name, schema]) => typeof sent[name] === "number" && reader.accepts(schema, number));
    // An odd number is likelier to be refused, so it is for where nothing else would show that the record is new.
    const showsNew = parent.isOwn || (collection.operations.list !== undefined && !mayBePartial(collection, caller));
    if (text) setOwn(marks, text[0], token);
    else if (amount && !showsNew) setOwn(marks, amount[0], number);
  }
  Object.assign(sent, marks);
  const body = wrap(sent, keys, input.body);
  return {
    collection,
    operation,
    above: parent.values,
    parent: sharedParameters(collection) >= (parent.record?.values.length ?? 0) ? parent.record : undefined,
    sent,
    token,
    marks,
    input: { ...input, body },
  };
}

/**
 * Sends a draft, or a broken form of it, and has the ledger answer for whatever comes of it.
 * Creates in one collection take turns, so that none follows one whose record was lost.
 */
export function sendCreate(
  caller: Caller,
  draft: Draft,
  input: AnyInput,
  send: (touches: string[] | undefined) => Promise<Reply>,
): Promise<{ reply: Reply; record: OwnRecord }> {
  const { collection, operation, above } = draft;
  const { ledger, setup } = caller.session;
  const fields = unwrap(input.body, collection.envelopes[operation.name]?.request ?? []);
  const sent = isObject(fields) ? fields : {};
  const marks = filterKeys(draft.marks, (name, value) => sent[name] === value);

  return caller.catalog.inTurn(collection.path, async (made) => {
    const closed = ledger.whyClosed(collection.path);
    if (closed !== undefined) throw new NotApplicable(closed);
    const ownIds = made.filter(({ isGone }) => !isGone).map(({ id }) => id);
    const others = (await peekListing(caller, collection, above))?.filter(
      (each) => !ownIds.includes(idOf(collection, each) ?? ""),
    );
    const record = new OwnRecord(caller, { ...draft, sent, marks, others });
    let mayExist = false;
    try {
      const reply = await send(above.length > 0 ? undefined : []).catch((error: unknown) => {
        mayExist = error instanceof Deviation;
        throw error;
      });
      if (reply.status >= 400 && reply.status < 500) return { reply, record };
      mayExist = isSuccess(reply.status) || undecided.includes(reply.status);
      record.hear(reply);
      if (await poll(reply.status === 202 ? setup.connection.timeout : 0, () => record.find())) made.push(record);
      return { reply, record };
    } finally {
      const isFound = record.address !== undefined;
      const isRemovable = collection.operations.remove !== undefined;
      if (isFound && isRemovable) ledger.add(record);
      // What has no DELETE of its own goes with the record that it lies in.
      else if ((isFound || mayExist) && (isRemovable || !draft.parent)) ledger.lose(record);
    }
  });
}
