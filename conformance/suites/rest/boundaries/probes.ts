import type { SchemaReader } from "../../../../common/sample/schema-reader.js";
import { toJson } from "../../../../runtime/base/exact-json.js";
import { isObject, preview } from "../../../../runtime/base/json.js";
import type { Operation } from "../../../../runtime/contract/contract.js";
import { preferredType } from "../../../../runtime/contract/media.js";
import { textOf } from "../../../../runtime/wire/encode-parameter.js";
import { keyFields } from "../marks.js";
import { type Change, type Keys, nameOf } from "./change.js";
import { type Edge, edgesOf } from "./edges.js";
import type { Field } from "./fields.js";
import { isReference } from "./harmless.js";
import { type Habit, habits } from "./rules.js";

/** How a request differs from the usual valid one. */
export interface Probe {
  /** Goes after the operation's name. */
  what: string;
  isValid: boolean;
  changes: Change[];
  /** The field that it is about. */
  keys: Keys;
  /** The same request with the value just inside the limit. */
  inside?: Change[];
  habit?: Habit;
}

export const usualRequest: Probe = { what: "with the usual values", isValid: true, changes: [], keys: [] };

/** A valid value of these may keep the server from answering. */
const waits = /wait|timeout|delay|sleep|follow|stream|watch/i;

/** The fields take turns, so that each gets its first probes before any gets its last. */
export function* probesFor(
  operation: Operation,
  fields: Field[],
  reader: SchemaReader,
  isValid: boolean,
): Generator<Probe> {
  for (const [isBody, what] of [
    [false, "with every parameter"],
    [true, "with every field"],
  ] as const) {
    const changes = fields
      .filter(
        (field) =>
          field.isAbsent && (field.keys[0] === "body") === isBody && takesValidValues(field, operation, reader),
      )
      // A made-up id or name could be somebody's, which would rule out the whole request.
      .filter(({ keys }) => !isBody || !(isReference(keys, undefined) || keyFields.test(String(keys.at(-1)))))
      .map(({ keys, usual }) => ({ keys, make: (present: unknown) => present ?? usual }));
    if (isValid && changes.length > 0) yield { what, isValid, changes, keys: [] };
  }
  const lists = fields.map((field) => probesAt(field, operation, reader).filter((probe) => probe.isValid === isValid));
  for (let turn = 0; lists.some((list) => turn < list.length); turn++)
    yield* lists.flatMap((list) => list.slice(turn, turn + 1));
}

/** Not so for a parameter whose text has a meaning that its schema does not show, such as a cursor. */
export function takesValidValues(
  { keys: [location, key], schema }: Field,
  operation: Operation,
  reader: SchemaReader,
): boolean {
  // A schema cannot say which paths a record has, so only the empty JSON Patch is sure to apply.
  if (location === "body") return !preferredType(operation.body?.content ?? {})?.includes("json-patch");
  const { paging, sort, idempotencyKey, variant } = operation;
  const name = String(key);
  const { enum: choices, items } = reader.flat(schema);
  const isListed = (choices ?? reader.flat(items).enum) !== undefined;
  const opaque = [
    paging?.after,
    paging?.before,
    idempotencyKey,
    variant?.header,
    isListed ? [] : [sort?.by, sort?.order],
  ];
  return !waits.test(name) && !opaque.flat(3).includes(name);
}

function probesAt(field: Field, operation: Operation, reader: SchemaReader): Probe[] {
  const { keys, schema, usual, before, isRequired, isText, branch } = field;
  const name = nameOf(keys);
  const changesFor = (make: Change["make"]): Change[] => [
    ...before,
    { keys, make: (present) => make(present ?? usual) },
  ];
  const seen = new Set<string>();
  const probes = edgesOf(field, reader).flatMap((edge): Probe[] => {
    const value = edge.make(usual);
    const isValid = reader.accepts(schema, value);
    if (seen.has(toJson(value)) || (isText && !survivesAsText(field, value, isValid, reader))) return [];
    seen.add(toJson(value));
    // In a patch, `null` asks for a field's removal.
    if (value === null && !isValid && operation.method === "PATCH") return [];
    const what = `with ${name} ${edge.what ?? `as ${preview(value)}`}`;
    const inside = edge.inside && changesFor(edge.inside);
    return [{ what, isValid, keys, changes: changesFor(edge.make), inside, habit: habitOf(field, edge, value) }];
  });
  if (branch !== undefined) {
    probes.unshift({ what: `with ${name} in its form ${branch + 1}`, isValid: true, keys, changes: before });
  } else if (typeof keys.at(-1) === "string" && keys.length > 1) {
    const omitted = { what: `without ${name}`, isValid: !isRequired, keys, changes: changesFor(() => undefined) };
    // The user's own headers may supply a required one.
    if (isRequired && (keys[0] === "body" || keys[0] === "query")) probes.unshift(omitted);
    else if (keys[0] === "body" && !field.isAbsent) probes.push(omitted);
  }
  return probes.filter(({ isValid }) => !isValid || takesValidValues(field, operation, reader));
}

/** Whether the server will read from the text the value that was meant. */
export function survivesAsText(
  { schema, keys, usual }: Field,
  value: unknown,
  isValid: boolean,
  reader: SchemaReader,
): boolean {
  if (value === null || (Array.isArray(value) && value.length === 0)) return false;
  if (value === "") return keys[0] === "body" && keys.length === 2;
  if (isObject(value) || isObject(usual))
    return keys[0] === "body" && isObject(value) && isObject(usual) && Object.keys(value).length > 0;
  return (
    isValid ||
    Array.isArray(value) ||
    ![textOf(value), [value], [textOf(value)]].some((each) => reader.accepts(schema, each))
  );
}

function habitOf({ keys, isRequired, isText }: Field, { habit }: Edge, value: unknown): Habit | undefined {
  if (keys[0] === "query") return habits.query;
  return !isRequired && (value === null || (isText && value === "")) ? habits.emptyAsAbsent : habit;
}
