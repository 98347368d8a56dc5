import { isObject, type JsonObject, pointerKeys, setOwn } from "../../runtime/base/json.js";
import { contractLimits } from "./contract-limits.js";
import { type Cursor, Flaw, unlessFlawed } from "./cursor.js";
import { isReference } from "./document-set.js";
import type { Problems } from "./problems.js";

/**
 * What one part of a document must look like. It gives the value to keep, or throws a `Flaw`, and then the nearest
 * mapping or list that can do without that part leaves it out. The model and the types both read what remains.
 */
export type Shape = (cursor: Cursor, context: Context) => unknown;

export interface Context {
  /** The bundle that references point into. */
  root: Cursor;
  problems: Problems;
}

export const leftOut = "It is left out.";

/** Only a null is taken out. */
export const anything: Shape = ({ value }) => value;

export const text: Shape = (cursor) => cursor.text();

export const flag: Shape = (cursor, { problems }) => readFlag(cursor, problems);

export function readFlag(cursor: Cursor, problems: Problems): boolean | undefined {
  if (typeof cursor.value !== "string" || !/^(true|false|yes|no)$/i.test(cursor.value)) return cursor.flag();
  const value = /^[ty]/i.test(cursor.value);
  problems.warn(cursor, `${cursor.name} is the text "${cursor.value}", and is read as ${value}.`);
  return value;
}

export function choice(choices: readonly string[]): Shape {
  return (cursor, { problems }) => {
    const meant = choices.find((each) => each.toLowerCase() === cursor.text().toLowerCase());
    if (meant === undefined || meant === cursor.value) return cursor.oneOf(choices);
    problems.warn(cursor, `"${cursor.text()}" is read as "${meant}".`);
    return meant;
  };
}

/** One item alone counts as a list of it, unless it is broken too. */
export function listOf(item: Shape): Shape {
  return (cursor, context) => {
    const { problems } = context;
    if (isEmpty(cursor)) return [];
    if (!Array.isArray(cursor.value)) {
      const only = unlessFlawed(() => item(cursor, context)) ?? cursor.items();
      problems.warn(cursor, `${cursor.name} must be a list, and is read as a list of one.`);
      return cursor.standIn([only]);
    }
    const items = cursor.items().map((each) => keep(each, item, context));
    return cursor.standIn(items.filter((each) => each !== undefined));
  };
}

/** A mapping from the author's own names. `rename` gives the key to use, or undefined to pass a member over. */
export function mapOf(
  member: Shape,
  rename: (key: string, cursor: Cursor, context: Context) => string | undefined = (key) => key,
): Shape {
  return (reference, context) => {
    const cursor = targetOf(reference, context.root);
    const members: JsonObject = {};
    for (const [given, each] of isEmpty(cursor) ? [] : cursor.entries()) {
      const key = context.problems.lenient(() => rename(given, each, context), leftOut);
      const value = key === undefined ? undefined : keep(each, orEmpty(member), context);
      if (key !== undefined && value !== undefined) setOwn(members, key, value);
    }
    return cursor.standIn(members);
  };
}

/**
 * A mapping with known fields, which it repairs in place and in the order given. Other fields stay as they are.
 * A reference is replaced by its target, unless the shape is wrapped in `orReference`.
 */
export function mapping(fields: Record<string, Shape>, required: readonly string[] = []): Shape {
  const shapes = Object.entries(fields);
  return (reference, context) => {
    const cursor = targetOf(reference, context.root);
    const object = cursor.object();
    for (const [key, shape] of shapes) {
      const isRequired = required.includes(key);
      if (!isRequired && object[key] === undefined) continue;
      const value = isRequired ? shape(cursor.get(key), context) : keepField(cursor.get(key), shape, context);
      if (value === undefined) Reflect.deleteProperty(object, key);
      else object[key] = value;
    }
    return object;
  };
}

/** A reference stays one, if what it points at will do. */
export function orReference(shape: Shape): Shape {
  return (cursor, context) => {
    const kept = shape(cursor, context);
    return kept === targetOf(cursor, context.root).value ? cursor.value : kept;
  };
}

const takeNull = new WeakSet<Shape>();

/** A key with no value counts as an empty mapping, where elsewhere it counts as absent. */
export function orEmpty(shape: Shape): Shape {
  const widened: Shape = (cursor, context) =>
    shape(cursor.value === null ? cursor.holding(cursor.standIn({})) : cursor, context);
  takeNull.add(widened);
  return widened;
}

/** Text in place of a mapping is its one essential field. */
export function orText(field: string, shape: Shape): Shape {
  return (cursor, context) => {
    if (typeof cursor.value !== "string") return shape(cursor, context);
    context.problems.warn(cursor, `${cursor.name} must be a mapping, and its text is read as the ${field}.`);
    return cursor.standIn({ [field]: cursor.value });
  };
}

function keepField(cursor: Cursor, shape: Shape, context: Context): unknown {
  return cursor.exists || takeNull.has(shape) ? keep(cursor, shape, context) : undefined;
}

function keep(cursor: Cursor, shape: Shape, context: Context): unknown {
  try {
    return shape(cursor, context);
  } catch (error) {
    if (!(error instanceof Flaw)) throw error;
    const whole = targetOf(cursor, context.root);
    const outcome = error.cursor.placeKey === whole.placeKey ? leftOut : `So ${whole.name} is left out.`;
    context.problems.forgive(error, outcome);
    return undefined;
  }
}

/** Some serialisers cannot tell an empty list from an empty mapping. */
function isEmpty({ value }: Cursor): boolean {
  return (Array.isArray(value) || isObject(value)) && Object.keys(value).length === 0;
}

/** The object itself, where a cursor holds a reference that the bundle has kept. */
export function targetOf(cursor: Cursor, root: Cursor): Cursor {
  let target = cursor;
  for (let links = 0; isReference(target) && links <= contractLimits.chain; links++)
    target = root.at(pointerKeys(target.get("$ref").text()));
  return target;
}
