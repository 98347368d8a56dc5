import { getOwn, isObject } from "../base/json.js";
import type { Message } from "./contract.js";
import { allFieldsOf, flatten, jsonTypeOf, type NamedSchemas, refTo, type Schema } from "./schema.js";

const maxDepth = 4;

/** Whether a value has a schema's types, constants and required fields. That tells messages apart with no validator. */
export function fitsOutline(schema: Schema, value: unknown, schemas: NamedSchemas, depth = 0): boolean {
  if (depth > maxDepth || value === null) return true;
  const flat = flatten(schema, schemas);
  const types = [flat.type ?? []].flat().map((type) => (type === "integer" ? "number" : type));
  const type = typeof value === "bigint" || typeof value === "number" ? "number" : jsonTypeOf(value);
  const choices = "const" in flat ? [flat.const] : flat.enum;
  if (types.length > 0 && !types.includes(type)) return false;
  if (choices && typeof value !== "object" && !choices.includes(value)) return false;
  if ((flat.oneOf ?? flat.anyOf)?.some((branch) => fitsOutline(branch, value, schemas, depth + 1)) === false)
    return false;
  if (!isObject(value)) return true;
  const { required = [], properties = {} } = flat;
  const isOwed = (name: string): boolean => flatten(getOwn(properties, name), schemas).writeOnly !== true;
  return (
    required.every((name) => Object.hasOwn(value, name) || !isOwed(name)) &&
    Object.entries(properties).every(
      ([name, field]) => !Object.hasOwn(value, name) || fitsOutline(field, value[name], schemas, depth + 1),
    )
  );
}

/** Of the messages that a payload fits, those that it names in a field, or else that declare the most of its fields. */
export function likeliestOf<T extends { message: Message; data: unknown }>(fitting: T[], schemas: NamedSchemas): T[] {
  if (fitting.length < 2) return fitting;
  const scores = fitting.map(({ message, data }) => {
    const [declared, fields] = [allFieldsOf(refTo(message.schemaName), schemas), isObject(data) ? data : {}];
    if (Object.values(fields).includes(message.event)) return Infinity;
    // Between two that declare as many, the one with fewer left over wins.
    return Object.keys(fields).filter((name) => declared.has(name)).length + 1 / (declared.size + 2);
  });
  const best = Math.max(...scores);
  return fitting.filter((_, index) => scores[index] === best);
}
