import type { SchemaReader } from "../../../../common/sample/schema-reader.js";
import { isNumeric, roundIntegers } from "../../../../runtime/base/exact-json.js";
import { getOwn, isObject, preview } from "../../../../runtime/base/json.js";
import type { Schema } from "../../../../runtime/contract/schema.js";

export interface Difference {
  field: string;
  sent: string;
  held: string;
}

/**
 * The first declared value that a record does not hold as it was sent. A server may add to an object, reorder a list, and
 * reformat what has a format, so none of that counts.
 */
export function differenceIn(
  sent: unknown,
  held: unknown,
  schema: Schema,
  reader: SchemaReader,
  field = "",
): Difference | undefined {
  const flat = reader.flat(schema);
  const differs = { field, sent: preview(sent), held: preview(held) };
  if (flat.writeOnly === true || flat.readOnly === true || /password|secret/i.test(field) || sent === null)
    return undefined;
  if (isObject(sent)) {
    // An object in a record often stands for another record, whose own fields the server gives.
    if (field !== "" && (flat.properties?.id !== undefined || !reader.nearlyAccepts(schema, sent))) return undefined;
    for (const [name, value] of Object.entries(sent)) {
      const declared = getOwn(flat.properties ?? {}, name);
      const found =
        declared === undefined
          ? undefined
          : differenceIn(
              value,
              isObject(held) ? getOwn(held, name) : undefined,
              declared,
              reader,
              field === "" ? name : `${field}.${name}`,
            );
      if (found) return found;
    }
    return undefined;
  }
  // A schema with fields and no type allows a plain value, and means an object.
  if (!reader.accepts(schema, sent) || flat.properties !== undefined) return undefined;
  if (Array.isArray(sent)) {
    const { items = true } = flat;
    const isHeld = (item: unknown): boolean =>
      (Array.isArray(held) ? held : [undefined]).some((each) => !differenceIn(item, each, items, reader, field));
    return sent.every((item) => typeof item === "object" || isHeld(item)) ? undefined : differs;
  }
  if (flat.format === undefined || /^int/.test(flat.format))
    // A long integer from the contract was sent as a number, and is read back as a bigint.
    return (typeof sent === "number" && isNumeric(held) ? roundIntegers(held) : held) === sent ? undefined : differs;
  return held === undefined && /^(date|date-time|email|uuid|uri|float|double)$/.test(flat.format) ? differs : undefined;
}

/** Whether a server may well have meant to keep something else: another spelling, known names alone, or its own state. */
export function mayBeAdjusted(name: string, sent: unknown, held: unknown): boolean {
  const letters = (text: string): string => text.toLowerCase().replace(/[\s#_.-]/g, "");
  if (Array.isArray(sent))
    return Array.isArray(held) && /(user|username|team|member|group|role|owner|unit|scope)s?$/i.test(name);
  if (typeof sent !== "string" || typeof held !== "string" || held === "") return false;
  return letters(sent) === letters(held) || /^(status|state|permission)$/i.test(name);
}
