import { keysOf, valueAt, withoutValueAt, withValueAt } from "../../../../common/contract/field-path.js";
import { RecordFields } from "../../../../common/contract/record-fields.js";
import { mergePatch } from "../../../../common/patch/merge-patch.js";
import { filterKeys, getOwn, isObject, type JsonObject, setOwn } from "../../../../runtime/base/json.js";
import { memoizeByObject } from "../../../../runtime/base/memoize.js";
import type { Operation } from "../../../../runtime/contract/contract.js";
import { essenceOf } from "../../../../runtime/contract/media.js";
import { typesOf } from "../../../../runtime/contract/schema.js";
import type { Attributes } from "../../../state/directory/entry.js";
import { badRequest } from "../../dialect.js";
import { jsonPatched, jsonPatchIn } from "../json-patch.js";
import { isMergePatch } from "../patch-types.js";
import type { Kind } from "./kind.js";
import type { RecordCall } from "./record-call.js";
import { timeFor } from "./record-maker.js";

/** What a write leaves of a record. `kind` is that of the record, which may be in another collection than the URL's. */
export function changed(previous: Attributes, kind: Kind, call: RecordCall): Attributes {
  const change =
    { replace: call.operation.merges ? patched : replaced, part: withPart, action: acted }[call.role as string] ??
    patched;
  let next = change(previous, kind, call);
  for (const [path, how] of Object.entries(kind.collection.generated ?? {}))
    if (how === "updateTime" && valueAt(call.fields, path) === undefined)
      next = withValueAt(next, path, timeFor(kind.fields.at(path)));
  return next;
}

/** The paths that a PUT can write, and the fields that it writes only a part of. */
const writingOf = memoizeByObject((operation: Operation) =>
  memoizeByObject((kind: Kind) => {
    const request = RecordFields.of(kind.givenBy(operation), kind.resource.schemas);
    const writable = request.top.flatMap(({ path }) => getOwn(operation.inputs ?? {}, path) ?? path);
    const nested = writable.filter((path) => keysOf(path).length > 1);
    const whole = new Set(writable.filter((path) => !nested.includes(path)).flatMap(keysOf));
    return { isAny: writable.length === 0, whole, nested, spread: new Set(nested.map((path) => keysOf(path)[0])) };
  }),
);

/** A PUT drops what it could have sent and did not, unless the record cannot be without it, or it is a secret. */
function replaced(previous: Attributes, { fields, resource }: Kind, call: RecordCall): JsonObject {
  const { isAny, whole, nested, spread } = writingOf(call.operation)(call.kind);
  const isKept = (path: string): boolean =>
    fields.required.includes(path) || fields.at(path)?.flat.readOnly === true || resource.secretFields.includes(path);
  const kept = filterKeys(previous, (name) => !(isAny || whole.has(name)) || isKept(name));
  const next = nested.filter((path) => !isKept(path)).reduce(withoutValueAt, kept);
  for (const [name, value] of Object.entries(call.fields))
    setOwn(next, name, isObject(value) && spread.has(name) ? mergePatch(getOwn(next, name), value) : value);
  return next;
}

function patched(previous: Attributes, kind: Kind, { fields, input }: RecordCall): JsonObject {
  const { resource } = kind;
  const type = essenceOf(input.request.headers["content-type"] ?? "");
  const steps = jsonPatchIn(input.body, type);
  if (steps) {
    const next = jsonPatched(previous, steps);
    resource.validate(next);
    return next;
  }
  const canBeNull = (name: string): boolean => typesOf(kind.fields.at(name)?.schema, resource.schemas).includes("null");
  const nulls = filterKeys(fields, (_, value) => value === null);
  if (!isMergePatch(type)) return { ...mergePatch(previous, fields), ...filterKeys(nulls, canBeNull) };
  const required = filterKeys(nulls, (name) => kind.fields.required.includes(name));
  const lost = Object.keys(required).find((name) => !canBeNull(name));
  if (lost !== undefined) throw badRequest(`body.${lost} is null, which would remove a required field`);
  return { ...mergePatch(previous, fields), ...required };
}

function withPart(
  previous: Attributes,
  _kind: Kind,
  { operation: { method }, other, content, input }: RecordCall,
): JsonObject {
  const path = other?.field ?? "";
  const held = valueAt(previous, path);
  if (method === "DELETE") return withoutValueAt(previous, path);
  const steps = method === "PATCH" ? jsonPatchIn(input.body, input.request.headers["content-type"]) : undefined;
  if (steps) return withValueAt(previous, path, jsonPatched(isObject(held) ? held : {}, steps));
  if (content === undefined) return previous;
  if (method === "POST" && Array.isArray(held)) return withValueAt(previous, path, [...new Set(held.concat(content))]);
  return withValueAt(previous, path, method === "PUT" ? content : mergePatch(held, content));
}

function acted(previous: Attributes, { fields }: Kind, call: RecordCall): JsonObject {
  const { sets = {}, stamps = [], counter } = call.other ?? {};
  let next = mergePatch(previous, call.fields);
  for (const [path, value] of Object.entries(sets)) next = withValueAt(next, path, value);
  for (const path of stamps) next = withValueAt(next, path, timeFor(fields.at(path)));
  if (counter === undefined) return next;
  const [flag, isOn = call.operation.method !== "DELETE"] =
    Object.entries(sets).find(([, value]) => typeof value === "boolean") ?? [];
  const isRepeat = flag !== undefined && (valueAt(previous, flag) ?? false) === isOn;
  const count = Number(valueAt(previous, counter) ?? 0) + (isRepeat ? 0 : isOn ? 1 : -1);
  return withValueAt(next, counter, Math.max(count, 0));
}
