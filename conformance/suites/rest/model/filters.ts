import { lastKeyOf, valueAt } from "../../../../common/contract/field-path.js";
import { nounOf } from "../../../../common/contract/words.js";
import { asParameter } from "../../../../common/sample/sample-input.js";
import { isNumeric } from "../../../../runtime/base/exact-json.js";
import { type JsonObject, preview } from "../../../../runtime/base/json.js";
import type { FilterRule, Operation, Parameter } from "../../../../runtime/contract/contract.js";
import { NotApplicable } from "../../../results/verdicts.js";
import { type Caller, label } from "../caller.js";
import type { Listing } from "./listing.js";
import { freeFields, type OwnRecords } from "./own-records.js";
import { rules } from "./rules.js";
import { unlikeValues } from "./values.js";

interface Filter extends FilterRule {
  parameter: Parameter;
  field: string;
}

const [maxFilters, maxValues] = [8, 2];

/** The query parameters that compare one field with their value. */
export function filtersOf({ filters = {}, parameters }: Operation): Filter[] {
  return Object.entries(filters)
    .flatMap(([name, given]) => {
      const { field, ...rule }: FilterRule = typeof given === "string" ? { field: given } : given;
      const parameter = parameters.find((each) => each.in === "query" && each.name === name);
      return parameter && field !== undefined && /^(gte?|lte?|)$/.test(rule.match ?? "")
        ? { ...rule, field, parameter }
        : [];
    })
    .slice(0, maxFilters);
}

/** Two records that differ in each field that can be filtered by. */
export async function addUnlikeRecords(records: OwnRecords, list: Operation): Promise<void> {
  const { caller } = records;
  const filtered = filtersOf(list).map(({ field }) => field);
  const token = caller.newToken();
  const choices = freeFields(records.collection, records.create, caller.catalog)
    .filter(([name]) => filtered.includes(name))
    .map(([name, schema]) => [name, unlikeValues(schema, caller.catalog.reader, token)] as const);
  for (const index of [0, 1]) {
    const fields = choices.flatMap(([name, values]) => (index < values.length ? [[name, values[index]] as const] : []));
    if (!(await records.addWith(Object.fromEntries(fields)))) await records.add();
  }
}

/** Asks for values that listed records have, and for one that they do not. */
export async function checkFilters(caller: Caller, listing: Listing): Promise<void> {
  const { operation } = listing;
  const { reader } = caller.catalog;
  const all = (await listing.all()).pages.flat();
  let isReached = false;
  for (const filter of filtersOf(operation)) {
    const {
      parameter: { name, schema },
      field,
      match,
      any = [],
    } = filter;
    const { items } = reader.flat(schema);
    const held: unknown[] = all.toReversed().flatMap((record) => valueAt(record, field) ?? []);
    const other = match
      ? []
      : unlikeValues(items ?? schema, reader, caller.newToken()).filter(
          (each) => !held.includes(each) && !any.includes(String(each)),
        );
    const plain = [...new Set(held)].filter(
      (each) => typeof each !== "object" && each !== "" && (!match || isNumeric(each)),
    );
    // With an enum, a value that no record has shows whether the filter is applied at all.
    const values = [
      ...plain.slice(0, maxValues),
      ...(plain.length === 1 && (reader.flat(items ?? schema).enum ?? typeof plain[0] === "boolean")
        ? other.slice(0, 1)
        : []),
    ];
    for (const value of values) {
      const sent = reader.accepts(items ?? schema, value) ? value : asParameter(value, items ?? schema, reader);
      if (sent === undefined || !all.some((record) => selects(record, filter, value) === false)) continue;
      const walk = await listing.all({ [name]: items === undefined ? sent : [sent] }).catch((error: unknown) => {
        if (!(error instanceof NotApplicable)) throw error;
      });
      if (!walk) continue;
      isReached = true;
      const { evidence } = caller.session;
      const found = walk.pages.flat();
      const keys = found.map((record) => listing.keyOf(record));
      const stray = found.find((record) => selects(record, filter, value) === false);
      const missing =
        walk.isWhole && !stray
          ? all.filter((record) => selects(record, filter, value) === true && !keys.includes(listing.keyOf(record)))
          : [];
      // It may have been changed or deleted since.
      const still =
        missing.length > 0
          ? (await listing.all()).pages
              .flat()
              .filter((record) => selects(record, filter, value) === true)
              .map((record) => listing.keyOf(record))
          : [];
      const lacking = missing.find((record) => still.includes(listing.keyOf(record)));
      const wrong = stray ?? lacking;
      if (!wrong) continue;
      caller.session.note({
        rule: isPlainlyNamed(filter) ? rules.filter : rules.guessedFilter,
        evidence,
        expected: `${label(operation)} with ${name}=${preview(sent)} to select by ${field}. If it means something else, say so under "filters" in x-livespec`,
        actual: `it ${stray ? "has" : "lacks"} the record ${listing.keyOf(wrong)}, whose ${field} is ${preview(valueAt(wrong, field))}`,
      });
    }
  }
  if (!isReached) throw new NotApplicable(`no two records of ${label(operation)} differ in a field that it filters by`);
}

function isPlainlyNamed({ parameter, field }: Filter): boolean {
  const name = parameter.name.replace(/^(min|max)[_-]?|[_-]?(min|max|gte?|lte?)$/i, "");
  return !field.startsWith("/") && nounOf(name) === nounOf(lastKeyOf(field));
}

/** Undefined where servers rightly differ: over part of a text, its case, or a value at a bound. */
function selects(record: JsonObject, { field, match }: Filter, wanted: unknown): boolean | undefined {
  const value = valueAt(record, field);
  const held: unknown[] = [value].flat();
  if (value === undefined || value === null || held.some((each) => typeof each === "object")) return undefined;
  if (match)
    return !isNumeric(value) || !isNumeric(wanted) || value === wanted
      ? undefined
      : value > wanted === match.startsWith("g");
  if (held.includes(wanted)) return true;
  const isAlike = (each: unknown): boolean =>
    typeof each === "string" && each.toLowerCase().includes(String(wanted).toLowerCase());
  return held.some(isAlike) ? undefined : false;
}
