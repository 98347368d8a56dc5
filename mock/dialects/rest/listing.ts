import { wrap } from "../../../common/contract/envelope.js";
import type { SchemaReader } from "../../../common/sample/schema-reader.js";
import { filterKeys, getOwn, type JsonObject, mapValues } from "../../../runtime/base/json.js";
import { type Schema, type SchemaObject, typesOf } from "../../../runtime/contract/schema.js";
import type { Attributes } from "../../state/directory/entry.js";
import type { RecordCall } from "./record-call.js";

const sizeNames = /^(limit|per_?page|page_?size|size|max_?results)$/i;

/** The page of matching records that a query asks for, in its envelope. */
export function listingBody(
  records: Attributes[],
  { resource, operation, givenQuery: query }: RecordCall,
  keys: string[],
  schema: Schema,
  reader: SchemaReader,
): unknown {
  const parameterSchema = (name: string): SchemaObject =>
    reader.flat(operation.parameters.find((each) => each.name === name)?.schema);
  const meansAny = (name: string, value: unknown): boolean =>
    (value === "all" || value === "any") &&
    parameterSchema(name).enum !== undefined &&
    !resource.fields.get(name)?.enum?.includes(value);
  const firstPage = (parameterSchema("page").default ?? parameterSchema("page").minimum) === 0 ? 0 : 1;
  const filters = Object.entries(
    filterKeys(query, (name, value) => resource.fields.has(name) && !meansAny(name, value)),
  );
  const matching = records.filter((record) =>
    filters.every(([name, wanted]) => overlaps(getOwn(record, name), wanted)),
  );
  const numberOf = (names: RegExp): number | undefined => {
    const value = Number(Object.entries(query).find(([name]) => names.test(name) && !resource.fields.has(name))?.[1]);
    return Number.isInteger(value) && value >= 0 ? value : undefined;
  };
  const size = numberOf(sizeNames);
  const start =
    numberOf(/^(offset|skip)$/i) ??
    Math.max((numberOf(/^page$/i) ?? firstPage) - firstPage, 0) * (size ?? matching.length);
  const page = matching.slice(start, size === undefined ? undefined : start + size);
  return wrap(
    page,
    keys,
    counts(schema, { total: matching.length, hasMore: start + page.length < matching.length }, reader, 0),
  );
}

function overlaps(value: unknown, wanted: unknown): boolean {
  const spellings = (each: unknown): string[] =>
    [each].flat().map((item) => (typeof item === "string" ? item : JSON.stringify(item)));
  return spellings(value).some((spelling) => spellings(wanted).includes(spelling));
}

/** The envelope's own fields whose names say what they count. */
function counts(
  schema: Schema,
  facts: { total: number; hasMore: boolean },
  reader: SchemaReader,
  depth: number,
): JsonObject | undefined {
  const fields = mapValues(reader.flat(schema).properties ?? {}, (field, name): unknown => {
    const types = typesOf(field, reader.schemas);
    if (types.includes("integer") || types.includes("number"))
      return /total|count/i.test(name) && !/pages/i.test(name) ? facts.total : undefined;
    if (types.includes("boolean")) return /more|next/i.test(name) ? facts.hasMore : undefined;
    return depth === 0 ? counts(field, facts, reader, 1) : undefined;
  });
  const known = filterKeys(fields, (_, value) => value !== undefined);
  return Object.keys(known).length > 0 ? known : undefined;
}
