import type { Filter, Operation, Parameter } from "../../../runtime/contract/contract.js";
import type { Schema } from "../../../runtime/contract/schema.js";
import type { Guess } from "../../model/findings.js";
import { guessEach, type RecordView } from "./record-view.js";

export const pagingKeys = ["size", "offset", "page"] as const;

const pagingNames: Record<(typeof pagingKeys)[number], [names: RegExp, what: string]> = {
  size: [/^(limit|per_?page|page_?size|size|max_?results)$/i, "a page's size"],
  offset: [/^(offset|skip)$/i, "a number of records to skip"],
  page: [/^page$/i, "a page's number"],
};

export function queryParameters({ parameters }: Operation): Parameter[] {
  return parameters.filter((parameter) => parameter.in === "query");
}

/** A parameter that is named like a field of the record filters, and does not page. */
export function guessPaging(operation: Operation, { fields }: RecordView): Record<string, Guess<string[]>> {
  const names = queryParameters(operation).flatMap(({ name }) => (fields.has(name) ? [] : name));
  return guessEach(Object.entries(pagingNames), (_key, [pattern, what]) => {
    const value = names.filter((name) => pattern.test(name));
    return value.length > 0 ? { value, reason: `it is a usual name for ${what}` } : undefined;
  });
}

export function guessFirstPage({ schema }: Parameter, { reader }: RecordView): Guess<number> {
  const flat = reader.flat(schema);
  return (flat.default ?? flat.minimum) === 0
    ? { value: 0, reason: "the parameter's default or minimum is 0" }
    : { value: 1, reason: "pages usually count from 1" };
}

export function guessFilters(operation: Operation, { fields, reader }: RecordView): Record<string, Guess<Filter>> {
  const parameters = queryParameters(operation).map(({ name, schema }) => [name, schema] as const);
  return guessEach<Schema, Filter>(parameters, (name, schema) => {
    const field = fields.get(name);
    if (!field) return undefined;
    const any = ["all", "any"].filter(
      (word) => reader.flat(schema).enum?.includes(word) && !field.enum?.includes(word),
    );
    return any.length > 0
      ? { value: { field: name, any }, reason: `it has the name of a field, which cannot be ${any.join(" or ")}` }
      : { value: name, reason: "it has the name of a field" };
  });
}
