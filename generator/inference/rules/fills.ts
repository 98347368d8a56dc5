import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import { pointerTo } from "../../../runtime/base/json.js";
import type { Fill } from "../../../runtime/contract/contract.js";
import { parameterNames } from "../../../runtime/contract/path-template.js";
import { type Schema, typesOf } from "../../../runtime/contract/schema.js";
import type { Guess } from "../../model/findings.js";
import { guessEach, type RecordView } from "./record-view.js";

type Fills = Record<string, Guess<Fill>>;

const isNumeric = (types: string[]): boolean => types.includes("integer") || types.includes("number");

/** The fields of a listing's envelope, or of an object in it, whose names say what they count. */
export function guessCounts(body: Schema | undefined, reader: SchemaReader): Fills {
  const fieldsIn = (schema: Schema | undefined, above: string[]): (readonly [string[], Schema])[] =>
    Object.entries(reader.flat(schema).properties ?? {}).map(([name, field]) => [[...above, name], field] as const);
  const fields = fieldsIn(body, []).flatMap(([keys, field]) => [[keys, field] as const, ...fieldsIn(field, keys)]);
  return guessEach(
    fields.map(([keys, field]) => [pointerTo(keys), { name: keys.at(-1) ?? "", field }] as const),
    (_pointer, { name, field }): Guess<Fill> | undefined => {
      const types = typesOf(field, reader.schemas);
      if (isNumeric(types) && /total|count/i.test(name) && !/pages/i.test(name))
        return { value: "total", reason: "it is a number with the name of a count" };
      return types.includes("boolean") && /more|next/i.test(name)
        ? { value: "hasMore", reason: "it is a boolean that asks about a next page" }
        : undefined;
    },
  );
}

/** The fields beside a record, or in place of it, that say that all went well and for which id. */
export function guessAcknowledgement(
  body: Schema | undefined,
  { collection, fields, reader }: RecordView,
  holds: "record" | "list" | "other",
): Fills {
  // A record has its id already, and a list has many.
  const ids = { list: [], record: [], other: [collection.id.field] }[holds] as (string | undefined)[];
  const parameter = parameterNames(collection.itemPath).at(-1);
  if (holds !== "list" && parameter !== collection.id.field && !fields.has(parameter ?? "")) ids.push(parameter);
  const properties = Object.entries(reader.flat(body).properties ?? {});
  return guessEach(
    properties.map(([name, field]) => [pointerTo([name]), { name, field }] as const),
    (_pointer, { name, field }): Guess<Fill> | undefined => {
      if (ids.includes(name)) return { value: "id", reason: "it has the name of the record's id" };
      return /^(success|ok|deleted)$/i.test(name) && !fields.has(name) && canBeTrue(field, reader)
        ? { value: "success", reason: "it is a flag with such a name, and no field of the record" }
        : undefined;
    },
  );
}

function canBeTrue(schema: Schema, reader: SchemaReader): boolean {
  const [flat, types] = [reader.flat(schema), typesOf(schema, reader.schemas)];
  const values = "const" in flat ? [flat.const] : flat.enum;
  return values ? values.includes(true) : types.length === 0 || types.includes("boolean");
}

const [maxDepth, maxVisits] = [5, 500];
/** An object with more fields is some record that the error quotes, and its `description` is not the error's. */
const maxErrorFields = 12;

/** Where an error body takes the message and the status, nearest the top first. */
export function guessErrorFields(body: Schema, reader: SchemaReader): Fills {
  const fills: Fills = {};
  const hasMessage = (): boolean => Object.values(fills).some(({ value }) => value === "message");
  const queue = [{ schema: body, name: "message", keys: [] as string[], depth: 0 }];
  for (const [index, { schema, name, keys, depth }] of queue.entries()) {
    if (index >= maxVisits || depth > maxDepth) break;
    const visit = (part: Schema, partName: string, ...key: string[]): unknown =>
      queue.push({ schema: part, name: partName, keys: [...keys, ...key], depth: depth + 1 });
    const [branch] = reader.branches(schema);
    const { properties, items } = reader.flat(schema);
    const types = typesOf(schema, reader.schemas);
    if (branch !== undefined) visit(branch, name);
    else if (properties) {
      if (Object.keys(properties).length > maxErrorFields && hasMessage()) continue;
      for (const [key, field] of Object.entries(properties)) visit(field, key, key);
    } else if (items !== undefined) visit(items, name, "0");
    else if (/status|code/i.test(name)) {
      if (isNumeric(types)) fills[pointerTo(keys)] = { value: "status", reason: "it is a number named like a status" };
    } else if (depth === 0 && !types.includes("string"))
      fills["/message"] = { value: "message", reason: "the body declares no fields" };
    else if (types.includes("string") && /message|msg|detail|description|reason|error|title|body/i.test(name))
      fills[pointerTo(keys)] = { value: "message", reason: "it is text named like a message" };
  }
  return fills;
}
