import { isDeepStrictEqual } from "node:util";
import { wrap } from "../../../../common/contract/envelope.js";
import { toJson } from "../../../../runtime/base/exact-json.js";
import { filterKeys, getOwn, type JsonObject, preview } from "../../../../runtime/base/json.js";
import type { Collection, Operation } from "../../../../runtime/contract/contract.js";
import { essenceOf } from "../../../../runtime/contract/media.js";
import { typesOf } from "../../../../runtime/contract/schema.js";
import { Deviation, NotApplicable } from "../../../results/verdicts.js";
import { poll } from "../../../runner/poll.js";
import { isSuccess } from "../../../wire/connection.js";
import { type Caller, label, pathValues } from "../caller.js";
import { judgeAnswer, judgeStatus } from "../judge-answer.js";
import type { OwnRecord } from "../own-record.js";
import { rules as general } from "../rules.js";
import { freeFields, OwnRecords } from "./own-records.js";
import { rules } from "./rules.js";
import { unlikeValues } from "./values.js";

const mergePatchType = "application/merge-patch+json";
const maxFieldsTried = 4;
/** A server changes these by itself. */
const ownFields = /updat|modif|version|revision|etag|changed|edited|(^|_)(at|time|url)$|[a-z](At|Time|Url)$/i;

/** Changes one field at a time, and then takes optional ones away. */
export async function checkPatch(caller: Caller, collection: Collection, update: Operation): Promise<void> {
  const records = await OwnRecords.in(caller, collection);
  const { reader } = caller.catalog;
  const keys = getOwn(collection.envelopes, update.name)?.request ?? [];
  const types = Object.keys(update.body?.content ?? {});
  const type =
    types.find((each) => essenceOf(each) === mergePatchType) ??
    types.find((each) => essenceOf(each) === "application/json");
  if (type === undefined) throw new NotApplicable(`${label(update)} takes no JSON object`);
  const isMerge = essenceOf(type) === mergePatchType;
  const { required = [] } = caller.catalog.fieldsSchema(update, keys);
  const shown = reader.flat(collection.record);
  const isShown = (name: string): boolean =>
    !reader.flat(getOwn(shown.properties ?? {}, name) ?? { writeOnly: true }).writeOnly &&
    !/password|secret/i.test(name);

  const token = caller.newToken();
  const first = freeFields(records.collection, records.create, caller.catalog).flatMap(([name, schema]) =>
    unlikeValues(schema, reader, token)
      .slice(0, 1)
      .map((value) => [name, value] as const),
  );
  const record = (await records.addWith(Object.fromEntries(first)))?.record ?? (await records.add());
  let held = await records.require(record);
  const free = freeFields(records.collection, update, caller.catalog).filter(
    ([name]) => isShown(name) && !Object.hasOwn(record.origin.marks, name),
  );
  let isReached = false;

  const patch = async (name: string, value: unknown, isDone: (now: unknown) => boolean): Promise<void> => {
    const kept = filterKeys({ ...record.origin.sent, ...held }, (each) => required.includes(each));
    const input = { ...caller.input(update, pathValues(update, record)), body: wrap({ ...kept, [name]: value }, keys) };
    const request = await caller.request(update, input);
    const reply = await caller.send({
      ...request,
      rawBody: toJson(input.body),
      headers: { ...request.headers, "content-type": type },
      touches: [record.path],
    });
    caller.note([
      ...(reply.status >= 500 ? judgeStatus(update, reply) : []),
      ...judgeAnswer(caller.catalog, update, reply),
    ]);
    if (!isSuccess(reply.status)) return;
    const { evidence } = caller.session;
    const before = held;
    await poll(reply.status === 202 ? caller.session.setup.connection.timeout : 0, async () =>
      isDone(getOwn((held = await records.require(record)), name)),
    );
    isReached = true;
    // A field that the server works out from others may follow the change, so only those that were sent count.
    const lost = Object.keys(record.origin.sent).find(
      (each) => each !== name && !ownFields.test(each) && hasLost(before, held, each, record),
    );
    if (lost !== undefined)
      throw new Deviation({
        rule: rules.patch,
        evidence,
        expected: `${lost} to stay ${preview(before[lost])} after ${label(update)} of ${name}`,
        actual: `it is ${preview(held[lost])}`,
      });
    if (isDone(getOwn(held, name))) return;
    caller.session.note({
      rule: value === null ? rules.nulls : general.memory,
      evidence,
      expected: `${name} to be ${value === null ? "removed" : preview(value)} after ${label(update)}`,
      actual: `it is ${preview(getOwn(held, name))}`,
    });
  };

  for (const [name, schema] of free.filter(([, each]) => !reader.flat(each).enum).slice(0, maxFieldsTried)) {
    const field = getOwn(shown.properties ?? {}, name) ?? true;
    const value = unlikeValues(schema, reader, token).find(
      (each) => !isDeepStrictEqual(each, held[name]) && reader.accepts(field, each),
    );
    // What the create did not keep is no plain field, whatever its name.
    const isPlain = isDeepStrictEqual(record.origin.sent[name], held[name]) && held[name] !== undefined;
    if (value !== undefined && isPlain) await patch(name, value, (now) => isDeepStrictEqual(now, value));
  }
  const removable = free.filter(([name, schema]) => {
    const field = getOwn(shown.properties ?? {}, name);
    const mayBeNull = [schema, field].every((each) => typesOf(each, reader.schemas).includes("null"));
    const isOptional = !shown.required?.includes(name) && reader.flat(field).default === undefined;
    return (
      held[name] !== undefined &&
      held[name] !== null &&
      (mayBeNull || (isMerge && isOptional && !reader.flat(field).enum))
    );
  });
  const isEmpty = (now: unknown): boolean =>
    [undefined, null, "", 0, false].includes(now as undefined) ||
    isDeepStrictEqual(now, []) ||
    isDeepStrictEqual(now, {});
  for (const [name] of removable.filter(([each]) => !isEmpty(held[each])).slice(0, maxFieldsTried))
    await patch(name, null, isEmpty);
  if (!(isReached as boolean)) throw new NotApplicable(`${label(update)} took no change of a single field`);
}

function hasLost(before: JsonObject, after: JsonObject, name: string, { origin }: OwnRecord): boolean {
  return isDeepStrictEqual(before[name], origin.sent[name]) && !isDeepStrictEqual(before[name], after[name]);
}
