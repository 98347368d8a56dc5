import { lastKeyOf } from "../../../common/contract/field-path.js";
import { choicesOf, type Field, isNumeric } from "../../../common/contract/record-fields.js";
import { plainName } from "../../../common/contract/words.js";
import type { Guess } from "../../model/findings.js";
import type { Option } from "./parameters.js";
import { guessEach, type RecordView } from "./record-view.js";

export const pagingKeys = ["size", "offset", "page", "after", "before"] as const;
export type PagingKey = (typeof pagingKeys)[number];

const pagingNames: Record<PagingKey, [names: RegExp, what: string]> = {
  size: [
    /^(page|paging|pagination|options)?((results?)?limit|size|len|count|top|take|first|rows|per|max(results|items|records|count|keys|pagesize)?|num(results|items|records)|(results|items|records|entries)?perpage|(page|batch)size)$/,
    "a page's size",
  ],
  offset: [
    /^(page|paging|pagination|options)?(offset|skip|start(at|index|position)?|firstresult)$/,
    "a number of records to skip",
  ],
  page: [/^(paging|pagination)?(page(number|num|no|index)?|currentpage)$/, "a page's number"],
  after: [
    /^(page|paging|pagination)?((next|start|after)?(page)?(cursor|marker)|(next|nextpage|page|paging|pagination|continuation|skip|starting|start)token|(start|starting)?after(id)?|continue|continuation|next|bookmark|iterator|(since|last|min)id|(exclusive)?startkey|(next)?page(key|info)|startingwith)$/,
    "where a page starts",
  ],
  before: [/^(page)?((ending|end)?before(id|cursor)?|(prev|previous)(cursor|token))$/, "where a page ends"],
};

export function isTime({ flat }: Pick<Option, "flat">): boolean {
  return /date|time/.test(flat.format ?? "");
}

/** `answer` has the fields around the records. */
export function guessPaging(
  options: Option[],
  view: RecordView,
  answer: Field[] = [],
): Record<string, Guess<string[]>> {
  const { fields } = view;
  const candidates = options.filter(
    (option) => !isTime(option) && !option.types.some((type) => /boolean|object/.test(type)),
  );
  const given = answer.map(({ path }) => plainName(lastKeyOf(path)));
  const id = fields.at(view.idField);
  const fits = (key: string, option: Option): boolean => {
    const name = plainName(option.name);
    if (key === "after" && name === "since")
      return isNumeric(option) && id !== undefined && isNumeric(id) && !option.flat.format;
    if (key === "after" && given.includes(`next${name}`) && option.types.includes("string"))
      return ![pagingNames.offset, pagingNames.page].some(([names]) => names.test(name));
    return pagingNames[key as PagingKey][0].test(name) && (name !== "start" || isNumeric(option));
  };
  const unlikeFields = candidates.filter(({ name }) => !fields.at(name));
  const isPaged = pagingKeys.some((key) => unlikeFields.some((option) => fits(key, option)));
  return guessEach(Object.entries(pagingNames), (key, [, what]) => {
    const own = unlikeFields.filter((option) => fits(key, option));
    // One that is named like a field filters, unless paging lacks it: `size` beside `page`, where a file has a size.
    const some = own.length === 0 && isPaged && key === "size" ? candidates.filter((each) => fits(key, each)) : own;
    const value = [...new Set(some.map(({ name }) => name))];
    return value.length > 0 ? { value, reason: `it is a usual name for ${what}` } : undefined;
  });
}

export function guessFirstPage({ flat }: Option): Guess<number> {
  return (flat.default ?? flat.minimum) === 0
    ? { value: 0, reason: "the parameter's default or minimum is 0" }
    : { value: 1, reason: "pages usually count from 1" };
}

export function guessFirstOffset({ flat }: Option): Guess<number> | undefined {
  return (flat.default ?? flat.minimum) === 1 || /\b(1|one)-(based|indexed)/i.test(String(flat.description))
    ? { value: 1, reason: "the offset counts from 1" }
    : undefined;
}

export function guessDefaultSize({ flat }: Option): Guess<number> | undefined {
  const value = Number(flat.default);
  return Number.isInteger(value) && value > 0 ? { value, reason: "it is the parameter's default" } : undefined;
}

export const sortKeys = ["by", "order"] as const;

export function guessSort(options: Option[], { fields, schemas }: RecordView): Record<string, Guess<string[]>> {
  const givesOrder = ({ name, schema, types }: Option): boolean => {
    const choices = choicesOf(schema, schemas);
    if (choices.length > 0) return choices.every((each) => /^(asc|desc)(ending)?$/i.test(String(each)));
    return /(order|dir|direction)$/.test(plainName(name)) || types.includes("boolean");
  };
  const sorting = options.filter(
    ({ name, types }) =>
      !fields.at(name) &&
      !types.includes("object") &&
      /^(sort|order|ordering|sorting|dir|direction|reverse|desc|descending)(by|field|key|column|property|order|dir|direction)?$/.test(
        plainName(name),
      ),
  );
  const guess = (some: Option[], reason: string): Guess<string[]> | undefined =>
    some.length > 0 ? { value: some.map(({ name }) => name), reason } : undefined;
  return guessEach(
    Object.entries({
      by: guess(
        sorting.filter((each) => !givesOrder(each)),
        "it is a usual name for the field to sort by",
      ),
      order: guess(sorting.filter(givesOrder), "it is a usual name for the direction of a sort"),
    }),
    (_key, each) => each,
  );
}

export function guessDefaultSort(by: Option | undefined, order: Option | undefined): Guess<string> | undefined {
  const field = typeof by?.flat.default === "string" ? by.flat.default : "";
  const value = (/^desc/i.test(String(order?.flat.default)) ? "-" : "") + field;
  return value === "" ? undefined : { value, reason: "the parameters have that default" };
}
